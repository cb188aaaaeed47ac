(** The definitions are neither always true nor always false, and they agree with one another.
    Every proof here argues from the definitions alone: no checker is loaded. *)

From Coq Require Import QArith Reals Lra List.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions.
Import ListNotations.
Open Scope R_scope.
Unset Nra Cache.

(** * One plan is robustly optimal, and another is not

      minimise  u + v   subject to   [1, 2] u + v = [1, 2],   u, v >= 0 *)

Definition u : variable := 1%positive.
Definition v : variable := 2%positive.
Definition uncertain_u : term := Term (between 1 2) u.
Definition demand : row := Row 1 (Given (between 1 2)) [uncertain_u; Term (exactly 1) v] (Given (between 1 2)).
Definition tiny : problem :=
  Problem Minimize [Term (exactly 1) u; Term (exactly 1) v] 0 [demand]
          [Column u (Some 0%bigQ) None; Column v (Some 0%bigQ) None] [].

Definition plan (at_u at_v : R) : point := fun j => if Pos.eqb j u then at_u else at_v.

(** The numbers of the problem are the real numbers that they look like. *)
Lemma real_0 : real 0 = 0.
Proof. change (Q2R (0 # 1) = 0). unfold Q2R; simpl; lra. Qed.
Lemma real_1 : real 1 = 1.
Proof. change (Q2R (1 # 1) = 1). unfold Q2R; simpl; lra. Qed.
Lemma real_2 : real 2 = 2.
Proof. change (Q2R (2 # 1) = 2). unfold Q2R; simpl; lra. Qed.

Local Opaque real.
Ltac numbers := unfold within, loss, objective, linear, shift, plan in *; simpl in *;
  rewrite ?real_0, ?real_1, ?real_2 in *.

(** Feasibility in this problem, written out. *)
Lemma tiny_feasible A b x : feasible tiny A b x <->
  b demand Lower <= A demand uncertain_u * x u + A demand (Term (exactly 1) v) * x v <= b demand Upper /\
  0 <= x u /\ 0 <= x v.
Proof.
  split.
  - intros [Hr Hv]. pose proof (Hr demand Lower (or_introl eq_refl) ltac:(discriminate)).
    pose proof (Hr demand Upper (or_introl eq_refl) ltac:(discriminate)).
    pose proof (Hv _ Lower _ (or_introl eq_refl) eq_refl).
    pose proof (Hv _ Lower _ (or_intror (or_introl eq_refl)) eq_refl).
    clear Hr Hv. numbers. lra.
  - intros H. split.
    + intros r [|] [<-|[]] _; numbers; lra.
    + intros w [|] q [<-|[<-|[]]] [= <-]; numbers; lra.
Qed.

(** Whatever the coefficient [a] of [u], the right-hand side [a] makes the plan (1, 0) optimal. *)
Theorem a_robust_plan : robustly_optimal tiny (plan 1 0).
Proof.
  intros p c A (_ & Hc & HA). exists (fun _ _ => A demand uncertain_u).
  pose proof (Hc _ (or_introl eq_refl)). pose proof (Hc _ (or_intror (or_introl eq_refl))).
  pose proof (HA demand _ (or_introl eq_refl) (or_introl eq_refl)).
  pose proof (HA demand _ (or_introl eq_refl) (or_intror (or_introl eq_refl))). clear Hc HA.
  split; [|split].
  - intros r [|] e [<-|[]] [= <-]; numbers; lra.
  - apply tiny_feasible. numbers. lra.
  - intros y Y%tiny_feasible. numbers.
    replace (c (Term (exactly 1) u)) with 1 by lra. replace (c (Term (exactly 1) v)) with 1 by lra.
    replace (A demand (Term (exactly 1) v)) with 1 in Y by lra. nra.
Qed.

(** With the coefficient 2, the plan (1/2, 0) is feasible whenever (0, 1) is, and saves 1/2. *)
Theorem a_plan_with_regret : regret_at_least tiny (plan 0 1) (1 / 2).
Proof.
  exists (fun _ => 0), (fun _ => 1), (fun _ t => if Pos.eqb (var t) u then 2 else 1). split.
  - split; [|split].
    + intros k. numbers. lra.
    + intros t [<-|[<-|[]]]; numbers; lra.
    + intros r t [<-|[]] [<-|[<-|[]]]; numbers; lra.
  - intros b _ F%tiny_feasible. exists (plan (1 / 2) 0). split; [apply tiny_feasible|]; numbers; lra.
Qed.

(** * The definitions agree with one another *)

(** The two ends of a regret are in order. *)
Theorem regret_ends_in_order P x low high : regret_at_least P x low -> regret_at_most P x high -> low <= high.
Proof.
  intros (p & c & A & S & L) U. destruct (U p c A S) as (b & Hb & F & H). destruct (L b Hb F) as (y & Y & G).
  specialize (H y Y). lra.
Qed.

(** A point is robustly optimal exactly when it has no regret. *)
Theorem robust_iff_no_regret P x : robustly_optimal P x <-> regret_at_most P x 0.
Proof. reflexivity. Qed.

(** So the plan (0, 1) is not robustly optimal. *)
Theorem a_plan_that_is_not_robust : ~ robustly_optimal tiny (plan 0 1).
Proof. intros H%robust_iff_no_regret. pose proof (regret_ends_in_order _ _ _ _ a_plan_with_regret H). lra. Qed.

(** The factor 1 of a radius is the problem as stated. *)
Theorem robust_at_one P x : robustly_optimal_at 1 P x <-> robustly_optimal P x.
Proof.
  assert (E : forall a i, within_scaled 1 a i <-> within a i).
  { intros a i. unfold within_scaled, within, Rabs. destruct (Rcase_abs _); lra. }
  unfold robustly_optimal_at, robustly_optimal, realisation. now setoid_rewrite E.
Qed.

(** The two ends of an equation are chosen separately, and the paper's [A x = b] has one number. That changes nothing:
    allowed ends that make [x] optimal still do so when both ends of some equations move to their value at [x]. *)
Theorem equations_need_one_number P p c A b x (is_equation : row -> bool) :
  (forall r, is_equation r = true -> lower r = upper r) -> allowed P p b -> solves P c A b x ->
  let b' := fun r d => if is_equation r then linear (A r) (terms r) x else b r d in
  allowed P p b' /\ solves P c A b' x.
Proof.
  intros Q Hb [[Hr Hv] best] b'. unfold b'.
  assert (both : forall r d d', is_equation r = true -> end_of r d' = end_of r d) by
    (intros r [|] [|] E%Q; simpl; congruence).
  split; [|split; [split; [|exact Hv]|]].
  - intros r d e I G. destruct (is_equation r) eqn:E; [|auto].
    assert (G' : forall d', end_of r d' = Given e) by (intros d'; now rewrite (both r d d' E)).
    pose proof (Hb r Lower e I (G' _)). pose proof (Hr r Lower I ltac:(now rewrite G')).
    pose proof (Hb r Upper e I (G' _)). pose proof (Hr r Upper I ltac:(now rewrite G')). unfold within, respects in *.
    lra.
  - intros r d I N. destruct (is_equation r); [destruct d; apply Rle_refl | auto].
  - intros y [Yr Yv]. apply best. split; [|exact Yv]. intros r d I N. specialize (Yr r d I N). specialize (Hr r d I N).
    destruct (is_equation r), d; simpl in *; lra.
Qed.
