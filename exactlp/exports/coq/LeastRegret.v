(** The claim [least-regret]: weighted rivals bound the regret of every feasible point from below. *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Tables Vectors Sides Points Values Witnesses Ordinary Regret.
Import ListNotations.
Open Scope R_scope.

Record cut := Cut { cut_weight : bigQ; cut_data : data; cut_rival : stated_point }.

(** The loss of a point against the cut's rival, under the cut's costs. *)
Definition cut_vector (P : problem) (k : cut) : vector :=
  let c := data_c (cut_data k) in
  added (scaled (sigma P) (terms_vector c (costs P))) (single scale (opp (price_at P c (prepare (cut_rival k))))).

Definition is_cut (P : problem) (k : cut) : bool :=
  at_most zero (cut_weight k) && check_data one P (cut_data k) && check_satisfies P (cut_rival k).

Definition cuts_vector (P : problem) : list cut -> vector :=
  fold_right (fun k => added (scaled (cut_weight k) (cut_vector P k))) Empty.

Definition check_plan (P : problem) (x : stated_point) : bool :=
  well_formed P && has_certain_rows P && check_satisfies P x.

Definition check_least_regret (P : problem) (l : bigQ) (cuts : list cut) (W : side_weights) : bool :=
  well_formed P && has_certain_rows P && forallb (is_cut P) cuts && at_most (total cut_weight cuts) one &&
  check_bound P (cuts_vector P cuts) W (at_most (mul (weights_over W) l)).

(** The plan is feasible, in a problem whose rows are certain. *)
Theorem plan_sound P x : check_plan P x = true -> certain_rows P /\ satisfies P x.
Proof. now intros [[_ C%certain_rows_sound]%andb_prop [_ F]%satisfies_sound]%andb_prop. Qed.

(** Where rows are certain, every realisation keeps the feasible points. *)
Lemma certain_feasible P p c A b y :
  certain_rows P -> realisation within P p c A -> allowed P p b -> satisfies P y -> feasible P A b y.
Proof.
  assert (fixed_entry : forall e a, certain e -> within (a - shift p e) (base e) -> a = lo (base e)).
  { intros e a [E S]. unfold within. rewrite S. lra. }
  intros C (_ & _ & HA) Hb [Hr Hv]. split; [|exact Hv]. intros r d I N. specialize (Hr r d I N).
  destruct (C r I) as [T E]. specialize (E d). unfold stated_end in Hr. destruct (end_of r d) as [| |e] eqn:G; try easy.
  rewrite (fixed_entry e (b r d) E (Hb r d e I G)). unfold linear.
  rewrite (sum_ext _ (fun t => stated t * y (var t))); [exact Hr|]. intros t It. f_equal. apply fixed_entry; auto.
Qed.

(** The regret of a feasible point is at least 0 and at least each cut, so it bounds their weighted sum. *)
Lemma cuts_sound P cuts x : well_formed P = true -> certain_rows P -> forallb (is_cut P) cuts = true ->
  exists m, 0 <= m /\ regret_at_least P x m /\ 0 <= total cut_weight cuts /\
            dot (cuts_vector P cuts) (lifted x) <= total cut_weight cuts * m.
Proof.
  intros W C. induction cuts as [|k cuts IH]; simpl.
  - intros _. exists 0. rewrite real_zero. repeat split; try lra.
    destruct (realisation_exists P W) as (p & c & A & H). exists p, c, A. split; [exact H|].
    intros b _ F. exists x. split; [exact F | rewrite loss_price; lra].
  - intros [[[N H%data_sound%realisation_unscaled]%andb_prop [Y F]%satisfies_sound]%andb_prop
      (m & M & G & T & L)%IH]%andb_prop.
    read_tests. rewrite dot_added, dot_scaled, real_add.
    assert (E : dot (cut_vector P k) (lifted x) = loss P (fun t => data_c (cut_data k) t) x (cut_rival k)).
    { unfold cut_vector. autorewrite with meaning.
      rewrite loss_price, (real_price_at _ _ _ Y), (dot_terms _ _ _ x) by reflexivity.
      unfold price. simpl. ring. }
    rewrite E. set (lost := loss _ _ _ _).
    destruct (Rle_dec lost m); [exists m | exists lost]; repeat split; auto; try nra.
    do 3 eexists. split; [exact H|]. intros b Hb _. exists (cut_rival k).
    split; [exact (certain_feasible _ _ _ _ _ _ C H Hb F) | apply Rle_refl].
Qed.

(** Accepted cuts bound the regret of every feasible point from below. *)
Theorem least_regret_sound P l cuts W :
  check_least_regret P l cuts W = true -> forall x, satisfies P x -> regret_at_least P x l.
Proof.
  intros [[[[O C%certain_rows_sound]%andb_prop K]%andb_prop T]%andb_prop H]%andb_prop x X.
  destruct (bound_sound _ _ _ _ x H X) as (N & q & E & Q). destruct (cuts_sound P cuts x O C K) as (m & M & G & _ & L).
  read_tests. assert (l <= dot (cuts_vector P cuts) (lifted x)) by nra.
  destruct G as (p & c & A & S & G). exists p, c, A. split; [exact S|]. intros b Hb F.
  destruct (G b Hb F) as (y & Y & gain). exists y. split; [exact Y | nra].
Qed.

(** A ray serves every feasible point. *)
Theorem all_unbounded_sound P W d : check_all_unbounded P W d = true -> forall x, satisfies P x -> regret_unbounded P x.
Proof. intros H x _. exact (ray_regret _ _ _ H x). Qed.
