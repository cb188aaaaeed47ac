(** The claims [optimal], [infeasible] and [unbounded], about problems without intervals. *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Tables Vectors Steps Sides Points Values.
Import ListNotations.
Open Scope R_scope.

(** * Every entry is one number *)

Definition is_certain (e : entry) : bool :=
  same (lo (base e)) (hi (base e)) && forallb (fun ks => same zero (snd ks)) (slopes e).
Definition certain_terms : list term -> bool := forallb (fun t => is_certain (coefficient t)).
Definition certain_end (e : row_end) : bool :=
  match e with Absent => true | Free => false | Given e => is_certain e end.
Definition has_certain_rows (P : problem) : bool :=
  forallb (fun r => certain_terms (terms r) && (certain_end (lower r) && certain_end (upper r))) (rows P).
Definition is_ordinary (P : problem) : bool :=
  has_certain_rows P && certain_terms (costs P) && match ranges P with [] => true | _ => false end.

(** The tests are right. *)
Lemma is_certain_sound e : is_certain e = true -> certain e.
Proof.
  intros [S%same_true N]%andb_prop. split; [exact S|]. intros p. unfold shift.
  induction (slopes e) as [|[k s] l IH]; simpl in *; [reflexivity|]. read_tests. rewrite IH by assumption. nra.
Qed.
Lemma certain_rows_sound P : has_certain_rows P = true -> certain_rows P.
Proof.
  intros H r I. apply (proj1 (forallb_forall _ _) H) in I as [T [L U]%andb_prop]%andb_prop. split.
  - intros t It. apply is_certain_sound, (proj1 (forallb_forall _ _) T t It).
  - intros d. assert (E : certain_end (end_of r d) = true) by now destruct d.
    destruct (end_of r d); auto using is_certain_sound. discriminate.
Qed.
Lemma ordinary_sound P : is_ordinary P = true -> ordinary P.
Proof.
  intros [[H C]%andb_prop _]%andb_prop. split; [now apply certain_rows_sound|].
  intros t I. apply is_certain_sound, (proj1 (forallb_forall _ _) C t I).
Qed.

(** * Feasible points *)

Definition stated_c (t : term) : bigQ := lo (base (coefficient t)).
Definition stated_A (_ : row) : term -> bigQ := stated_c.
Definition stated_b (s : side) : bigQ :=
  mul (sign (snd s)) match limit_of s with Given e => lo (base e) | _ => zero end.

Definition check_satisfies (P : problem) (x : stated_point) : bool :=
  let X := prepare x in proper x && forallb (fun s => at_most (value_at stated_A s X) (stated_b s)) (sides_of P).

(** The computed right-hand side is the stated one. *)
Lemma real_stated_b s : real (stated_b s) = chosen_b stated_end s.
Proof.
  unfold stated_b, chosen_b, stated_end. rewrite real_mul. f_equal.
  destruct s as [[r|v] d]; simpl; [destruct (end_of r d) | destruct (bound_of v d)]; auto using real_zero.
Qed.

(** A point that passes the test is feasible. *)
Lemma satisfies_sound P x : check_satisfies P x = true -> proper x = true /\ satisfies P x.
Proof.
  intros [X H]%andb_prop. split; [exact X|]. apply feasible_iff. intros s I.
  apply (proj1 (forallb_forall _ _) H), at_most_true in I. now rewrite real_stated_b, (real_value_at _ _ _ X) in I.
Qed.

(** * Bounds from weights *)

Record side_weights := Weights { on_sides : weights; weights_over : bigQ }.

(** [w] times the side's value less its right-hand side. *)
Definition excess_vector (w : bigQ) (s : side) : vector :=
  added (scaled (mul w (sign (snd s))) (owner_vector stated_A (fst s))) (single scale (opp (mul w (stated_b s)))).

Definition weighted_side (sides : table side) (key : positive) (w : bigQ) : option vector :=
  if at_most zero w then option_map (excess_vector w) (get key sides) else None.

(** A bound takes the weight that cancels its variable, if that weight is positive. *)
Definition settle (s : side) (g : vector) : vector :=
  match fst s with
  | OfColumn v => let w := opp (mul (sign (snd s)) (part g (move (column_var v)))) in
                  if at_most w zero then g else added (excess_vector w s) g
  | OfRow _ => g
  end.

Definition crossed (v : column) : bool := match floor v, ceiling v with Some l, Some u => below u l | _, _ => false end.

(** Whether the weights bound [target] from below, and [enough] accepts that bound times their divisor. *)
Definition check_bound (P : problem) (target : vector) (W : side_weights) (enough : bigQ -> bool) : bool :=
  let sides := sides_of P in
  let by_key := table_of (map (fun s => (side_key s, s)) sides) in
  match accumulate (weighted_side by_key) (on_sides W) (scaled (weights_over W) target) with
  | Some g => let g := fold_right settle g sides in
              below zero (weights_over W)
              && (existsb crossed (columns P) || vanishes (put scale zero g) && enough (part g scale))
  | None => false
  end.

(** A point, with 1 at the key [scale]. *)
Definition lifted (y : point) (k : positive) : R := match k with xO j => y j | _ => 1 end.

(** Weak duality. *)
Theorem bound_sound P target W enough y : check_bound P target W enough = true -> satisfies P y ->
  0 < weights_over W /\ exists q, enough q = true /\ q <= weights_over W * dot target (lifted y).
Proof.
  unfold check_bound. intros H Y. destruct (accumulate _ _ _) as [g|] eqn:G; [|discriminate].
  apply andb_prop in H as [O%below_true H]. rewrite real_zero in O. split; [exact O|].
  apply orb_prop in H as [(v & I & C)%existsb_exists | [V E]%andb_prop].
  { unfold crossed in C. destruct (floor v) as [l|] eqn:L, (ceiling v) as [u|] eqn:U; try discriminate. read_tests.
    pose proof (proj2 Y v Lower l I L). pose proof (proj2 Y v Upper u I U). simpl in *. lra. }
  assert (holds : forall (w : bigQ) s, 0 <= w -> In s (sides_of P) -> dot (excess_vector w s) (lifted y) <= 0).
  { intros w s N I. apply (proj1 (feasible_iff _ _ _ _) Y) in I. unfold excess_vector. autorewrite with meaning.
    rewrite real_stated_b, (dot_owner _ _ _ y) by reflexivity. unfold value_of in I.
    change (fun r t => real (stated_A r t)) with (fun _ : row => stated). simpl lifted. nra. }
  eexists. split; [exact E|]. set (g' := fold_right _ _ _) in *.
  apply Rle_trans with (dot g' (lifted y)); [|apply Rle_trans with (dot g (lifted y))].
  - apply Req_le. transitivity (dot (put scale (part g' scale) Empty) (lifted y)); [simpl; ring|].
    apply dot_eq. intros k. apply (vanishes_part _ k) in V. rewrite part_put in *.
    destruct (Pos.eqb_spec k scale) as [K|_]; [now rewrite K|]. rewrite V. unfold part; simpl. now rewrite real_zero.
  - unfold g'. clear - holds. induction (sides_of P) as [|s l IH]; simpl; [lra|].
    apply Rle_trans with (dot (fold_right settle g l) (lifted y)); [|auto with datatypes].
    unfold settle at 1. destruct (fst s); [lra|]. cbv zeta. set (w := opp _).
    destruct (at_most_spec w zero) as [|N]; [lra|]. rewrite real_zero in N. rewrite dot_added.
    specialize (holds w s (Rlt_le _ _ N) (or_introl eq_refl)). lra.
  - rewrite <- dot_scaled. revert G. apply accumulate_sound. unfold weighted_side. intros k w a.
    destruct (at_most zero w) eqn:N; [|discriminate]. destruct (get k _) as [s|] eqn:S; [|discriminate]. intros [= <-].
    apply get_table_of, in_map_iff in S as (s' & [= _ ->] & I). read_tests. now apply holds.
Qed.

(** * The three claims *)

Definition check_optimal (P : problem) (x : stated_point) (value : bigQ) (W : side_weights) : bool :=
  let least := mul (sigma P) (add value (opp (constant P))) in
  is_ordinary P && check_satisfies P x && same (price_at P stated_c (prepare x)) least &&
  check_bound P (scaled (sigma P) (terms_vector stated_c (costs P))) W (at_most (mul (weights_over W) least)).

Definition check_infeasible (P : problem) (W : side_weights) : bool :=
  is_ordinary P && check_bound P Empty W (below zero).

Definition check_unbounded (P : problem) (x d : stated_point) : bool :=
  is_ordinary P && check_satisfies P x && is_ray P stated_c stated_A d.

(** A feasible point that meets a bound from weights is optimal. *)
Theorem optimal_sound P x value W : check_optimal P x value W = true -> optimal P x value.
Proof.
  intros [[[O%ordinary_sound [X F]%satisfies_sound]%andb_prop V]%andb_prop H]%andb_prop.
  read_tests. rewrite (real_price_at _ _ _ X) in V. change (fun t => real (stated_c t)) with stated in V.
  split; [exact O | split; [split; [exact F|]|]].
  - intros y Y. destruct (bound_sound _ _ _ _ y H Y) as (N & q & E & Q). read_tests.
    rewrite dot_scaled, (dot_terms _ _ _ y) in Q by reflexivity. change (q <= weights_over W * price P stated y) in Q.
    rewrite loss_price. rewrite <- V in E. nra.
  - unfold objective. unfold price, sigma in V. destruct (sense P); autorewrite with meaning in V; lra.
Qed.

(** No point is feasible where 0 has a positive lower bound. *)
Theorem infeasible_sound P W : check_infeasible P W = true -> infeasible P.
Proof.
  intros [O%ordinary_sound H]%andb_prop. split; [exact O|]. intros y Y.
  destruct (bound_sound _ _ _ _ y H Y) as (_ & q & E & Q). read_tests. simpl in Q. lra.
Qed.

(** A feasible point and a ray make the objective unbounded. *)
Theorem unbounded_sound P x d : check_unbounded P x d = true -> unbounded P.
Proof.
  intros [[O%ordinary_sound [_ F]%satisfies_sound]%andb_prop D]%andb_prop. split; [exact O|].
  exists x. split; [exact F|]. intros gain. exact (ray_sound _ _ _ _ D _ _ gain F).
Qed.
