(** Stated realisations, and the claim [not-robust]. *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Tables Vectors Lines Sides Points Values.
Import ListNotations.
Open Scope R_scope.

(** * Stated realisations *)

(** Values of the parameters, of costs, and of coefficients by row. The other entries are at their midpoints. *)
Record data := Data {
  given_parameters : list (parameter * bigQ);
  given_costs : list (variable * bigQ);
  given_rows : list (positive * list (variable * bigQ)) }.

Definition data_p (W : data) (k : parameter) : bigQ := lookup k (given_parameters W) zero.
Definition shift_at (W : data) (e : entry) : bigQ := total (fun '(k, slope) => mul slope (data_p W k)) (slopes e).

Definition chosen (W : data) (given : list (variable * bigQ)) : term -> bigQ :=
  let known := table_of given in
  fun t => match get (var t) known with
           | Some a => a
           | None => add (midpoint (base (coefficient t))) (shift_at W (coefficient t))
           end.

Definition given_row (W : data) : row -> list (variable * bigQ) :=
  let known := table_of (given_rows W) in fun r => match get (row_number r) known with Some l => l | None => [] end.
Definition data_c (W : data) : term -> bigQ := chosen W (given_costs W).
Definition data_A (W : data) : row -> term -> bigQ := let given := given_row W in fun r => chosen W (given r).

Definition is_inside (f a : bigQ) (i : interval) : bool := at_most (magnitude (add a (opp (midpoint i)))) (radius f i).

(** Each term is inside its entry, and a value given for a term that the line lacks is 0. *)
Definition fits (f : bigQ) (W : data) (given : list (variable * bigQ)) (l : list term) : bool :=
  let a := chosen W given in
  forallb (fun t => is_inside f (add (a t) (opp (shift_at W (coefficient t)))) (base (coefficient t))) l
  && vanishes (without (keys_of (map var l)) (table_of given)).

Definition check_data (f : bigQ) (P : problem) (W : data) : bool :=
  let given := given_row W in
  forallb (fun k => is_inside f (data_p W k) (range_of P k)) (map fst (ranges P) ++ map fst (given_parameters W))
  && fits f W (given_costs W) (costs P) && forallb (fun r => fits f W (given r) (terms r)) (rows P).

(** The computed shift is the real one. *)
Lemma real_shift_at W e : real (shift_at W e) = shift (fun k => data_p W k) e.
Proof. apply real_total. intros [k slope]. apply real_mul. Qed.

(** The test for one number. *)
Lemma is_inside_sound (f a : bigQ) i : is_inside f a i = true -> within_scaled f a i.
Proof. unfold is_inside. intros H. read_tests. now apply within_scaled_iff. Qed.

(** The test for one line. *)
Lemma fits_sound (f : bigQ) W given l t : fits f W given l = true -> In t l ->
  within_scaled f (chosen W given t - shift (fun k => data_p W k) (coefficient t)) (base (coefficient t)).
Proof.
  intros [H _]%andb_prop I. apply (proj1 (forallb_forall _ _) H), is_inside_sound in I.
  now rewrite real_add, real_opp, real_shift_at in I.
Qed.

(** Accepted data are a realisation. *)
Theorem data_sound (f : bigQ) P W : check_data f P W = true ->
  realisation (within_scaled f) P (fun k => data_p W k) (fun t => data_c W t) (fun r t => data_A W r t).
Proof.
  intros [[Hp Hc]%andb_prop HA]%andb_prop. rewrite forallb_forall in Hp, HA. split; [|split].
  - intros k. destruct (lookup_cases (ranges P) k (Interval 0 0)) as [I|E];
      [apply is_inside_sound, Hp, in_or_app; left; exact (in_map fst _ _ I)|].
    destruct (lookup_cases (given_parameters W) k zero) as [I|E'];
      [apply is_inside_sound, Hp, in_or_app; right; exact (in_map fst _ _ I)|].
    unfold data_p, range_of, within_scaled. rewrite E, E'. apply abs_between. cbn [lo hi].
    change 0%bigQ with zero. rewrite real_zero. lra.
  - intros t. now apply fits_sound.
  - intros r t I. now apply fits_sound, HA.
Qed.

Definition least_b_at (W : data) (d : direction) (e : entry) : bigQ :=
  mul (sign d) (add (strictest d e) (shift_at W e)).
Definition greatest_b_at (W : data) (d : direction) (e : entry) : bigQ :=
  mul (sign d) (add (mildest d e) (shift_at W e)).

(** The computed ends of a side are the real ones. *)
Lemma real_least_b W d e : real (least_b_at W d e) = least_b (fun k => data_p W k) d e.
Proof. unfold least_b_at. now rewrite real_mul, real_add, real_shift_at. Qed.
Lemma real_greatest_b W d e : real (greatest_b_at W d e) = greatest_b (fun k => data_p W k) d e.
Proof. unfold greatest_b_at. now rewrite real_mul, real_add, real_shift_at. Qed.

(** * Counterexamples *)

Inductive counterexample := Violated (W : data) (key : positive) | Beaten (W : data) (d : stated_point).

Definition check_violated (f : bigQ) (P : problem) (x : stated_point) (W : data) (key : positive) : bool :=
  well_formed P && proper x && check_data f P W &&
  existsb (fun s => match limit_of s with
                    | Given e => below (greatest_b_at W (snd s) e) (value_at (data_A W) s (prepare x))
                    | _ => false
                    end) (filter (fun s => Pos.eqb (side_key s) key) (sides_of P)).

Definition check_beaten (f : bigQ) (P : problem) (x : stated_point) (W : data) (d : stated_point) : bool :=
  let '(X, D, A) := (prepare x, prepare d, data_A W) in
  check_met f P x && check_data f P W && proper d && below (price_at P (data_c W) D) zero &&
  forallb (fun s => if at_most (value_at A s D) zero then true
                    else match limit_of s with
                         | Given e => below (value_at A s X) (least_b_at W (snd s) e)
                         | _ => false
                         end)
    (sides_of P).

(** Under the stated data, no allowed ends make the point feasible. *)
Lemma violated_sound (f : bigQ) P x W key : check_violated f P x W key = true ->
  well_formed P = true /\
  exists p c A, realisation (within_scaled f) P p c A /\ forall b, allowed P p b -> ~ feasible P A b x.
Proof.
  intros [[[F X]%andb_prop D%data_sound]%andb_prop (s & [I _]%filter_In & V)%existsb_exists]%andb_prop.
  split; [exact F|]. do 3 eexists. split; [exact D|]. intros b Hb Hx.
  destruct (limit_of s) as [| |e] eqn:E; try discriminate. pose proof (feasible_met _ _ _ _ _ Hb Hx s e I E).
  read_tests. rewrite real_greatest_b, (real_value_at _ _ _ X) in V. lra.
Qed.

(** A short enough step uses up no room, if there is room wherever the step runs. *)
Lemma short_step {T} (rate room : T -> R) l : (forall a, In a l -> 0 <= room a /\ (rate a <= 0 \/ 0 < room a)) ->
  exists t, 0 < t /\ forall u a, 0 <= u <= t -> In a l -> u * rate a <= room a.
Proof.
  induction l as [|a l IH]; intros H; [exists 1; split; [lra | easy]|].
  destruct IH as (t & T0 & IH); [auto with datatypes|]. destruct (H a (or_introl eq_refl)) as [R0 C].
  destruct (Rle_dec (rate a) 0) as [N|N].
  - exists t. split; [exact T0|]. intros u b U [<-|I]; [nra | auto].
  - exists (Rmin t (room a / rate a)). split; [apply Rmin_pos, Rdiv_lt_0_compat; lra|].
    pose proof (Rmin_l t (room a / rate a)). pose proof (Rmin_r t (room a / rate a)).
    intros u b U [<-|I]; [|apply IH; [lra | exact I]].
    replace (room a) with (room a / rate a * rate a) by (field; lra). apply Rmult_le_compat_r; lra.
Qed.

(** Under the stated data, no allowed ends make the point optimal. *)
Lemma beaten_sound (f : bigQ) P x W d : check_beaten f P x W d = true ->
  check_met f P x = true /\
  exists p c A, realisation (within_scaled f) P p c A /\ forall b, allowed P p b -> ~ solves P c A b x.
Proof.
  intros [[[[M H%data_sound]%andb_prop D]%andb_prop C]%andb_prop S]%andb_prop. pose proof (met_proper _ _ _ M) as X.
  split; [exact M|]. do 3 eexists. split; [exact H|]. intros b Hb [F best].
  read_tests. rewrite (real_price_at _ _ _ D) in C. set (A := fun r t => real (data_A W r t)) in *.
  destruct
    (short_step (fun s => value_of A s d) (fun s => tightest (fun k => data_p W k) A x s - value_of A s x) (sides_of P))
    as (t & T & small).
  { intros s I. pose proof (below_tightest (fun k => data_p W k) A x s). split; [lra|].
    apply (proj1 (forallb_forall _ _) S) in I. destruct (at_most _ zero) eqn:E.
    - left. read_tests. now rewrite (real_value_at _ _ _ D) in E.
    - right. unfold tightest. destruct (limit_of s) as [| |e]; try discriminate. read_tests.
      rewrite real_least_b, (real_value_at _ _ _ X) in I. fold A in I. rewrite Rmax_left; lra. }
  set (y := fun j => 1 * x j + t * d j). specialize (best y).
  rewrite loss_price, (price_mix _ _ 1 t x d y) in best by reflexivity.
  enough (Y : feasible P A b y) by (specialize (best Y); nra).
  apply (rival_feasible _ _ _ _ _ _ Hb F). intros s I. rewrite (value_mix _ s 1 t x d) by reflexivity.
  specialize (small t s ltac:(lra) I). lra.
Qed.

Definition check_not_feasible := check_violated one.
Definition check_not_optimal := check_beaten one.

(** A point that can violate a side is not robustly feasible, and so not robustly optimal. *)
Theorem not_feasible_sound P x W key :
  check_not_feasible P x W key = true -> ~ robustly_feasible P x /\ ~ robustly_optimal P x.
Proof.
  intros (_ & p & c & A & H%realisation_unscaled & N)%violated_sound.
  split; intros G; destruct (G p c A H) as (b & Hb & F); apply (N b Hb), F.
Qed.

(** The point is robustly feasible, but it can be beaten. *)
Theorem not_optimal_sound P x W d : check_not_optimal P x W d = true -> robustly_feasible P x /\ ~ robustly_optimal P x.
Proof.
  intros (M & p & c & A & H%realisation_unscaled & N)%beaten_sound. split; [now apply robustly_feasible_sound|].
  intros G. destruct (G p c A H) as (b & Hb & S). exact (N b Hb S).
Qed.
