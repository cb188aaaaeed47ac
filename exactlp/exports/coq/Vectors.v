(** Sparse vectors of fractions, and their products with vectors of real numbers. *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Tables.
Import ListNotations.
Open Scope R_scope.

Definition vector := table bigQ.

(** In the evidence, a vector is a list of numbers on keys. *)
Definition weights := list (positive * bigQ).
Definition on (key : positive) (w : bigQ) : positive * bigQ := (key, w).

Definition or_zero (o : option bigQ) : bigQ := match o with Some a => a | None => zero end.
Definition part (v : vector) (k : positive) : bigQ := or_zero (get k v).

(** The sum of [part v k * z k] over all keys. *)
Fixpoint dot (v : vector) (z : positive -> R) : R :=
  match v with
  | Empty => 0
  | Node l o r => dot l (fun k => z (xO k)) + or_zero o * z xH + dot r (fun k => z (xI k))
  end.

(** * Products are decided key by key *)

(** A sum of terms that are not negative. *)
Lemma dot_nonnegative v : forall z, (forall k, 0 <= part v k * z k) -> 0 <= dot v z.
Proof.
  induction v as [|l IHl o r IHr]; simpl; intros z H; [lra|].
  pose proof (IHl _ (fun k => H (xO k))). pose proof (IHr _ (fun k => H (xI k))). specialize (H xH).
  unfold part in H; simpl in H. lra.
Qed.

(** Smaller terms give a smaller sum. *)
Lemma dot_le a : forall b z z', (forall k, part a k * z k <= part b k * z' k) -> dot a z <= dot b z'.
Proof.
  induction a as [|l IHl o r IHr]; intros b z z' H.
  - apply dot_nonnegative. intros k. specialize (H k). unfold part at 1 in H; simpl in H. rewrite real_zero in H. lra.
  - pose proof (H xH) as root. destruct b as [|l' o' r']; unfold part in root; simpl in *.
    + pose proof (IHl Empty _ _ (fun k => H (xO k))). pose proof (IHr Empty _ _ (fun k => H (xI k))).
      rewrite real_zero in root. simpl in *. lra.
    + pose proof (IHl l' _ _ (fun k => H (xO k))). pose proof (IHr r' _ _ (fun k => H (xI k))). lra.
Qed.

(** Equal terms give equal sums. *)
Lemma dot_eq a b z z' : (forall k, part a k * z k = part b k * z' k) -> dot a z = dot b z'.
Proof. intros H. apply Rle_antisym; apply dot_le; intros k; rewrite H; lra. Qed.

(** The product is linear in the real vector. *)
Lemma dot_linear v : forall s t z z' w, (forall k, w k = s * z k + t * z' k) -> dot v w = s * dot v z + t * dot v z'.
Proof.
  induction v as [|l IHl o r IHr]; simpl; intros s t z z' w H; [ring|].
  rewrite (IHl _ _ _ _ _ (fun k => H (xO k))), (IHr _ _ _ _ _ (fun k => H (xI k))), H. ring.
Qed.

(** In particular, a factor comes out. *)
Lemma dot_factor v s z w : (forall k, w k = s * z k) -> dot v w = s * dot v z.
Proof. intros H. rewrite (dot_linear v s 0 z z); [ring|]. intros k. rewrite H. ring. Qed.

(** * Operations *)

Definition single (k : positive) (a : bigQ) : vector := put k a Empty.

Fixpoint each (f : bigQ -> bigQ) (v : vector) : vector :=
  match v with Empty => Empty | Node l o r => Node (each f l) (option_map f o) (each f r) end.

Definition scaled (w : bigQ) : vector -> vector := each (mul w).

Fixpoint added (a b : vector) : vector :=
  match a, b with
  | Empty, v | v, Empty => v
  | Node l o r, Node l' o' r' =>
    Node (added l l') (match o, o' with Some x, Some y => Some (add x y) | None, v | v, None => v end) (added r r')
  end.

Fixpoint minimum (a b : vector) : vector :=
  match a, b with
  | Empty, v | v, Empty => each (lesser zero) v
  | Node l o r, Node l' o' r' =>
    Node (minimum l l') (match o, o' with None, None => None | _, _ => Some (lesser (or_zero o) (or_zero o')) end)
      (minimum r r')
  end.

Fixpoint without (s : keys) (v : vector) : vector :=
  match s, v with
  | Node l o r, Node l' o' r' => Node (without l l') (if o then None else o') (without r r')
  | _, _ => v
  end.

Fixpoint inner (a b : vector) : bigQ :=
  match a, b with
  | Node l o r, Node l' o' r' =>
    let rest := add (inner l l') (inner r r') in
    match o, o' with Some x, Some y => add rest (mul x y) | _, _ => rest end
  | _, _ => zero
  end.

Definition vector_of {T} (key : T -> positive) (value : T -> bigQ) (l : list T) : vector :=
  fold_right (fun a => added (single (key a) (value a))) Empty l.

Definition nonnegative : vector -> bool := every (at_most zero).
Definition vanishes : vector -> bool := every (same zero).

(** * Their meaning *)

(** One part is replaced. *)
Lemma part_put k j a v : part (put k a v) j = if Pos.eqb j k then a else part v j.
Proof. unfold part. rewrite get_put. now destruct (Pos.eqb j k). Qed.

(** A function that keeps 0 is applied to every part. *)
Lemma part_each (f : bigQ -> bigQ) (g : R -> R) : g 0 = 0 -> (forall a, real (f a) = g a) ->
  forall v k, real (part (each f v) k) = g (part v k).
Proof.
  intros H0 H. unfold part. induction v as [|l IHl o r IHr]; intros k; simpl; [now rewrite real_zero|].
  destruct k; auto. destruct o; simpl; [apply H | now rewrite real_zero].
Qed.

(** Absolute values, part by part. *)
Lemma part_magnitude v k : real (part (each magnitude v) k) = Rabs (part v k).
Proof. apply part_each; [apply Rabs_R0 | apply real_magnitude]. Qed.

(** Minima, part by part. *)
Lemma part_minimum a : forall b k, real (part (minimum a b) k) = Rmin (part a k) (part b k).
Proof.
  assert (M : Rmin 0 0 = 0) by (apply Rmin_left; lra).
  assert (E : forall v k, real (part (each (lesser zero) v) k) = Rmin (part Empty k) (part v k)).
  { intros v k. change (part Empty k) with zero. rewrite real_zero. apply (part_each _ (Rmin 0) M).
    intros x. now rewrite real_lesser, real_zero. }
  induction a as [|l IHl o r IHr]; intros b k; [apply E|].
  destruct b as [|l' o' r']; [rewrite Rmin_comm; apply (E (Node l o r))|].
  destruct k as [k|k|]; [exact (IHr r' k) | exact (IHl l' k) |]. unfold part; simpl.
  destruct o, o'; simpl; rewrite ?real_lesser, ?real_zero; auto.
Qed.

(** The listed parts become 0. *)
Lemma part_without s : forall v k, part (without s v) k = if has k s then zero else part v k.
Proof.
  induction s as [|l IHl o r IHr]; intros [|l' o' r'] k; try reflexivity; [now destruct (has _ _)|].
  destruct k as [k|k|]; [exact (IHr r' k) | exact (IHl l' k) | now destruct o].
Qed.

(** Parts at which [z] is 0 do not matter. *)
Lemma dot_without s v z : (forall k, has k s = true -> z k = 0) -> dot (without s v) z = dot v z.
Proof. intros H. apply dot_eq. intros k. rewrite part_without. destruct (has k s) eqn:E; [rewrite (H k E)|]; ring. Qed.

(** A vector with one part. *)
Lemma dot_single k : forall a z, dot (single k a) z = a * z k.
Proof. unfold single. induction k as [k IH|k IH|]; intros a z; simpl; rewrite ?IH, ?real_zero; ring. Qed.

(** Any way to multiply every part by [w]. *)
Lemma dot_each (f : bigQ -> bigQ) (w : R) v z : (forall a, real (f a) = w * a) -> dot (each f v) z = w * dot v z.
Proof.
  intros H. rewrite <- (dot_factor v w z (fun k => w * z k)) by reflexivity.
  apply dot_eq. intros k. rewrite (part_each f (Rmult w)); [ring | ring | exact H].
Qed.

(** Multiples and sums. *)
Lemma dot_scaled w v z : dot (scaled w v) z = w * dot v z.
Proof. exact (dot_each _ w v z (real_mul w)). Qed.
Lemma dot_added a : forall b z, dot (added a b) z = dot a z + dot b z.
Proof.
  induction a as [|l IHl o r IHr]; intros [|l' o' r'] z; simpl; try ring.
  rewrite IHl, IHr. destruct o, o'; simpl; rewrite ?real_add, ?real_zero; ring.
Qed.

(** A vector made from a list. *)
Lemma dot_vector_of {T} key value (l : list T) z :
  dot (vector_of key value l) z = sum (fun a => real (value a) * z (key a)) l.
Proof. induction l as [|a l IH]; simpl; [reflexivity|]. now rewrite dot_added, dot_single, IH. Qed.

(** The product of two sparse vectors. *)
Lemma real_inner a : forall b, real (inner a b) = dot a (fun k => part b k).
Proof.
  induction a as [|l IHl o r IHr]; intros b; [apply real_zero|]. destruct b as [|l' o' r'].
  - rewrite (dot_factor _ 0 (fun _ => 0)); [simpl inner | intros k; unfold part; simpl]; rewrite real_zero; ring.
  - specialize (IHl l'). specialize (IHr r'). unfold part in *; simpl.
    destruct o, o'; simpl; rewrite ?real_add, ?real_mul, ?real_zero, IHl, IHr; ring.
Qed.

(** A vector without a negative part has a product that is not negative. *)
Lemma nonnegative_dot v z : nonnegative v = true -> (forall k, 0 <= z k) -> 0 <= dot v z.
Proof.
  intros H Z. apply dot_nonnegative. intros k. apply Rmult_le_pos; [|apply Z].
  unfold part. destruct (get k v) eqn:E; simpl; [|rewrite real_zero; lra].
  apply (every_get _ _ H) in E. now read_tests.
Qed.

(** A vector that vanishes is 0 at every key. *)
Lemma vanishes_part v k : vanishes v = true -> real (part v k) = 0.
Proof.
  intros H. unfold part. destruct (get k v) eqn:E; simpl; [|apply real_zero].
  apply (every_get _ _ H) in E. now read_tests.
Qed.

(** The triangle inequality. *)
Lemma dot_abs v z : Rabs (dot v z) <= dot (each magnitude v) (fun k => Rabs (z k)).
Proof.
  unfold Rabs at 1. destruct (Rcase_abs _).
  - replace (- dot v z) with (-1 * dot v z) by ring.
    rewrite <- (dot_factor v (-1) z (fun k => -1 * z k)) by reflexivity.
    apply dot_le. intros k. rewrite part_magnitude, <- Rabs_mult, <- Rabs_Ropp.
    eapply Rle_trans; [|apply Rle_abs]. lra.
  - apply dot_le. intros k. rewrite part_magnitude, <- Rabs_mult. apply Rle_abs.
Qed.

Global Hint Rewrite dot_single dot_scaled dot_added : meaning.
Global Opaque single scaled.
