(** The claim [regret]: a rival gives its lower end, and the system of regret its upper end. *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Tables Vectors Lines Steps Systems Boxes Sides
  Points Robust Values Witnesses.
Import ListNotations.
Open Scope R_scope.

(** * The lower end *)

Definition tightest_at (W : data) A (X : prepared) (s : side) : bigQ :=
  match limit_of s with Given e => greater (least_b_at W (snd s) e) (value_at A s X) | _ => value_at A s X end.

Definition check_regret_at_least (P : problem) (x : stated_point) (l : bigQ) (W : data) (y : stated_point) : bool :=
  let '(X, Y, A) := (prepare x, prepare y, data_A W) in
  check_data one P W && proper x && proper y &&
  same (add (price_at P (data_c W) X) (opp (price_at P (data_c W) Y))) l &&
  forallb (fun s => at_most (value_at A s Y) (tightest_at W A X s)) (sides_of P).

Definition check_all_unbounded (P : problem) (W : data) (d : stated_point) : bool :=
  check_data one P W && is_ray P (data_c W) (data_A W) d.
Definition check_regret_unbounded (P : problem) (_ : stated_point) := check_all_unbounded P.

(** The regret is at least what one rival gains under one realisation. *)
Theorem regret_at_least_sound P x l W y : check_regret_at_least P x l W y = true -> regret_at_least P x l.
Proof.
  intros [[[[H%data_sound%realisation_unscaled X]%andb_prop Y]%andb_prop L]%andb_prop S]%andb_prop.
  do 3 eexists. split; [exact H|]. intros b Hb F. exists y. split.
  - apply (rival_feasible _ _ _ _ _ _ Hb F). intros s I. apply (proj1 (forallb_forall _ _) S), at_most_true in I.
    unfold tightest_at, tightest in *.
    destruct (limit_of s); now rewrite ?real_greater, ?real_least_b, !real_value_at in I.
  - read_tests. rewrite !real_price_at in L by assumption. rewrite loss_price. lra.
Qed.

(** A ray leaves the regret of every point without a limit. *)
Lemma ray_regret P W d : check_all_unbounded P W d = true -> forall x, regret_unbounded P x.
Proof.
  intros [H%data_sound%realisation_unscaled D]%andb_prop x l. do 3 eexists. split; [exact H|].
  intros b _. now apply (ray_sound _ _ _ _ D).
Qed.

(** In particular that of the stated point. *)
Theorem regret_unbounded_sound P x W d : check_regret_unbounded P x W d = true -> regret_unbounded P x.
Proof. intros H. exact (ray_regret _ _ _ H x). Qed.

(** * The system of regret *)

(** The keys of its further variables and rows. *)
Definition rival_var (j : variable) : positive := j~0~1.
Definition choice_var (key : positive) : positive := key~0~1~1.
Definition gain_row : positive := 1.
Definition link_row (j : variable) : positive := j~0~1.
Definition room_row (key : positive) : positive := key~0~0~0~1~1.
Definition limit_row (key : positive) : positive := key~1~0~0~1~1.
Definition stay_row (key : positive) : positive := key~0~1~0~1~1.

Definition at_most_zero (key : positive) (L : line) : constraint := Constraint key (Signs false true) L.

Definition rival_signs (v : column) : signs :=
  Signs match floor v with Some q => at_most zero q | None => false end
        match ceiling v with Some q => at_most q zero | None => false end.

Definition link_of (X : prepared) (v : column) : constraint :=
  let j := column_var v in
  let at_point := applied (single (move j) one) X in
  Constraint (link_row j) (Signs true true)
    (plain (added (single (rival_var j) one) (added (single (move j) (opp one)) (single scale (opp at_point))))).

Definition is_uncertain (L : line) : bool :=
  negb (vanishes (radii L) && forallb (fun kv => vanishes (snd kv)) (tilts L)).

(** The variables and the rows that one side adds. *)
Definition side_parts (B : box) (X : prepared) (s : side) : list (positive * signs) * list constraint :=
  match limit_of s with
  | Given e =>
    let room := room_at one B X s e in
    if at_most room zero then ([], []) else
    let key := side_key s in
    let moved := side_line one move s in
    let roomy := at_most_zero (room_row key) (joined moved (plain (single scale (opp room)))) in
    let limit := excess_line one rival_var s e (strictest (snd s) e) in
    if negb (is_uncertain limit) then ([], [roomy])
    else if at_most (highest B (excess_line one move s e (strictest (snd s) e)) X) zero
    then ([], [roomy; at_most_zero (limit_row key) limit])
    else ([(choice_var key, Signs false false)],
          [roomy; at_most_zero (limit_row key) (joined limit (entry_line one (choice_var key) (between zero one)));
           at_most_zero (stay_row key) (joined moved (entry_line one (choice_var key) (between (opp one) zero)))])
  | _ => ([], [])
  end.

Definition regret_system (P : problem) (X : prepared) (u : bigQ) (B : box) : system :=
  let S := moves one P X B in
  let parts := map (side_parts B X) (sides_of P) in
  let net := joined (cost S) (plain (single scale u)) in
  System ((scale, Signs true false) :: unknowns S ++
          map (fun v => (rival_var (column_var v), rival_signs v)) (columns P) ++ flat_map fst parts)
         (at_most_zero gain_row net :: constraints S ++ map (link_of X) (columns P) ++ flat_map snd parts)
         net.

Definition check_regret_at_most (P : problem) (x : stated_point) (u : bigQ) (steps : list box_step) : bool :=
  check_met one P x && (at_most zero u && distinct (map side_key (sides_of P))) &&
  check_boxes (regret_system P (prepare x) u) (scaled_box one P) steps.

(** * The upper end *)

(** The value [w] of a side's choice suits a rival whose excess over the least [b] is [over_limit], and over
    [x] is [moved]. *)
Definition suits (over_limit moved w : R) : Prop :=
  exists a a', 0 <= a <= 1 /\ -1 <= a' <= 0 /\ over_limit + a * w <= 0 /\ moved + a' * w <= 0.

(** Either way to respect a side has such a value. *)
Lemma choice_exists over_limit moved : over_limit <= 0 \/ moved <= 0 -> exists w, suits over_limit moved w.
Proof. intros [H|H]; [exists moved, 0, (-1) | exists (- over_limit), 1, 0]; lra. Qed.

(** A row with the upper end 0 is kept by a value that is not positive. *)
Lemma kept_at_most_zero p z key L v : takes p L z v -> v <= 0 -> kept p z (at_most_zero key L).
Proof. intros T V. exists v. split; [exact T | now split]. Qed.

(** An interval takes any of its numbers as a coefficient. *)
Lemma takes_between p key (l h : bigQ) z a : l <= a <= h -> takes p (entry_line one key (between l h)) z (a * z key).
Proof. intros H. apply takes_entry, within_unscaled. unfold within, shift; simpl. lra. Qed.

Section Rival.
Context {P : problem} {p : parameter -> R} {c : term -> R} {A : row -> term -> R}.
Context {B : box} {x : stated_point} {y : point}.
Hypotheses (realised : realisation (within_scaled one) P p c A) (boxed : in_box B p)
  (positive_divisor : proper x = true).
Hypothesis rivals : rival P p A x y.

Definition suits_side (s : side) (w : R) : Prop :=
  forall e, limit_of s = Given e -> suits (value_of A s y - least_b p (snd s) e) (value_of A s y - value_of A s x) w.

(** A rival is below the least [b] or below the point. *)
Lemma rival_cases s e : In s (sides_of P) -> limit_of s = Given e ->
  value_of A s y <= least_b p (snd s) e \/ value_of A s y <= value_of A s x.
Proof. intros I E. apply Rmax_Rle. apply rivals in I. unfold tightest in I. now rewrite E in I. Qed.

(** A rival, its move and a suitable choice keep what a side adds. *)
Lemma side_parts_sound s z : In s (sides_of P) ->
  (forall j, z (move j) = y j - x j) -> (forall j, z (rival_var j) = y j) -> z scale = 1 ->
  suits_side s (z (choice_var (side_key s))) ->
  Forall (fun u => obeys (snd u) (z (fst u))) (fst (side_parts B (prepare x) s)) /\
  Forall (kept p z) (snd (side_parts B (prepare x) s)).
Proof.
  intros I Zd Zy Zt choice. unfold side_parts. destruct (limit_of s) as [| |e] eqn:E; try (split; constructor).
  pose proof (room_sound realised boxed positive_divisor s e I) as room. pose proof (rival_cases s e I E) as cases.
  pose proof (takes_side realised move s z _ I Zd) as moved.
  rewrite (value_mix A s 1 (-1) y x) in moved by (intros; ring).
  pose proof (takes_excess realised rival_var s e (strictest (snd s) e) z y I Zy Zt) as limit.
  pose proof (excess_at_most realised boxed positive_divisor s e (strictest (snd s) e) I) as top.
  fold (least_b p (snd s) e) in limit, top. cbv zeta.
  destruct (at_most_spec (room_at one B (prepare x) s e) zero) as [|N]; [split; constructor|]. rewrite real_zero in N.
  set (roomy := at_most_zero (room_row _) _). assert (K : kept p z roomy).
  { eapply kept_at_most_zero; [eapply takes_joined; [exact moved | apply takes_plain, eq_refl | reflexivity]|].
    rewrite dot_single, real_opp, Zt. lra. }
  destruct (negb _); [split; repeat constructor; exact K|].
  destruct (at_most _ zero) eqn:low; (split; [repeat constructor; discriminate | constructor; [exact K|]]).
  - read_tests. repeat constructor. apply (kept_at_most_zero _ _ _ _ _ limit). lra.
  - destruct (choice e E) as (a & a' & Ha & Ha' & L & M). repeat constructor; eapply kept_at_most_zero.
    + eapply takes_joined;
        [exact limit | apply (takes_between _ _ _ _ _ a); now autorewrite with meaning | reflexivity].
    + exact L.
    + eapply takes_joined;
        [exact moved | apply (takes_between _ _ _ _ _ a'); now autorewrite with meaning | reflexivity].
    + lra.
Qed.

(** A rival that gains more than [u] gives the system a solution of negative cost. *)
Lemma rival_improves (u : bigQ) : distinct (map side_key (sides_of P)) = true ->
  (forall v d q, In v (columns P) -> bound_of v d = Some q -> respects d q (y (column_var v))) ->
  u < loss P c x y -> improvable p (regret_system P (prepare x) u B).
Proof.
  intros D bounded gains. destruct (choose_by_key side_key suits_side _ D) as [choice suitable].
  { intros s I. unfold suits_side. destruct (limit_of s) as [| |e] eqn:E; try now exists 0.
    destruct (choice_exists (value_of A s y - least_b p (snd s) e) (value_of A s y - value_of A s x)) as [w W].
    - destruct (rival_cases s e I E); [left | right]; lra.
    - exists w. now intros ? [= <-]. }
  set (z := fun k => match k with xO j => y j - x j | xI (xO j) => y j | xI (xI (xO key)) => choice key | _ => 1 end).
  destruct (rival_moves one P p c A B x y z realised boxed positive_divisor rivals) as [[U C] T]; [reflexivity|].
  assert (net : takes p (cost (regret_system P (prepare x) u B)) z (u - loss P c x y)).
  { eapply takes_joined; [exact T | apply takes_plain, eq_refl | rewrite dot_single; simpl; ring]. }
  assert (parts := fun s I => side_parts_sound s z I (fun _ => eq_refl) (fun _ => eq_refl) eq_refl (suitable s I)).
  exists z, (u - loss P c x y). split; [split | split; [exact net | lra]];
    (constructor; [|apply Forall_app; split; [assumption | apply Forall_app; split]]);
    try (apply Forall_flat_map, Forall_map, Forall_forall; intros s I; apply (parts s I)).
  - split; simpl; [lra | discriminate].
  - apply Forall_map, Forall_forall. intros v I. split; simpl; intros H.
    + destruct (floor v) as [q|] eqn:E; [|discriminate]. specialize (bounded v Lower q I E). read_tests. simpl in *.
      lra.
    + destruct (ceiling v) as [q|] eqn:E; [|discriminate]. specialize (bounded v Upper q I E). read_tests. simpl in *.
      lra.
  - apply (kept_at_most_zero _ _ _ _ _ net). lra.
  - apply Forall_map, Forall_forall. intros v I. exists 0. split; [apply takes_plain | split; intros _; lra].
    autorewrite with meaning. rewrite (real_applied _ _ positive_divisor).
    rewrite dot_single, with_scale_move, real_one. simpl. ring.
Qed.

End Rival.

(** Accepted boxes bound the regret from above. *)
Theorem regret_at_most_sound P x u steps : check_regret_at_most P x u steps = true -> regret_at_most P x u.
Proof.
  intros [[M [_ D]%andb_prop]%andb_prop C]%andb_prop p c A H%realisation_unscaled.
  destruct (tightest_ends P p A x (met_well_formed _ _ _ M) (met_sound _ _ _ _ _ _ M H)) as (b & Hb & F & rivals).
  exists b. split; [exact Hb | split; [exact F|]]. intros y Y. apply Rnot_lt_le. intros gains.
  apply (boxes_sound _ _ _ p C (in_scaled_box H)). intros B Hp.
  exact (rival_improves H Hp (met_proper _ _ _ M) (rivals y Y) u D (proj2 Y) gains).
Qed.
