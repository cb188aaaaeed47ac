(** Systems: minimisations whose bounds and ends are all 0 or absent. The cone of a system splits it into halves. *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Tables Vectors Lines Steps.
Import ListNotations.
Open Scope R_scope.

(** Whether a variable or a row has the lower end 0, and the upper end 0. *)
Record signs := Signs { not_negative : bool; not_positive : bool }.
Definition obeys (s : signs) (v : R) : Prop := (not_negative s = true -> 0 <= v) /\ (not_positive s = true -> v <= 0).

Record constraint := Constraint { label : positive; ends : signs; form : line }.
Record system := System { unknowns : list (positive * signs); constraints : list constraint; cost : line }.

Definition kept p z (r : constraint) : Prop := exists v, takes p (form r) z v /\ obeys (ends r) v.
Definition solution p (S : system) (z : positive -> R) : Prop :=
  Forall (fun u => obeys (snd u) (z (fst u))) (unknowns S) /\ Forall (kept p z) (constraints S).

(** The system has a solution of negative cost, for some data within its intervals. *)
Definition improvable p (S : system) : Prop := exists z v, solution p S z /\ takes p (cost S) z v /\ v < 0.

(** * The cone of a system *)

(** The halves that a bound rules out, or those that it leaves. *)
Definition halves_where (ruled_out : bool) (S : system) : keys :=
  keys_of (flat_map (fun '(j, s) => (if Bool.eqb (not_positive s) ruled_out then [rise j] else []) ++
                                    (if Bool.eqb (not_negative s) ruled_out then [fall j] else [])) (unknowns S)).

(** The least coefficient of each half in [w] times a line with these midpoints and radii, for [w] = 1 or -1. *)
Definition least_by_half (w : bigQ) (mr : vector * vector) (slacks : vector) : vector :=
  let less := scaled (opp one) (snd mr) in
  by_half (added (scaled w (fst mr)) less) (added (scaled (opp w) (fst mr)) less) (scaled w slacks).

Definition slack_of (r : constraint) : vector :=
  match ends r with
  | Signs true false => single (label r) (opp one)
  | Signs false true => single (label r) one
  | _ => Empty
  end.

(** A positive number that clears the short denominators, so that most of the arithmetic is on integers. *)
Definition clearing (vectors : list vector) : bigQ :=
  let clear a m := match tidy (mul (BigQ.Qz (BigZ.Pos m)) a) with
                   | BigQ.Qq _ d => if short (BigN.mul m d) then BigN.mul m d else m
                   | _ => m
                   end in
  greater one (BigQ.Qz (BigZ.Pos (fold_right (gather clear) BigN.one vectors))).

Definition has_end (r : constraint) : bool := not_negative (ends r) || not_positive (ends r).

Definition cone_of (B : box) (S : system) : cone :=
  let goal := loosened B (cost S) in
  let loose := map (fun r => (r, loosened B (form r))) (filter has_end (constraints S)) in
  let m := clearing (flat_map (fun mr => [fst mr; snd mr]) (goal :: map snd loose)) in
  let absent := halves_where true S in
  let finish v := each (fun a => tidy (mul m a)) (without absent v) in
  Cone (halves_where false S)
       (table_of (map (fun '(r, mr) => (label r, (finish (least_by_half one mr (slack_of r)),
                                                  finish (least_by_half (opp one) mr (slack_of r))))) loose))
       (finish (least_by_half one goal Empty)) m.

Definition check_system (B : box) (S : system) (steps : list step) : bool :=
  distinct (map label (constraints S)) && check_steps (cone_of B S) steps.

(** * Soundness *)

(** The positive parts of [z], its negative parts, and the slacks. *)
Definition split_up (z slacks : positive -> R) (k : positive) : R :=
  match k with xO (xO j) => Rmax 0 (z j) | xO (xI j) => Rmax 0 (- z j) | xI i => Rabs (slacks i) | _ => 0 end.

(** The least coefficients give at most the value of the line, with its slack. *)
Lemma least_by_half_sound (w : bigQ) mr s z slacks v :
  real w = 1 \/ real w = -1 -> Rabs (v - dot (fst mr) z) <= dot (snd mr) (fun k => Rabs (z k)) ->
  dot (least_by_half w mr s) (split_up z slacks) <= w * (v + dot s (fun i => Rabs (slacks i))).
Proof.
  intros W H. apply abs_between in H.
  rewrite (dot_linear (fst mr) 1 (-1) (fun j => Rmax 0 (z j)) (fun j => Rmax 0 (- z j))),
          (dot_linear (snd mr) 1 1 (fun j => Rmax 0 (z j)) (fun j => Rmax 0 (- z j))) in H.
  - unfold least_by_half; simpl. rewrite !dot_added, !dot_scaled, !real_opp, real_one, real_zero.
    destruct W as [-> | ->]; lra.
  - intros k. unfold Rmax, Rabs. destruct (Rle_dec _ _), (Rle_dec _ _), (Rcase_abs _); lra.
  - intros k. unfold Rmax. destruct (Rle_dec _ _), (Rle_dec _ _); lra.
Qed.

(** A half that a bound rules out is 0. *)
Lemma absent_halves p S z slacks k : solution p S z -> has k (halves_where true S) = true -> split_up z slacks k = 0.
Proof.
  intros [U _] [[j s] [J H]]%has_keys_of%in_flat_map. rewrite Forall_forall in U. destruct (U _ J) as [L H'].
  apply in_app_or in H as [H|H]; [destruct (not_positive s) eqn:E | destruct (not_negative s) eqn:E];
    destruct H as [<-|[]] || destruct H; apply Rmax_left; simpl in *; [specialize (H' E) | specialize (L E)]; lra.
Qed.

(** With the absolute value of a row as its slack, the row sums to 0. *)
Lemma slack_balances r slacks : has_end r = true -> obeys (ends r) (slacks (label r)) ->
  slacks (label r) + dot (slack_of r) (fun i => Rabs (slacks i)) = 0.
Proof.
  unfold has_end, slack_of, obeys. destruct (ends r) as [[|] [|]]; simpl; intros E [L U]; try discriminate;
    try specialize (L eq_refl); try specialize (U eq_refl); autorewrite with meaning; unfold Rabs;
    try destruct (Rcase_abs _); lra.
Qed.

(** Accepted steps show that the system has no solution of negative cost, anywhere in the box. *)
Theorem system_sound B S steps p : check_system B S steps = true -> in_box B p -> ~ improvable p S.
Proof.
  intros [D H]%andb_prop Hp (z & v & solved & value & negative).
  destruct (choose_by_key label (fun r v => takes p (form r) z v /\ obeys (ends r) v) _ D) as [slacks Hs].
  { apply Forall_forall, solved. }
  unfold cone_of in H. set (m := clearing _) in H.
  assert (M : 0 < m).
  { unfold m, clearing. rewrite real_greater, real_one. apply Rlt_le_trans with 1; [lra | apply Rmax_l]. }
  clearbody m.
  assert (bound : forall (w : bigQ) L s u, real w = 1 \/ real w = -1 -> takes p L z u ->
    dot (each (fun a => tidy (mul m a)) (without (halves_where true S) (least_by_half w (loosened B L) s)))
      (split_up z slacks)
    <= m * (w * (u + dot s (fun i => Rabs (slacks i))))).
  { intros w L s u W T. rewrite (dot_each _ m) by (intros a; now rewrite real_tidy, real_mul).
    rewrite dot_without by (intros k; now apply (absent_halves p)).
    apply Rmult_le_compat_l; [lra|]. apply least_by_half_sound, (takes_loosened B p); assumption. }
  apply (steps_sound _ (split_up z slacks)) in H.
  - pose proof (Rle_trans _ _ _ H (bound one _ Empty _ (or_introl real_one) value)) as C.
    simpl in C. rewrite real_one in C. nra.
  - split; [|split].
    + intros [k|[k|k|]|]; simpl; [apply Rabs_pos | apply Rmax_l | apply Rmax_l | apply Rle_refl ..].
    + intros j. simpl. destruct (Rle_dec (z j) 0); [left|right]; apply Rmax_left; lra.
    + intros i g h G. apply get_table_of in G. rewrite map_map in G. apply in_map_iff in G as (r & E & G).
      apply filter_In in G as [G ended]. destruct (Hs r G) as [T O].
      apply pair_equal_spec in E as [_ [<- <-]%pair_equal_spec].
      split; (eapply Rle_trans; [apply bound; [autorewrite with meaning; lra | exact T]|]);
        rewrite (slack_balances r slacks ended O); lra.
Qed.
