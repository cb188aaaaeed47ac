(** Systems with parameters: dividing their ranges, and tying their slopes to new variables. *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Tables Vectors Lines Steps Systems.
Import ListNotations.
Open Scope R_scope.

(** * Ties *)

Inductive tie :=
| Sum (k : parameter) (v : weights) (on_cost : bigQ) (on_constraints : weights)
| Product (k : parameter) (j : positive).

(** The key of a tie's variable and of its equation. Ties are numbered from 1. *)
Definition tied (n : positive) : positive := n~1~1~1.

Definition avoids (key : positive) (L : line) : bool :=
  forallb (fun v => same zero (part v key)) (mids L :: radii L :: map snd (tilts L)).

Definition fresh (key : positive) (S : system) : bool :=
  forallb (fun u => negb (Pos.eqb (fst u) key)) (unknowns S) && forallb (fun r => avoids key (form r)) (constraints S)
  && avoids key (cost S).

Definition plus_multiple (u : bigQ) (M L : line) : line := if same zero u then L else joined (times u M) L.

(** Adds a free variable and its equation, and to every line a multiple of [M], which is 0 where the equation holds. *)
Definition extended (key : positive) (equation M : line) (of_cost : bigQ) (of_constraint : constraint -> bigQ)
    (S : system) :=
  System ((key, Signs false false) :: unknowns S)
         (Constraint key (Signs true true) equation ::
          map (fun r => Constraint (label r) (ends r) (plus_multiple (of_constraint r) M (form r))) (constraints S))
         (plus_multiple of_cost M (cost S)).

Definition all_among (l : list positive) (known : list positive) : bool :=
  let s := keys_of known in forallb (fun k => has k s) l.

Definition with_tie (key : positive) (t : tie) (S : system) : option system :=
  match t with
  | Sum k v u us =>
    let difference := added (single key one) (scaled (opp one) (table_of v)) in
    let multiples := table_of us in
    if same zero (part (table_of v) key) && all_among (map fst v) (map fst (unknowns S))
       && all_among (map fst us) (map label (constraints S))
    then Some (extended key (plain difference) (tilting k difference) u (fun r => part multiples (label r)) S) else None
  | Product k j =>
    let equation := joined (plain (single key one)) (tilting k (single j (opp one))) in
    let slope L := part (lookup k (tilts L) Empty) j in
    if negb (Pos.eqb j key) && all_among [j] (map fst (unknowns S))
    then Some (extended key equation equation (slope (cost S)) (fun r => slope (form r)) S) else None
  end.

Fixpoint check_tied (B : box) (n : positive) (ties : list tie) (steps : list step) (S : system) : bool :=
  match ties with
  | [] => check_system B S steps
  | t :: rest => match with_tie (tied n) t S with
                 | Some S' => fresh (tied n) S && check_tied B (Pos.succ n) rest steps S'
                 | None => false
                 end
  end.

Definition assign (key : positive) (w : R) (z : positive -> R) : positive -> R :=
  fun k => if Pos.eqb k key then w else z k.

(** A vector does not see a key at which it is 0. *)
Lemma dot_assign (g : R -> R) v key w z : same zero (part v key) = true ->
  dot v (fun k => g (assign key w z k)) = dot v (fun k => g (z k)).
Proof.
  intros H. read_tests. apply dot_eq. intros k. unfold assign.
  destruct (Pos.eqb_spec k key) as [->|_]; [rewrite <- H|]; ring.
Qed.

(** Nor does a line. *)
Lemma takes_assign p L key w z v : avoids key L = true -> takes p L z v -> takes p L (assign key w z) v.
Proof.
  intros [M [Hr T]%andb_prop]%andb_prop. unfold takes, centre, spread, tilted.
  rewrite (dot_assign Rabs _ _ w z Hr), (dot_assign (fun a => a) _ _ w z M : dot _ (assign key w z) = dot _ z).
  rewrite (sum_ext (fun kv => _ * dot _ (assign key w z)) (fun kv => p (fst kv) * dot (snd kv) z)); [trivial|].
  intros kv I. f_equal. apply (dot_assign (fun a => a)). apply (proj1 (forallb_forall _ _) T). now apply in_map.
Qed.

(** A solution extends to the new variable, if some value of it makes the equation and [M] vanish. *)
Lemma extended_sound p key equation M u us S : fresh key S = true ->
  (forall z, exists w, takes p equation (assign key w z) 0 /\ takes p M (assign key w z) 0) ->
  improvable p S -> improvable p (extended key equation M u us S).
Proof.
  intros [[FU FC]%andb_prop FO]%andb_prop H (z & v & [U C] & value & negative). destruct (H z) as (w & E & V).
  rewrite forallb_forall in FU, FC. rewrite Forall_forall in U, C.
  assert (keeps : forall m L a, avoids key L = true -> takes p L z a ->
    takes p (plus_multiple m M L) (assign key w z) a).
  { intros m L a F T. apply (takes_assign _ _ _ w _ _ F) in T. unfold plus_multiple. destruct (same zero m); [exact T|].
    eapply takes_joined; [apply takes_times, V | exact T | ring]. }
  exists (assign key w z), v. split; [split|split; [now apply keeps | exact negative]]; simpl; constructor.
  - now split.
  - apply Forall_forall. intros j J. unfold assign. rewrite (proj1 (negb_true_iff _) (FU j J)). now apply U.
  - exists 0. split; [exact E | split; intros _; lra].
  - apply Forall_map, Forall_forall. intros r I. destruct (C r I) as (a & T & O). exists a.
    split; [apply keeps; auto | exact O].
Qed.

(** A tie keeps every solution of negative cost. *)
Lemma with_tie_sound p key t S S' :
  with_tie key t S = Some S' -> fresh key S = true -> improvable p S -> improvable p S'.
Proof.
  assert (at_key : forall w z, assign key w z key = w) by (intros; unfold assign; now rewrite Pos.eqb_refl).
  destruct t as [k v u us|k j]; unfold with_tie; (destruct (_ && _) eqn:E; [|discriminate]); intros [= <-] F;
    apply (extended_sound _ _ _ _ _ _ _ F); intros z.
  - apply andb_prop in E as [[E _]%andb_prop _]. exists (dot (table_of v) z).
    pose proof (dot_assign (fun a => a) _ _ (dot (table_of v) z) z E : dot _ (assign _ _ z) = dot _ z) as D.
    split; [apply takes_plain | apply takes_tilting]; autorewrite with meaning; rewrite D, at_key; ring.
  - apply andb_prop in E as [E%negb_true_iff _]. exists (p k * z j).
    split; (eapply takes_joined; [apply takes_plain, eq_refl | apply takes_tilting, eq_refl |]);
      autorewrite with meaning; rewrite at_key; unfold assign; rewrite E; ring.
Qed.

(** Ties and then steps show that a system has no solution of negative cost in the box. *)
Lemma tied_sound B p steps ties : in_box B p -> forall n S, check_tied B n ties steps S = true -> ~ improvable p S.
Proof.
  intros Hp. induction ties as [|t ties IH]; simpl; intros n S H; [now apply (system_sound B S steps)|].
  destruct (with_tie _ t S) as [S'|] eqn:E; [|discriminate]. apply andb_prop in H as [F H].
  intros I. exact (IH _ _ H (with_tie_sound _ _ _ _ _ E F I)).
Qed.

(** * Dividing the box *)

Inductive box_step := Divide (k : parameter) (cut : bigQ) | Close (ties : list tie) (steps : list step).

Definition narrowed (B : box) (k : parameter) (i : interval) : box := fun j => if Pos.eqb j k then i else B j.

Definition after_box (system_in : box -> system) (B : box) (t : box_step) : option (list box) :=
  match t with
  | Divide k cut =>
    let i := B k in
    if at_most (lo i) cut && at_most cut (hi i)
    then Some [narrowed B k (Interval (lo i) cut); narrowed B k (Interval cut (hi i))] else None
  | Close ties steps => if check_tied B 1 ties steps (system_in B) then Some [] else None
  end.

Definition check_boxes (system_in : box -> system) (B : box) (steps : list box_step) : bool :=
  closes (after_box system_in) steps [B].

(** Accepted boxes exclude all parameters at which the system of every box around them can be improved. *)
Theorem boxes_sound system_in B steps p : check_boxes system_in B steps = true -> in_box B p ->
  ~ (forall B', in_box B' p -> improvable p (system_in B')).
Proof.
  intros H Hp improves. refine (closes_sound _ (fun B => in_box B p) _ _ _ H _); [|now left].
  clear B H Hp. intros B [k cut|ties inner_steps] cases H Hp; simpl in H.
  - destruct (_ && _); [|discriminate]. injection H as <-. pose proof (Hp k) as range.
    destruct (Rle_dec (p k) cut); [left | right; left]; intros j; unfold narrowed;
      (destruct (Pos.eqb_spec j k) as [->|_]; [unfold within in *; simpl; lra | apply Hp]).
  - destruct (check_tied _ _ _ _ _) eqn:E; [|discriminate]. destruct (tied_sound _ _ _ _ Hp _ _ E (improves B Hp)).
Qed.
