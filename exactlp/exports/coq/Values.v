(** The sides and the objective at a stated point, under data that are fractions. *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Tables Vectors Sides Points.
Import ListNotations.
Open Scope R_scope.

(** The keys by which the evidence names the sides. *)
Definition directed (k : positive) (d : direction) : positive := match d with Lower => k~0 | Upper => k~1 end.
Definition row_side (r : row) : direction -> positive := directed (row_number r)~0.
Definition bound_side (j : variable) : direction -> positive := directed j~1.
Definition side_key (s : side) : positive :=
  match s with (OfRow r, d) => row_side r d | (OfColumn v, d) => bound_side (column_var v) d end.

Definition terms_vector (a : term -> bigQ) : list term -> vector := vector_of (fun t => move (var t)) a.

Definition owner_vector (A : row -> term -> bigQ) (o : owner) : vector :=
  match o with OfRow r => terms_vector (A r) (terms r) | OfColumn v => single (move (column_var v)) one end.

Definition value_at A (s : side) (X : prepared) : bigQ := mul (sign (snd s)) (applied (owner_vector A (fst s)) X).
Definition price_at (P : problem) c (X : prepared) : bigQ := mul (sigma P) (applied (terms_vector c (costs P)) X).

(** Whether the direction improves the objective, and no side stands in its way. *)
Definition is_ray (P : problem) c A (d : stated_point) : bool :=
  let D := prepare d in
  proper d && below (price_at P c D) zero && forallb (fun s => at_most (value_at A s D) zero) (sides_of P).

(** The vectors stand for their linear forms. *)
Lemma dot_terms (a : term -> bigQ) l z x :
  (forall j, z (move j) = x j) -> dot (terms_vector a l) z = linear (fun t => a t) l x.
Proof. intros Z. unfold terms_vector. rewrite dot_vector_of. apply sum_ext. intros t _. now rewrite Z. Qed.
Lemma dot_owner (A : row -> term -> bigQ) o z x :
  (forall j, z (move j) = x j) -> dot (owner_vector A o) z = level (fun r t => A r t) o x.
Proof. intros Z. destruct o; simpl; [now apply dot_terms | rewrite dot_single, real_one, Z; ring]. Qed.

(** So the computed values are the real ones. *)
Lemma real_value_at (A : row -> term -> bigQ) s x :
  proper x = true -> real (value_at A s (prepare x)) = value_of (fun r t => A r t) s x.
Proof.
  intros X. unfold value_at. now rewrite real_mul, (real_applied _ _ X), (dot_owner _ _ _ _ (with_scale_move x)).
Qed.
Lemma real_price_at P (c : term -> bigQ) x :
  proper x = true -> real (price_at P c (prepare x)) = price P (fun t => c t) x.
Proof.
  intros X. unfold price_at. now rewrite real_mul, (real_applied _ _ X), (dot_terms _ _ _ _ (with_scale_move x)).
Qed.

(** Along a ray any point gains as much as one likes, and stays feasible. *)
Theorem ray_sound P (c : term -> bigQ) (A : row -> term -> bigQ) d : is_ray P c A d = true ->
  forall b x gain, feasible P (fun r t => A r t) b x ->
  exists y, feasible P (fun r t => A r t) b y /\ gain <= loss P (fun t => c t) x y.
Proof.
  intros [[D C]%andb_prop S]%andb_prop b x gain F. read_tests. rewrite (real_price_at _ _ _ D) in C.
  set (rate := price _ _ d) in C. set (t := Rabs gain / - rate).
  assert (T : 0 <= t) by (apply Rmult_le_pos; [apply Rabs_pos | apply Rlt_le, Rinv_0_lt_compat; lra]).
  exists (fun j => 1 * x j + t * d j). split.
  - rewrite feasible_iff in *. intros s I. rewrite (value_mix _ s 1 t x d) by reflexivity. specialize (F s I).
    apply (proj1 (forallb_forall _ _) S) in I. read_tests. rewrite (real_value_at _ _ _ D) in I. nra.
  - rewrite loss_price, (price_mix _ _ 1 t x d (fun j => 1 * x j + t * d j)) by reflexivity. fold rate.
    apply (Rle_trans _ _ _ (Rle_abs gain)), Req_le. unfold t. field. lra.
Qed.
