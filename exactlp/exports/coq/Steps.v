(** Leaves, splits, lemmas and stated inequalities, over an abstract cone of halves [z >= 0]. *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Tables Vectors.
Import ListNotations.
Open Scope R_scope.

(** The keys of the halves. *)
Definition rise (j : positive) : positive := j~0~0.
Definition fall (j : positive) : positive := j~1~0.
Definition slack (i : positive) : positive := i~1.
Definition by_half (rises falls slacks : vector) : vector := Node (Node rises None falls) None slacks.

(** Each row gives two inequalities [g.z <= 0], for the weights +1 and -1. All vectors are held times [multiplier]. *)
Record cone := Cone { halves : keys; inequalities : table (vector * vector); least_cost : vector; multiplier : bigQ }.

Definition in_cone (K : cone) (z : positive -> R) : Prop :=
  (forall k, 0 <= z k) /\ (forall j, z (rise j) = 0 \/ z (fall j) = 0) /\
  (forall i g h, get i (inequalities K) = Some (g, h) -> dot g z <= 0 /\ dot h z <= 0).

(** * The checker *)

Record combination := Combination { on_rows : weights; on_lemmas : weights }.

Inductive step :=
| Leaf (c : combination) (divisor : bigQ)
| Split (j : positive)
| Derive (j : positive) (rising : combination) (falling : option combination)
| Inequality (rises falls : weights) (c : combination) (divisor : bigQ).

(** An open case: the halves that are fixed to 0, and the lemmas in scope, numbered from 1. *)
Record open_case := Case { fixed : keys; lemmas : table vector; next : positive }.

Definition fixing (k : positive) (s : open_case) := Case (put k tt (fixed s)) (lemmas s) (next s).
Definition knowing (a : vector) (s : open_case) := Case (fixed s) (put (next s) a (lemmas s)) (Pos.succ (next s)).

Definition weighted_row (K : cone) (i : positive) (w : bigQ) : option vector :=
  match get i (inequalities K) with
  | Some (g, h) => Some (if at_most zero w then scaled w g else scaled (opp w) h)
  | None => None
  end.

Definition weighted_lemma (s : open_case) (l : positive) (w : bigQ) : option vector :=
  if at_most zero w then option_map (scaled w) (get l (lemmas s)) else None.

Fixpoint accumulate (weighted : positive -> bigQ -> option vector) (l : weights) (so_far : vector) : option vector :=
  match l with
  | [] => Some so_far
  | (k, w) :: rest => match weighted k w with Some g => accumulate weighted rest (added g so_far) | None => None end
  end.

Definition combined (K : cone) (s : open_case) (c : combination) : option vector :=
  match accumulate (weighted_row K) (on_rows c) Empty with
  | Some g => accumulate (weighted_lemma s) (on_lemmas c) g
  | None => None
  end.

(** Whether the combination shows [0 <= a.z] in this case. *)
Definition shows (K : cone) (s : open_case) (c : combination) (divisor : bigQ) (a : vector) : bool :=
  match combined K s c with
  | Some g => below zero divisor && nonnegative (without (fixed s) (added (scaled divisor a) g))
  | None => false
  end.

Definition is_pair (K : cone) (j : positive) : bool := has (rise j) (halves K) && has (fall j) (halves K).
Definition negated (c : combination) := Combination (map (fun kw => (fst kw, opp (snd kw))) (on_rows c)) (on_lemmas c).
Definition lemma_from (j : positive) (g h : vector) : vector :=
  put (rise j) (part g (rise j)) (put (fall j) (part h (fall j)) (minimum g h)).

(** The cases that replace [s] after one step, or [None] if the step is wrong. *)
Definition after (K : cone) (s : open_case) (t : step) : option (list open_case) :=
  match t with
  | Leaf c divisor => if shows K s c divisor (least_cost K) then Some [] else None
  | Split j => if is_pair K j then Some [fixing (fall j) s; fixing (rise j) s] else None
  | Derive j c c' =>
    match is_pair K j, combined K s c, combined K s (match c' with Some c' => c' | None => negated c end) with
    | true, Some g, Some h => Some [knowing (lemma_from j g h) s]
    | _, _, _ => None
    end
  | Inequality rises falls c divisor =>
    let a := each (fun q => tidy (mul (multiplier K) q)) (by_half (table_of rises) (table_of falls) Empty) in
    if forallb (fun kw => has (rise (fst kw)) (halves K)) rises
       && forallb (fun kw => has (fall (fst kw)) (halves K)) falls
       && shows K s c divisor (scaled (opp one) a)
    then Some [knowing a s] else None
  end.

(** A tree in preorder: it must end exactly when the last case closes. *)
Fixpoint closes {Step State} (after : State -> Step -> option (list State)) (steps : list Step)
    (open : list State) : bool :=
  match steps, open with
  | [], [] => true
  | t :: steps, s :: open => match after s t with Some cases => closes after steps (cases ++ open) | None => false end
  | _, _ => false
  end.

Definition check_steps (K : cone) (steps : list step) : bool := closes (after K) steps [Case Empty Empty 1].

(** * Soundness *)

(** If each step passes a property on to one of its cases, then no case of a closed tree has it. *)
Lemma closes_sound {Step State} (after : State -> Step -> option (list State)) (holds : State -> Prop) :
  (forall s t cases, after s t = Some cases -> holds s -> Exists holds cases) ->
  forall steps open, closes after steps open = true -> ~ Exists holds open.
Proof.
  intros passes. induction steps as [|t steps IH]; intros [|s open] H E; try discriminate; try now inversion E.
  simpl in H. destruct (after s t) as [cases|] eqn:A; [|discriminate].
  apply (IH _ H), Exists_app. inversion E; eauto.
Qed.

(** Inequalities that hold add up to one that holds. *)
Lemma accumulate_sound weighted z : (forall k w g, weighted k w = Some g -> dot g z <= 0) ->
  forall l so_far g, accumulate weighted l so_far = Some g -> dot g z <= dot so_far z.
Proof.
  intros W. induction l as [|[k w] l IH]; simpl; intros so_far g H; [injection H as ->; lra|].
  destruct (weighted k w) eqn:E; [|discriminate]. apply W in E. apply IH in H. rewrite dot_added in H. lra.
Qed.

Section OneVector.
Variables (K : cone) (z : positive -> R).
Hypothesis inside : in_cone K z.

Definition in_case (s : open_case) : Prop :=
  (forall k, has k (fixed s) = true -> z k = 0) /\ (forall l a, get l (lemmas s) = Some a -> dot a z <= 0).

(** Every combination holds. *)
Lemma combined_sound s c g : in_case s -> combined K s c = Some g -> dot g z <= 0.
Proof.
  intros [_ known]. unfold combined. destruct (accumulate _ _ Empty) as [g0|] eqn:E; [|discriminate]. intros H.
  apply Rle_trans with (dot g0 z).
  - revert H. apply accumulate_sound. unfold weighted_lemma. intros l w a.
    destruct (at_most_spec zero w) as [W|]; [|discriminate]. destruct (get l _) eqn:G; [|discriminate].
    intros [= <-]. apply known in G. rewrite dot_scaled. rewrite real_zero in W. nra.
  - revert E. apply (accumulate_sound _ z). unfold weighted_row. intros i w a.
    destruct (get i _) as [[u v]|] eqn:G; [|discriminate]. intros [= <-]. apply inside in G.
    destruct (at_most_spec zero w) as [W|W]; rewrite dot_scaled, ?real_opp; rewrite real_zero in W; nra.
Qed.

(** What a combination shows is so. *)
Lemma shows_sound s c divisor a : in_case s -> shows K s c divisor a = true -> 0 <= dot a z.
Proof.
  intros S. unfold shows. destruct (combined K s c) as [g|] eqn:E; [|discriminate].
  intros [D N]%andb_prop. apply (combined_sound _ _ _ S) in E. apply (nonnegative_dot _ z) in N; [|apply inside].
  rewrite dot_without, dot_added, dot_scaled in N by apply S. read_tests. nra.
Qed.

(** A lemma is at most [g] where its pair does not fall, and at most [h] where it does not rise. *)
Lemma lemma_from_sound j g h : dot g z <= 0 -> dot h z <= 0 -> dot (lemma_from j g h) z <= 0.
Proof.
  intros G H. destruct inside as (Z & pairs & _).
  destruct (pairs j) as [E|E]; [eapply Rle_trans; [|exact H] | eapply Rle_trans; [|exact G]];
    apply dot_le; intros k; unfold lemma_from; rewrite !part_put;
    (destruct (Pos.eqb_spec k (rise j)) as [->|_]; [rewrite ?E; lra|]);
    (destruct (Pos.eqb_spec k (fall j)) as [->|_]; [rewrite ?E; lra|]);
    rewrite part_minimum; apply Rmult_le_compat_r; auto using Rmin_l, Rmin_r.
Qed.

(** A case keeps the vector when it gains a fact that is true of it. *)
Lemma in_case_fixing k s : in_case s -> z k = 0 -> in_case (fixing k s).
Proof. intros [F L] Z. split; [|exact L]. intros j [->|H]%has_put; auto. Qed.
Lemma in_case_knowing a s : in_case s -> dot a z <= 0 -> in_case (knowing a s).
Proof.
  intros [F L] A. split; [exact F|]. intros l b. simpl. rewrite get_put.
  destruct (Pos.eqb _ _); [now intros [= <-] | apply L].
Qed.

(** A vector of negative cost stays in some open case. *)
Lemma after_sound s t cases : dot (least_cost K) z < 0 -> after K s t = Some cases -> in_case s -> Exists in_case cases.
Proof.
  intros improves H S. destruct t as [c divisor|j|j c c'|rises falls c divisor]; unfold after in H.
  - destruct (shows _ _ _ _ _) eqn:E; [|discriminate]. apply (shows_sound _ _ _ _ S) in E. lra.
  - destruct (is_pair K j); [|discriminate]. injection H as <-.
    destruct (proj1 (proj2 inside) j); auto using in_case_fixing.
  - destruct (is_pair K j); [|discriminate]. destruct (combined K s c) eqn:G; [|discriminate].
    destruct (combined K s (match c' with Some _ => _ | None => _ end)) eqn:G'; [|discriminate]. injection H as <-.
    left. apply in_case_knowing, lemma_from_sound; eauto using combined_sound.
  - set (a := each _ _) in H. clearbody a. destruct (_ && _) eqn:E; [|discriminate]. injection H as <-.
    apply andb_prop in E as [_ E]. apply (shows_sound _ _ _ _ S) in E. autorewrite with meaning in E.
    left. apply in_case_knowing; [exact S | lra].
Qed.

(** Accepted steps leave no vector of negative cost in the cone. *)
Theorem steps_sound steps : check_steps K steps = true -> 0 <= dot (least_cost K) z.
Proof.
  intros H. apply Rnot_lt_le. intros improves.
  apply (closes_sound _ in_case (fun s t cases => after_sound s t cases improves) _ _ H). left. now split.
Qed.

End OneVector.
