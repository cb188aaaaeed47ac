(** The claim [robust]: the system of moves at the point has no solution of negative cost. *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Tables Vectors Lines Steps Systems Boxes Sides Points.
Import ListNotations.
Open Scope R_scope.

(** The key by which the evidence names a row of the system. *)
Definition active_row (r : row) : positive := (row_number r)~0.

Definition active_signs f B X (o : owner) : signs := Signs (is_active f B X (o, Lower)) (is_active f B X (o, Upper)).

Definition moves (f : bigQ) (P : problem) (X : prepared) (B : box) : system :=
  System (map (fun v => (move (column_var v), active_signs f B X (OfColumn v))) (columns P))
         (flat_map (fun r => match active_signs f B X (OfRow r) with
                             | Signs false false => []
                             | s => [Constraint (active_row r) s (line_of f move (terms r))]
                             end) (rows P))
         (times (sigma P) (line_of f move (costs P))).

Definition check_robust_at (f : bigQ) (P : problem) (x : stated_point) (steps : list box_step) : bool :=
  check_met f P x && check_boxes (moves f P (prepare x)) (scaled_box f P) steps.

Definition check_robust : problem -> stated_point -> list box_step -> bool := check_robust_at one.

(** The move from the point to a rival solves the system, and costs what the rival gains. *)
Lemma rival_moves (f : bigQ) P p c A B x y z :
  realisation (within_scaled f) P p c A -> in_box B p -> proper x = true -> rival P p A x y ->
  (forall j, z (move j) = y j - x j) ->
  solution p (moves f P (prepare x) B) z /\ takes p (cost (moves f P (prepare x) B)) z (- loss P c x y).
Proof.
  intros H Hp X Y Z. set (d := fun j => y j - x j).
  assert (D : forall j, d j = 1 * y j + -1 * x j) by (intros; unfold d; ring).
  assert (O : forall o, owned_by P o -> obeys (active_signs f B (prepare x) o) (level A o d)).
  { intros o I. pose proof (value_mix A (o, Upper) _ _ _ _ _ D) as V.
    split; intros E; pose proof (active_sound H Hp X o _ y I E Y) as L; unfold value_of in *; simpl in V, L;
      autorewrite with meaning in V, L; lra. }
  split; [split|]; cbn [moves unknowns constraints cost].
  - apply Forall_map, Forall_forall. intros v I. cbn [fst snd]. rewrite Z. exact (O (OfColumn v) I).
  - apply Forall_flat_map, Forall_forall. intros r I. specialize (O (OfRow r) I).
    pose proof (takes_owner H move (OfRow r) z d I Z) as T.
    destruct (active_signs _ _ _ _) as [[|] [|]]; repeat constructor; eexists; eauto.
  - replace (- loss P c x y) with (price P c d) by (rewrite loss_price, (price_mix _ _ _ _ _ _ _ D); ring).
    apply takes_times, takes_terms; [apply H | exact Z].
Qed.

(** An accepted proof makes the point robustly optimal, with the intervals scaled by [f]. *)
Theorem robust_at_sound (f : bigQ) P x steps : check_robust_at f P x steps = true -> robustly_optimal_at f P x.
Proof.
  intros [M C]%andb_prop p c A H.
  destruct (tightest_ends P p A x (met_well_formed _ _ _ M) (met_sound _ _ _ _ _ _ M H)) as (b & Hb & F & rivals).
  exists b. split; [exact Hb | split; [exact F|]]. intros y Y%rivals. apply Rnot_lt_le. intros gains.
  apply (boxes_sound _ _ _ p C (in_scaled_box H)). intros B Hp.
  set (z := fun k => match k with xO j => y j - x j | _ => 0 end).
  destruct (rival_moves f P p c A B x y z H Hp (met_proper _ _ _ M) Y) as [S T]; [reflexivity|].
  exists z, (- loss P c x y). split; [exact S | split; [exact T | lra]].
Qed.

(** An accepted proof makes the point robustly optimal. *)
Theorem robust_sound P x steps : check_robust P x steps = true -> robustly_optimal P x.
Proof. intros H p c A S%realisation_unscaled. exact (robust_at_sound _ _ _ _ H p c A S). Qed.
