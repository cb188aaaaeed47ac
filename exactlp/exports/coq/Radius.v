(** The claim [radius]: a larger factor admits more realisations. *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Boxes Sides Points Robust Witnesses.
Open Scope R_scope.

Definition check_robust_up_to (P : problem) (x : stated_point) (l : bigQ) (steps : list box_step) : bool :=
  at_most zero l && check_robust_at l P x steps.

Definition check_not_robust_from (P : problem) (x : stated_point) (u : bigQ) (why : counterexample) : bool :=
  at_most zero u
  && match why with Violated W key => check_violated u P x W key | Beaten W d => check_beaten u P x W d end.

(** Robustness at a factor is robustness at every smaller one. *)
Lemma robust_at_smaller P x f g :
  well_formed P = true -> f <= g -> robustly_optimal_at g P x -> robustly_optimal_at f P x.
Proof.
  intros W L H p c A S. apply H. revert S. apply (realisation_wider _ _ _ _ _ _ W).
  unfold within_scaled. intros a i O I. nra.
Qed.

(** The lower end of a radius. *)
Theorem robust_up_to_sound P x l steps : check_robust_up_to P x l steps = true -> robust_up_to P x l.
Proof.
  intros [_ H]%andb_prop f [_ F]. apply (robust_at_smaller P x f l); [|exact F | exact (robust_at_sound _ _ _ _ H)].
  apply andb_prop in H as [M _]. exact (met_well_formed _ _ _ M).
Qed.

(** The upper end of a radius. *)
Theorem not_robust_from_sound P x u why : check_not_robust_from P x u why = true -> not_robust_from P x u.
Proof.
  intros [_ H]%andb_prop f F G. destruct why as [W key|W d].
  - apply violated_sound in H as (O & p & c & A & S & N).
    destruct (robust_at_smaller P x u f O F G p c A S) as (b & Hb & Hx & _). exact (N b Hb Hx).
  - apply beaten_sound in H as (O%met_well_formed & p & c & A & S & N).
    destruct (robust_at_smaller P x u f O F G p c A S) as (b & Hb & Hx). exact (N b Hb Hx).
Qed.
