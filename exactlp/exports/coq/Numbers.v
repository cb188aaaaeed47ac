(** Arithmetic on fractions, and what each operation means for real numbers. *)

From Coq Require Import Reals Qreals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions.
Import ListNotations.
Open Scope R_scope.

(** Or the tactic would leave a file in the reader's folder. *)
Global Unset Nra Cache.

(** * Operations *)

Definition zero : bigQ := BigQ.zero.
Definition one : bigQ := BigQ.one.
Definition half : bigQ := (1 # 2)%bigQ.

(** A sum over the least common denominator. Numerators can be very long, so they never enter a gcd. *)
Definition add (x y : bigQ) : bigQ :=
  match x, y with
  | BigQ.Qq n d, BigQ.Qq n' d' =>
    if (BigN.eqb d BigN.zero || BigN.eqb d' BigN.zero)%bool then BigQ.add x y
    else if BigN.eqb d d' then BigQ.Qq (BigZ.add n n') d
    else let ratio := BigQ.red (BigQ.Qq (BigZ.Pos d) d') in
         BigQ.mul (BigQ.add (BigQ.Qz n) (BigQ.mul (BigQ.Qz n') ratio)) (BigQ.Qq BigZ.one d)
  | _, _ => BigQ.add x y
  end.

Definition mul : bigQ -> bigQ -> bigQ := BigQ.mul.
Definition opp : bigQ -> bigQ := BigQ.opp.
Definition inv : bigQ -> bigQ := BigQ.inv.
Definition at_most (x y : bigQ) : bool := match BigQ.compare x y with Gt => false | _ => true end.
Definition below (x y : bigQ) : bool := negb (at_most y x).
Definition same (x y : bigQ) : bool := BigQ.eq_bool x y.
Definition lesser (x y : bigQ) : bigQ := if at_most x y then x else y.
Definition greater (x y : bigQ) : bigQ := if at_most x y then y else x.
Definition magnitude (x : bigQ) : bigQ := if at_most zero x then x else opp x.

Definition short (d : bigN) : bool := BigN.ltb d 1329227995784915872903807060280344576%bigN.  (* 2^120 *)

(** Lowest terms, where that is cheap. *)
Definition tidy (x : bigQ) : bigQ := match x with BigQ.Qq _ d => if short d then BigQ.red x else x | _ => x end.

(** * Their meaning *)

(** An integer. *)
Lemma real_integer n : real (BigQ.Qz n) = IZR (BigZ.to_Z n).
Proof. unfold real, Q2R; simpl. field. Qed.

(** A fraction whose denominator is not 0. *)
Lemma real_fraction n d : BigN.eqb d BigN.zero = false ->
  IZR (BigN.to_Z d) <> 0 /\ real (BigQ.Qq n d) = IZR (BigZ.to_Z n) / IZR (BigN.to_Z d).
Proof.
  intros H. unfold real, BigQ.to_Q. rewrite H. rewrite BigN.spec_eqb, BigN.spec_0 in H. apply Z.eqb_neq in H.
  split; [now apply not_0_IZR|]. unfold Q2R; cbn [Qnum Qden].
  rewrite Z2Pos.id; [reflexivity|]. apply Z.le_neq. split; [apply BigN.spec_pos | congruence].
Qed.

(** The constants. *)
Lemma real_zero : real zero = 0.
Proof. change (Q2R (0 # 1) = 0). unfold Q2R; simpl; lra. Qed.
Lemma real_one : real one = 1.
Proof. change (Q2R (1 # 1) = 1). unfold Q2R; simpl; lra. Qed.
Lemma real_half : real half = / 2.
Proof. change (Q2R (1 # 2) = / 2). unfold Q2R; simpl; lra. Qed.

(** The library's operations. *)
Lemma real_plain_add x y : real (BigQ.add x y) = x + y.
Proof. unfold real. rewrite <- Q2R_plus. apply Qeq_eqR, BigQ.spec_add. Qed.
Lemma real_mul x y : real (mul x y) = x * y.
Proof. unfold real. rewrite <- Q2R_mult. apply Qeq_eqR, BigQ.spec_mul. Qed.
Lemma real_opp x : real (opp x) = - x.
Proof. unfold real. rewrite <- Q2R_opp. apply Qeq_eqR, BigQ.spec_opp. Qed.
Lemma real_red x : real (BigQ.red x) = x.
Proof. apply Qeq_eqR, BigQ.spec_red. Qed.
Lemma real_inv x : real x <> 0 -> real (inv x) = / x.
Proof.
  unfold real. intros H. rewrite <- Q2R_inv; [apply Qeq_eqR, BigQ.spec_inv|].
  intros E. apply H. rewrite (Qeq_eqR _ _ E). apply RMicromega.Q2R_0.
Qed.

(** Our own sum is the sum. *)
Lemma real_add x y : real (add x y) = x + y.
Proof.
  destruct x as [n|n d], y as [n'|n' d']; try apply real_plain_add. unfold add.
  destruct (BigN.eqb d BigN.zero) eqn:D; [apply real_plain_add|].
  destruct (BigN.eqb d' BigN.zero) eqn:D'; [apply real_plain_add|]. cbn [orb].
  destruct (real_fraction n d D) as [N ->], (real_fraction n' d' D') as [N' ->].
  destruct (BigN.eqb d d') eqn:E.
  - rewrite BigN.spec_eqb in E. apply Z.eqb_eq in E.
    rewrite (proj2 (real_fraction _ d D)), BigZ.spec_add, plus_IZR, E. now field.
  - rewrite real_mul, real_plain_add, real_mul, real_red, !real_integer.
    rewrite (proj2 (real_fraction _ d D)), (proj2 (real_fraction _ d' D')), BigZ.spec_1.
    cbn [BigZ.to_Z]. now field.
Qed.

(** Comparisons decide the order of the reals. *)
Lemma at_most_spec (x y : bigQ) : BoolSpec (x <= y) (y < x) (at_most x y).
Proof.
  unfold at_most, real. rewrite BigQ.spec_compare.
  destruct (Qcompare_spec (BigQ.to_Q x) (BigQ.to_Q y)); constructor; auto using Req_le, Rlt_le, Qeq_eqR, Qlt_Rlt.
Qed.
Lemma at_most_true x y : at_most x y = true -> x <= y.
Proof. now destruct (at_most_spec x y). Qed.
Lemma below_true x y : below x y = true -> x < y.
Proof. unfold below. now destruct (at_most_spec y x). Qed.
Lemma same_true x y : same x y = true -> real x = y.
Proof. unfold same. rewrite BigQ.spec_eq_bool. intros H. now apply Qeq_eqR, Qeq_bool_eq. Qed.

(** Minimum, maximum and absolute value. *)
Lemma real_lesser x y : real (lesser x y) = Rmin x y.
Proof. unfold lesser, Rmin. destruct (at_most_spec x y), (Rle_dec x y); lra. Qed.
Lemma real_greater x y : real (greater x y) = Rmax x y.
Proof. unfold greater, Rmax. destruct (at_most_spec x y), (Rle_dec x y); lra. Qed.
Lemma real_magnitude x : real (magnitude x) = Rabs x.
Proof.
  unfold magnitude, Rabs.
  destruct (at_most_spec zero x) as [H|H], (Rcase_abs x); rewrite real_zero in H; rewrite ?real_opp; lra.
Qed.

(** Tidying keeps the value. *)
Lemma real_tidy x : real (tidy x) = x.
Proof. destruct x as [n|n d]; unfold tidy; [|destruct (short d)]; auto using real_red. Qed.

Global Opaque real zero one half add mul opp inv at_most below same lesser greater magnitude tidy.
Global Hint Rewrite real_zero real_one real_half real_add real_mul real_opp real_lesser real_greater real_magnitude
  real_tidy : meaning.

(** Splits the conjunctions among the hypotheses, and restates each comparison as one of real numbers. *)
Ltac read_tests :=
  repeat match goal with
  | H : (_ && _)%bool = true |- _ => apply andb_prop in H; destruct H
  | H : at_most _ _ = true |- _ => apply at_most_true in H; autorewrite with meaning in H
  | H : below _ _ = true |- _ => apply below_true in H; autorewrite with meaning in H
  | H : same _ _ = true |- _ => apply same_true in H; autorewrite with meaning in H
  end.

(** * Sums and intervals *)

Definition total {T} (f : T -> bigQ) (l : list T) : bigQ := fold_right (fun a rest => add (f a) rest) zero l.

(** A sum of fractions is the sum of their values. *)
Lemma real_total {T} (f : T -> bigQ) (g : T -> R) l : (forall a, real (f a) = g a) -> real (total f l) = sum g l.
Proof. intros H. induction l as [|a l IH]; simpl; [apply real_zero | now rewrite real_add, H, IH]. Qed.

(** Sums agree where their terms do. *)
Lemma sum_ext {T} (f g : T -> R) l : (forall a, In a l -> f a = g a) -> sum f l = sum g l.
Proof. induction l as [|a l IH]; simpl; intros H; [reflexivity|]. rewrite H, IH; auto. Qed.

(** A bound on an absolute value is two bounds. *)
Lemma abs_between a r : Rabs a <= r <-> - r <= a <= r.
Proof. unfold Rabs. destruct (Rcase_abs a); lra. Qed.

Definition midpoint (i : interval) : bigQ := tidy (mul (add (lo i) (hi i)) half).
Definition radius (f : bigQ) (i : interval) : bigQ := tidy (mul f (mul (add (hi i) (opp (lo i))) half)).

(** A scaled interval, by its midpoint and radius. *)
Lemma within_scaled_iff (f : bigQ) a i : within_scaled f a i <-> Rabs (a - midpoint i) <= radius f i.
Proof. unfold midpoint, radius. autorewrite with meaning. reflexivity. Qed.

(** The factor 1 changes nothing. *)
Lemma within_unscaled a i : within_scaled one a i <-> within a i.
Proof. unfold within_scaled, within. rewrite abs_between, real_one. lra. Qed.
