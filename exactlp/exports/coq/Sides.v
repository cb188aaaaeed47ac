(** The ends of rows and the bounds of variables, all written as [value <= b], and the rivals of a point. *)

From Coq Require Import Reals Lra List Bool.
From Bignums Require Import BigQ.
From ExactLP Require Import Definitions Numbers Tables.
Import ListNotations.
Open Scope R_scope.

(** * Intervals are not empty *)

Definition ordered (i : interval) : bool := at_most (lo i) (hi i).
Definition ordered_terms : list term -> bool := forallb (fun t => ordered (base (coefficient t))).
Definition ordered_end (e : row_end) : bool := match e with Given e => ordered (base e) | _ => true end.

Definition well_formed (P : problem) : bool :=
  forallb (fun ki => ordered (snd ki)) (ranges P) && ordered_terms (costs P)
  && forallb (fun r => ordered_terms (terms r) && (ordered_end (lower r) && ordered_end (upper r))) (rows P).

(** A realisation by one notion of "inside" is one by any wider notion. *)
Lemma realisation_wider (inside inside' : R -> interval -> Prop) P p c A : well_formed P = true ->
  (forall a i, lo i <= hi i -> inside a i -> inside' a i) -> realisation inside P p c A -> realisation inside' P p c A.
Proof.
  intros [[Wp Wc]%andb_prop Wr]%andb_prop H (Hp & Hc & HA). unfold ordered_terms in *. rewrite forallb_forall in *.
  split; [|split].
  - intros k. apply H; [|apply Hp]. unfold range_of.
    destruct (lookup_cases (ranges P) k (Interval 0 0)) as [I | ->]; [apply at_most_true, (Wp _ I) | apply Rle_refl].
  - intros t I. apply H; [apply at_most_true, Wc|]; auto.
  - intros r t Ir It. apply H; [|auto]. destruct (andb_prop _ _ (Wr r Ir)) as [W _].
    apply at_most_true, (proj1 (forallb_forall _ _) W t It).
Qed.

(** The factor 1 leaves the realisations as they are. *)
Lemma realisation_unscaled P p c A : realisation (within_scaled one) P p c A <-> realisation within P p c A.
Proof. unfold realisation. now setoid_rewrite within_unscaled. Qed.

(** A problem whose intervals are not empty has a realisation, so "for all realisations" says something. *)
Theorem realisation_exists P : well_formed P = true -> exists p c A, realisation within P p c A.
Proof.
  intros W. set (p := fun k => real (lo (range_of P k))). set (a := fun t => stated t + shift p (coefficient t)).
  exists p, a, (fun _ => a). apply (realisation_wider (fun v i => v = lo i) _ _ _ _ _ W).
  - unfold within. intros v i O ->. lra.
  - repeat split; intros; unfold a, stated; ring.
Qed.

(** * Sides *)

Inductive owner := OfRow (r : row) | OfColumn (v : column).
Definition side := (owner * direction)%type.

Definition limit_of (s : side) : row_end :=
  match s with
  | (OfRow r, d) => end_of r d
  | (OfColumn v, d) => match bound_of v d with Some q => Given (exactly q) | None => Absent end
  end.

Definition present (s : side) : bool := match limit_of s with Absent => false | _ => true end.
Definition sides_of (P : problem) : list side :=
  filter present (list_prod (map OfRow (rows P) ++ map OfColumn (columns P)) [Lower; Upper]).

Definition owned_by (P : problem) (o : owner) : Prop :=
  match o with OfRow r => In r (rows P) | OfColumn v => In v (columns P) end.

(** The sides are the ends and bounds that are not absent. *)
Lemma in_sides P o d : In (o, d) (sides_of P) <-> owned_by P o /\ limit_of (o, d) <> Absent.
Proof.
  unfold sides_of, side. rewrite filter_In, in_prod_iff, in_app_iff, !in_map_iff. unfold present. split.
  - intros [[[(r & <- & I)|(v & <- & I)] _] H]; (split; [exact I | now intros E; rewrite E in H]).
  - intros [I H]. split; [split; [destruct o; eauto | destruct d; simpl; auto] | now destruct (limit_of _)].
Qed.

Definition sign (d : direction) : bigQ := match d with Lower => opp one | Upper => one end.

(** The end of an interval that asks most of a point, and the end that asks least. *)
Definition strictest (d : direction) (e : entry) : bigQ := match d with Lower => hi (base e) | Upper => lo (base e) end.
Definition mildest (d : direction) (e : entry) : bigQ := match d with Lower => lo (base e) | Upper => hi (base e) end.

Definition level (A : row -> term -> R) (o : owner) (x : point) : R :=
  match o with OfRow r => linear (A r) (terms r) x | OfColumn v => x (column_var v) end.
Definition value_of A (s : side) (x : point) : R := sign (snd s) * level A (fst s) x.

(** The least and the greatest [b] of a side. *)
Definition least_b p (d : direction) (e : entry) : R := sign d * (strictest d e + shift p e).
Definition greatest_b p (d : direction) (e : entry) : R := sign d * (mildest d e + shift p e).

Definition chosen_b (b : row -> direction -> R) (s : side) : R :=
  sign (snd s) * match s with
                 | (OfRow r, d) => b r d
                 | (OfColumn v, d) => match bound_of v d with Some q => q | None => 0 end
                 end.

(** A linear form is linear. *)
Lemma linear_mix a l s t x y w :
  (forall j, w j = s * x j + t * y j) -> linear a l w = s * linear a l x + t * linear a l y.
Proof. intros H. unfold linear. induction l as [|u l IH]; simpl; [ring|]. rewrite IH, H. ring. Qed.

(** So is the value of a side. *)
Lemma value_mix A sd s t x y w :
  (forall j, w j = s * x j + t * y j) -> value_of A sd w = s * value_of A sd x + t * value_of A sd y.
Proof. intros H. unfold value_of. destruct (fst sd); simpl; rewrite ?(linear_mix _ _ _ _ _ _ _ H), ?H; ring. Qed.

(** An end or a bound is respected when its side holds. *)
Lemma respects_iff d b v : respects d b v <-> sign d * v <= sign d * b.
Proof. destruct d; simpl; autorewrite with meaning; lra. Qed.

(** Feasibility, side by side. *)
Lemma feasible_iff P A b x : feasible P A b x <-> forall s, In s (sides_of P) -> value_of A s x <= chosen_b b s.
Proof.
  split.
  - intros [Hr Hv] [[r|v] d] [I N]%in_sides; apply respects_iff; simpl in *; [auto|].
    destruct (bound_of v d) eqn:E; [eauto | easy].
  - intros H. split.
    + intros r d I N. apply respects_iff, (H (OfRow r, d)), in_sides. auto.
    + intros v d q I E. specialize (H (OfColumn v, d)). rewrite in_sides in H. unfold chosen_b in H. simpl in H.
      rewrite E in H. now apply respects_iff, H.
Qed.

(** Allowed ends, side by side. *)
Lemma allowed_side P p b s e : allowed P p b -> In s (sides_of P) -> limit_of s = Given e ->
  least_b p (snd s) e <= chosen_b b s <= greatest_b p (snd s) e.
Proof.
  destruct s as [[r|v] d]; intros H [I _]%in_sides E; unfold least_b, greatest_b, chosen_b; simpl in *.
  - destruct (H r d e I E). destruct d; simpl; autorewrite with meaning; lra.
  - destruct (bound_of v d); [injection E as <- | discriminate]. unfold shift. destruct d; simpl; lra.
Qed.

(** * Rivals *)

Definition all_met P p A (x : point) : Prop :=
  forall s e, In s (sides_of P) -> limit_of s = Given e -> value_of A s x <= greatest_b p (snd s) e.

(** The least [b] that is allowed and keeps [x] feasible. *)
Definition tightest p A (x : point) (s : side) : R :=
  match limit_of s with Given e => Rmax (least_b p (snd s) e) (value_of A s x) | _ => value_of A s x end.

Definition rival P p A (x y : point) : Prop := forall s, In s (sides_of P) -> value_of A s y <= tightest p A x s.

(** A point is its own rival. *)
Lemma below_tightest p A x s : value_of A s x <= tightest p A x s.
Proof. unfold tightest. destruct (limit_of s); auto using Rle_refl, Rmax_r. Qed.

(** A feasible point meets every side. *)
Lemma feasible_met P p A b x : allowed P p b -> feasible P A b x -> all_met P p A x.
Proof.
  intros H F s e I E. pose proof (allowed_side _ _ _ _ _ H I E). rewrite feasible_iff in F. specialize (F s I). lra.
Qed.

(** A rival is feasible for all allowed ends for which [x] is. *)
Lemma rival_feasible P p A b x y : allowed P p b -> feasible P A b x -> rival P p A x y -> feasible P A b y.
Proof.
  rewrite !feasible_iff. intros H F Y s I. apply (Rle_trans _ _ _ (Y s I)). unfold tightest.
  destruct (limit_of s) eqn:E; auto. apply Rmax_lub; [apply (allowed_side _ _ _ _ _ H I E) | auto].
Qed.

(** If [x] meets every side, some allowed ends admit [x] and nothing but its rivals. *)
Lemma tightest_ends P p A x : well_formed P = true -> all_met P p A x ->
  exists b, allowed P p b /\ feasible P A b x /\ forall y, feasible P A b y -> rival P p A x y.
Proof.
  intros [_ W]%andb_prop M. exists (fun r d => sign d * tightest p A x (OfRow r, d)). set (b := fun r d => _).
  assert (B : forall s, In s (sides_of P) -> chosen_b b s = tightest p A x s).
  { intros [[r|v] d] I; unfold chosen_b, b; simpl snd; [destruct d; simpl sign; autorewrite with meaning; ring|].
    pose proof (fun e => M _ e I) as met. apply in_sides in I as [_ N]. unfold tightest. simpl in *.
    destruct (bound_of v d) as [q|]; [|easy]. specialize (met _ eq_refl).
    unfold least_b, greatest_b, shift in *. rewrite Rmax_left; destruct d; simpl in *; lra. }
  split; [|split].
  - intros r d e I E. assert (O : ordered_end (end_of r d) = true).
    { apply (proj1 (forallb_forall _ _) W) in I as [_ [L U]%andb_prop]%andb_prop. now destruct d. }
    rewrite E in O. apply at_most_true in O.
    assert (S : In (OfRow r, d) (sides_of P)) by (apply in_sides; simpl; now rewrite E).
    specialize (M _ e S E). unfold b, tightest, within. simpl limit_of. rewrite E.
    unfold Rmax, least_b, greatest_b in *. destruct (Rle_dec _ _), d; simpl in *; autorewrite with meaning in *; lra.
  - apply feasible_iff. intros s I. rewrite (B s I). apply below_tightest.
  - intros y F s I. rewrite <- (B s I). now apply (feasible_iff P A b y).
Qed.

(** * The objective *)

Definition sigma (P : problem) : bigQ := match sense P with Minimize => one | Maximize => opp one end.

(** The objective as one to minimise, without its constant. *)
Definition price (P : problem) (c : term -> R) (x : point) : R := sigma P * linear c (costs P) x.

(** A loss is a difference of prices. *)
Lemma loss_price P c x y : loss P c x y = price P c x - price P c y.
Proof. unfold loss, objective, price, sigma. destruct (sense P); autorewrite with meaning; ring. Qed.

(** Prices are linear. *)
Lemma price_mix P c s t x y w : (forall j, w j = s * x j + t * y j) -> price P c w = s * price P c x + t * price P c y.
Proof. intros H. unfold price. rewrite (linear_mix _ _ _ _ _ _ _ H). ring. Qed.
