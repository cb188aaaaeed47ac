(** Lines: linear forms whose coefficients are intervals plus multiples of parameters.

    At the parameters [p] and the vector [z], a line takes every value within [spread] of its [centre]:

        centre = mids.z + sum over k of p_k * tilts_k.z        spread = radii.|z| *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Tables Vectors.
Import ListNotations.
Open Scope R_scope.

Record line := Line { mids : vector; radii : vector; tilts : list (parameter * vector) }.

Definition tilted (p : parameter -> R) (l : list (parameter * vector)) (z : positive -> R) : R :=
  sum (fun kv => p (fst kv) * dot (snd kv) z) l.
Definition centre p (L : line) z : R := dot (mids L) z + tilted p (tilts L) z.
Definition spread (L : line) (z : positive -> R) : R := dot (radii L) (fun k => Rabs (z k)).
Definition takes p (L : line) z (v : R) : Prop := Rabs (v - centre p L z) <= spread L z.

(** * Building lines *)

Definition plain (v : vector) : line := Line v Empty [].
Definition tilting (k : parameter) (v : vector) : line := Line Empty Empty [(k, v)].

(** Slopes of one parameter are merged, so that they can cancel. *)
Fixpoint add_tilt (kv : parameter * vector) (l : list (parameter * vector)) :=
  match l with
  | [] => [kv]
  | (k, v) :: rest => if Pos.eqb (fst kv) k then (k, added (snd kv) v) :: rest else (k, v) :: add_tilt kv rest
  end.

Definition joined (L M : line) : line :=
  Line (added (mids L) (mids M)) (added (radii L) (radii M)) (fold_right add_tilt (tilts M) (tilts L)).

Definition times (w : bigQ) (L : line) : line :=
  Line (scaled w (mids L)) (scaled (magnitude w) (radii L)) (map (fun kv => (fst kv, scaled w (snd kv))) (tilts L)).

(** The entry [e], with its interval scaled by [f], as the coefficient of the key [k]. *)
Definition entry_line (f : bigQ) (k : positive) (e : entry) : line :=
  let i := base e in
  let sloped := fold_right (fun ks => add_tilt (fst ks, single k (snd ks))) [] (slopes e) in
  if same (lo i) (hi i) then Line (single k (lo i)) Empty sloped
  else Line (single k (midpoint i)) (single k (radius f i)) sloped.

Definition line_of (f : bigQ) (key : variable -> positive) (l : list term) : line :=
  fold_right (fun t => joined (entry_line f (key (var t)) (coefficient t))) (plain Empty) l.

(** Merging slopes adds them. *)
Lemma tilted_add p kv l z : tilted p (add_tilt kv l) z = p (fst kv) * dot (snd kv) z + tilted p l z.
Proof.
  unfold tilted. induction l as [|[k v] l IH]; simpl; [ring|].
  destruct (Pos.eqb_spec (fst kv) k) as [->|_]; simpl; rewrite ?dot_added, ?IH; ring.
Qed.

(** A line without intervals takes its own value. *)
Lemma takes_plain p v z w : w = dot v z -> takes p (plain v) z w.
Proof. intros ->. apply abs_between. unfold centre, spread; simpl. lra. Qed.
Lemma takes_tilting p k v z w : w = p k * dot v z -> takes p (tilting k v) z w.
Proof. intros ->. apply abs_between. unfold centre, spread; simpl. lra. Qed.

(** A sum of lines takes the sum of values. *)
Lemma takes_joined p L M z u v w : takes p L z u -> takes p M z v -> w = u + v -> takes p (joined L M) z w.
Proof.
  assert (T : tilted p (fold_right add_tilt (tilts M) (tilts L)) z = tilted p (tilts L) z + tilted p (tilts M) z).
  { induction (tilts L) as [|kv l IH]; simpl; [ring|]. rewrite tilted_add, IH. ring. }
  unfold takes, centre, spread; cbn [joined mids radii tilts]. rewrite !abs_between, !dot_added, T. lra.
Qed.

(** A multiple of a line takes that multiple. *)
Lemma takes_times p w L z v : takes p L z v -> takes p (times w L) z (w * v).
Proof.
  assert (C : centre p (times w L) z = w * centre p L z).
  { unfold centre, tilted; simpl. rewrite dot_scaled, Rmult_plus_distr_l. f_equal.
    induction (tilts L) as [|kv l IH]; simpl; [ring|]. rewrite dot_scaled, IH. ring. }
  unfold takes, spread. intros H. rewrite C, <- Rmult_minus_distr_l, Rabs_mult. simpl.
  rewrite dot_scaled, real_magnitude. apply Rmult_le_compat_l; [apply Rabs_pos | exact H].
Qed.

(** A line is homogeneous in the vector. *)
Lemma takes_multiple p L s z z' v : 0 <= s -> (forall k, z' k = s * z k) -> takes p L z v -> takes p L z' (s * v).
Proof.
  intros S Z H. assert (C : centre p L z' = s * centre p L z).
  { unfold centre, tilted. rewrite (dot_factor _ s z z' Z), Rmult_plus_distr_l. f_equal.
    induction (tilts L) as [|kv l IH]; simpl; [ring|]. rewrite (dot_factor _ s z z' Z), IH. ring. }
  unfold takes, spread. rewrite C, <- Rmult_minus_distr_l, Rabs_mult, (Rabs_pos_eq s S).
  rewrite (dot_factor _ s (fun k => Rabs (z k))); [now apply Rmult_le_compat_l|].
  intros k. now rewrite Z, Rabs_mult, (Rabs_pos_eq s S).
Qed.

(** The line of an entry takes the value that any coefficient in the entry gives. *)
Lemma takes_entry p (f : bigQ) k e z a :
  within_scaled f (a - shift p e) (base e) -> takes p (entry_line f k e) z (a * z k).
Proof.
  intros H. unfold entry_line. set (sloped := fold_right _ _ _).
  assert (T : tilted p sloped z = shift p e * z k).
  { unfold sloped, shift. induction (slopes e) as [|[j s] l IH]; simpl; [ring|].
    rewrite tilted_add, IH. simpl. rewrite dot_single. ring. }
  unfold takes, centre, spread. destruct (same _ _) eqn:E; cbn [mids radii tilts dot]; rewrite T, !dot_single.
  - read_tests. unfold within_scaled in H. rewrite <- E in H. apply abs_between in H.
    replace a with (lo (base e) + shift p e) by lra. apply abs_between. lra.
  - apply within_scaled_iff in H.
    replace (a * z k - _) with ((a - shift p e - midpoint (base e)) * z k) by ring.
    rewrite Rabs_mult. apply Rmult_le_compat_r; [apply Rabs_pos | exact H].
Qed.

(** The line of some terms takes their value in any realisation. *)
Lemma takes_terms p (f : bigQ) key l (a : term -> R) z x :
  (forall t, In t l -> within_scaled f (a t - shift p (coefficient t)) (base (coefficient t))) ->
  (forall j, z (key j) = x j) -> takes p (line_of f key l) z (linear a l x).
Proof.
  intros H Z. induction l as [|t l IH]; [now apply takes_plain|].
  eapply takes_joined; [apply takes_entry, H; now left | apply IH; auto with datatypes | now rewrite Z].
Qed.

(** * Boxes of parameters *)

Definition box := parameter -> interval.
Definition in_box (B : box) (p : parameter -> R) : Prop := forall k, within (p k) (B k).

(** Each slope times its parameter becomes the interval of its values in the box. *)
Definition loosened (B : box) (L : line) : vector * vector :=
  fold_right (fun kv mr => (added (scaled (midpoint (B (fst kv))) (snd kv)) (fst mr),
                            added (scaled (radius one (B (fst kv))) (each magnitude (snd kv))) (snd mr)))
    (mids L, radii L) (tilts L).

(** Loosening keeps every value. *)
Lemma takes_loosened B p L z : in_box B p -> forall v, takes p L z v ->
  Rabs (v - dot (fst (loosened B L)) z) <= dot (snd (loosened B L)) (fun k => Rabs (z k)).
Proof.
  intros Hp. unfold takes, centre, spread, loosened, tilted.
  induction (tilts L) as [|[k s] l IH]; simpl; intros v H; [now rewrite Rplus_0_r in H|].
  specialize (IH (v - p k * dot s z)). rewrite !dot_added, !dot_scaled.
  assert (M : Rabs ((p k - midpoint (B k)) * dot s z)
              <= radius one (B k) * dot (each magnitude s) (fun k => Rabs (z k))).
  { rewrite Rabs_mult. apply Rmult_le_compat; try apply Rabs_pos; [|apply dot_abs].
    apply within_scaled_iff, within_unscaled, Hp. }
  rewrite !abs_between in *. lra.
Qed.

(** The greatest value of a line in a box, at the vector [n] whose absolute values are [m]. *)
Definition greatest (B : box) (L : line) (n m : vector) : bigQ :=
  add (add (inner (mids L) n) (inner (radii L) m))
      (total (fun kv => let s := inner (snd kv) n in greater (mul (lo (B (fst kv))) s) (mul (hi (B (fst kv))) s))
        (tilts L)).

(** No value is greater. *)
Lemma takes_at_most_greatest B p L n v :
  in_box B p -> takes p L (fun k => part n k) v -> v <= greatest B L n (each magnitude n).
Proof.
  intros Hp H. unfold greatest. set (moved := total _ _).
  assert (T : tilted p (tilts L) (fun k => part n k) <= moved).
  { unfold moved, tilted. induction (tilts L) as [|[k s] l IH]; simpl; [rewrite real_zero; lra|].
    rewrite real_add, real_greater, !real_mul, real_inner. apply Rplus_le_compat; [|exact IH].
    destruct (Hp k). apply Rmax_Rle. destruct (Rle_dec 0 (dot s (fun k => part n k))); [right|left]; nra. }
  rewrite !real_add, !real_inner. apply abs_between in H. unfold centre, spread in H.
  rewrite (dot_eq (radii L) (radii L) _ (fun k => Rabs (part n k))); [lra|]. intros k. now rewrite part_magnitude.
Qed.
