(** The sides at a stated point: which are met, and which are active, throughout a box of parameters. *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Tables Vectors Lines Sides.
Import ListNotations.
Open Scope R_scope.

(** Lets a stated point be applied to a variable. *)
Identity Coercion point_at : point >-> Funclass.

(** Keys: one for each variable of the problem, and one for the factor of the constants. *)
Definition move (j : variable) : positive := j~0.
Definition scale : positive := 1.

(** * Points as vectors of numerators *)

Record prepared := Prepared { numerators : vector; magnitudes : vector; reciprocal : bigQ }.

Definition prepare (x : stated_point) : prepared :=
  let n := Node (table_of (values x)) (Some (over x)) Empty in Prepared n (each magnitude n) (inv (over x)).

Definition proper (x : stated_point) : bool := below zero (over x).

(** The point, with 1 at the key [scale]. *)
Definition with_scale (x : stated_point) (k : positive) : R := / over x * part (numerators (prepare x)) k.

(** It has the point's coordinates. *)
Lemma with_scale_move x j : with_scale x (move j) = x j.
Proof. unfold coordinates. rewrite lookup_table_of. apply Rmult_comm. Qed.

(** Its scale is 1. *)
Lemma with_scale_scale x : proper x = true -> with_scale x scale = 1.
Proof. unfold proper. intros H. read_tests. apply Rinv_l. change (real (over x) <> 0). lra. Qed.

Definition applied (v : vector) (X : prepared) : bigQ := mul (inner v (numerators X)) (reciprocal X).
Definition highest (B : box) (L : line) (X : prepared) : bigQ :=
  mul (greatest B L (numerators X) (magnitudes X)) (reciprocal X).

(** The product of a vector with the point. *)
Lemma real_applied v x : proper x = true -> real (applied v (prepare x)) = dot v (with_scale x).
Proof.
  unfold proper, applied. intros H. read_tests. rewrite real_mul, real_inner. simpl reciprocal. rewrite real_inv by lra.
  rewrite Rmult_comm. symmetry. now apply dot_factor.
Qed.

(** No value of a line at the point exceeds [highest]. *)
Lemma takes_at_most_highest B p L x v :
  proper x = true -> in_box B p -> takes p L (with_scale x) v -> v <= highest B L (prepare x).
Proof.
  unfold proper, highest. intros H Hp T. read_tests.
  apply (takes_multiple _ _ (over x) _ (fun k => part (numerators (prepare x)) k)) in T;
    [| lra | intros k; unfold with_scale; field; lra].
  apply (takes_at_most_greatest B _ _ _ _ Hp) in T. rewrite real_mul. simpl reciprocal. rewrite real_inv by lra.
  apply Rmult_le_reg_r with (over x); [lra|]. now rewrite Rmult_assoc, Rinv_l, Rmult_1_r, Rmult_comm by lra.
Qed.

(** * The lines of the sides, with intervals scaled by [f] *)

Definition owner_line (f : bigQ) (key : variable -> positive) (o : owner) : line :=
  match o with OfRow r => line_of f key (terms r) | OfColumn v => plain (single (key (column_var v)) one) end.

Definition side_line (f : bigQ) key (s : side) : line :=
  match snd s with Upper => owner_line f key (fst s) | Lower => times (opp one) (owner_line f key (fst s)) end.

(** The side's value less [b * scale], where [b] comes from the number [q] in the interval of its end [e]. *)
Definition excess_line (f : bigQ) key (s : side) (e : entry) (q : bigQ) : line :=
  joined (side_line f key s) (times (opp (sign (snd s))) (entry_line one scale (Entry (Interval q q) (slopes e)))).

Definition scaled_box (f : bigQ) (P : problem) : box :=
  fun k => let i := range_of P k in Interval (add (midpoint i) (opp (radius f i))) (add (midpoint i) (radius f i)).

Definition is_met (f : bigQ) (B : box) (X : prepared) (s : side) : bool :=
  match limit_of s with
  | Given e => at_most (highest B (excess_line f move s e (mildest (snd s) e)) X) zero
  | _ => true
  end.

(** The most by which the side's value can fall short of its least [b]. *)
Definition room_at (f : bigQ) (B : box) (X : prepared) (s : side) (e : entry) : bigQ :=
  highest B (times (opp one) (excess_line f move s e (strictest (snd s) e))) X.

Definition is_active (f : bigQ) (B : box) (X : prepared) (s : side) : bool :=
  match limit_of s with Absent => false | Free => true | Given e => at_most (room_at f B X s e) zero end.

Definition check_met (f : bigQ) (P : problem) (x : stated_point) : bool :=
  well_formed P && proper x && forallb (is_met f (scaled_box f P) (prepare x)) (sides_of P).

(** * Their meaning under one realisation *)

Section Realised.
Context {f : bigQ} {P : problem} {p : parameter -> R} {c : term -> R} {A : row -> term -> R}.
Hypothesis realised : realisation (within_scaled f) P p c A.

(** The parameters lie in the whole box. *)
Lemma in_scaled_box : in_box (scaled_box f P) p.
Proof.
  intros k. pose proof (proj1 realised k) as H. apply within_scaled_iff, abs_between in H.
  unfold within; simpl. autorewrite with meaning. lra.
Qed.

(** The lines take the realised values. *)
Lemma takes_owner key o z x :
  owned_by P o -> (forall j, z (key j) = x j) -> takes p (owner_line f key o) z (level A o x).
Proof.
  intros I Z. destruct o as [r|v]; simpl.
  - apply takes_terms; [|exact Z]. intros t. now apply realised.
  - apply takes_plain. rewrite dot_single, real_one, Z. ring.
Qed.
Lemma takes_side key s z x :
  In s (sides_of P) -> (forall j, z (key j) = x j) -> takes p (side_line f key s) z (value_of A s x).
Proof.
  destruct s as [o d]. intros [I _]%in_sides Z. unfold side_line, value_of. destruct d; simpl.
  - now apply takes_times, takes_owner.
  - rewrite real_one, Rmult_1_l. now apply takes_owner.
Qed.
Lemma takes_excess key s e (q : bigQ) z x : In s (sides_of P) -> (forall j, z (key j) = x j) -> z scale = 1 ->
  takes p (excess_line f key s e q) z (value_of A s x - sign (snd s) * (q + shift p e)).
Proof.
  intros I Z T.
  eapply takes_joined; [apply (takes_side _ _ _ _ I Z) | apply takes_times, (takes_entry _ _ _ _ _ (q + shift p e)) |].
  - apply within_unscaled. unfold within, shift; simpl. lra.
  - rewrite T, real_opp. ring.
Qed.

Context {B : box} {x : stated_point}.
Hypotheses (boxed : in_box B p) (positive_divisor : proper x = true).

(** The excess of a side at the point is at most its highest. *)
Lemma excess_at_most s e (q : bigQ) : In s (sides_of P) ->
  value_of A s x - sign (snd s) * (q + shift p e) <= highest B (excess_line f move s e q) (prepare x).
Proof. intros I. apply (takes_at_most_highest B p), takes_excess; auto using with_scale_move, with_scale_scale. Qed.

(** The room bounds the shortfall. *)
Lemma room_sound s e : In s (sides_of P) -> least_b p (snd s) e - value_of A s x <= room_at f B (prepare x) s e.
Proof.
  intros I. pose proof
    (takes_excess move s e (strictest (snd s) e) _ x I (with_scale_move x) (with_scale_scale x positive_divisor)) as T.
  apply (takes_times _ (opp one)), (takes_at_most_highest B _ _ _ _ positive_divisor boxed) in T.
  rewrite real_opp, real_one in T. unfold least_b, room_at. lra.
Qed.

(** An active side leaves a rival no room. *)
Lemma active_sound o d y : owned_by P o -> is_active f B (prepare x) (o, d) = true -> rival P p A x y ->
  value_of A (o, d) y <= value_of A (o, d) x.
Proof.
  unfold is_active. intros O H Y. assert (I : In (o, d) (sides_of P)).
  { apply in_sides. split; [exact O|]. intros E. now rewrite E in H. }
  specialize (Y _ I). unfold tightest in Y. destruct (limit_of (o, d)) as [| |e]; auto.
  pose proof (room_sound _ e I). read_tests. rewrite Rmax_right in Y; lra.
Qed.

End Realised.

(** A point that passes the test meets every side under every realisation. *)
Theorem met_sound (f : bigQ) P x p c A :
  check_met f P x = true -> realisation (within_scaled f) P p c A -> all_met P p A x.
Proof.
  intros [[_ X]%andb_prop M]%andb_prop H s e I E. apply (proj1 (forallb_forall _ _) M) in I as met.
  unfold is_met in met. rewrite E in met. pose proof (excess_at_most H (in_scaled_box H) X s e (mildest (snd s) e) I).
  read_tests. unfold greatest_b. lra.
Qed.

(** What else the test shows. *)
Lemma met_well_formed f P x : check_met f P x = true -> well_formed P = true.
Proof. now intros [[W _]%andb_prop _]%andb_prop. Qed.
Lemma met_proper f P x : check_met f P x = true -> proper x = true.
Proof. now intros [[_ X]%andb_prop _]%andb_prop. Qed.

Definition check_robustly_feasible : problem -> stated_point -> bool := check_met one.

(** So it is robustly feasible. *)
Theorem robustly_feasible_sound P x : check_robustly_feasible P x = true -> robustly_feasible P x.
Proof.
  intros H p c A S%realisation_unscaled.
  destruct (tightest_ends P p A x (met_well_formed _ _ _ H) (met_sound _ _ _ _ _ _ H S)) as (b & Hb & F & _).
  now exists b.
Qed.
