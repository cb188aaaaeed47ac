(** What the theorems mean. Data are exact fractions; everything that is quantified is a real number. *)

From Coq Require Import Reals List.
From Bignums Require Import BigQ.
Import ListNotations.
Open Scope R_scope.

(** * A problem with intervals *)

(** The fraction [n # d] as a real number. *)
Coercion real (q : bigQ) : R := Q2R (BigQ.to_Q q).

(** Variables and parameters are numbered. *)
Definition variable := positive.
Definition parameter := positive.

Record interval := Interval { lo : bigQ; hi : bigQ }.

(** An entry is any number in an interval, plus multiples of parameters. *)
Record entry := Entry { base : interval; slopes : list (parameter * bigQ) }.
Definition between (a b : bigQ) : entry := Entry (Interval a b) [].
Definition exactly (a : bigQ) : entry := between a a.

Record term := Term { coefficient : entry; var : variable }.

(** An end of a row is absent, or any real number, or an entry. An equation has the same end twice. *)
Inductive row_end := Absent | Free | Given (e : entry).
Record row := Row { row_number : positive; lower : row_end; terms : list term; upper : row_end }.
Record column := Column { column_var : variable; floor : option bigQ; ceiling : option bigQ }.

Inductive goal := Minimize | Maximize.
Record problem := Problem {
  sense : goal; costs : list term; constant : bigQ;
  rows : list row; columns : list column; ranges : list (parameter * interval) }.

Inductive direction := Lower | Upper.
Definition end_of (r : row) (d : direction) := match d with Lower => lower r | Upper => upper r end.
Definition bound_of (v : column) (d : direction) := match d with Lower => floor v | Upper => ceiling v end.

Fixpoint lookup {T} (k : positive) (l : list (positive * T)) (default : T) : T :=
  match l with [] => default | (j, a) :: rest => if Pos.eqb k j then a else lookup k rest default end.
Definition range_of (P : problem) (k : parameter) : interval := lookup k (ranges P) (Interval 0 0).

(** A point gives each variable a real number. A stated one is its values divided by [over], and 0 elsewhere. *)
Definition point := variable -> R.
Record stated_point := Point { values : list (variable * bigQ); over : bigQ }.
Coercion coordinates (x : stated_point) : point := fun j => lookup j (values x) 0%bigQ / over x.

(** * One linear program

    [c t] is the cost in the term [t], [A r t] the coefficient in the term [t] of the row [r],
    and [b r d] the lower or upper end of that row. *)

Definition sum {T} (f : T -> R) (l : list T) : R := fold_right (fun a total => f a + total) 0 l.
Definition linear (a : term -> R) (l : list term) (x : point) : R := sum (fun t => a t * x (var t)) l.
Definition respects (d : direction) (limit v : R) : Prop := match d with Lower => limit <= v | Upper => v <= limit end.

Definition feasible (P : problem) (A : row -> term -> R) (b : row -> direction -> R) (x : point) : Prop :=
  (forall r d, In r (rows P) -> end_of r d <> Absent -> respects d (b r d) (linear (A r) (terms r) x)) /\
  (forall v d q, In v (columns P) -> bound_of v d = Some q -> respects d q (x (column_var v))).

Definition objective (P : problem) (c : term -> R) (x : point) : R := linear c (costs P) x + constant P.

(** By how much [x] is worse than [y]. *)
Definition loss (P : problem) (c : term -> R) (x y : point) : R :=
  match sense P with
  | Minimize => objective P c x - objective P c y
  | Maximize => objective P c y - objective P c x
  end.

Definition solves (P : problem) c A b (x : point) : Prop :=
  feasible P A b x /\ forall y, feasible P A b y -> loss P c x y <= 0.

(** * Robustness *)

Definition within (a : R) (i : interval) : Prop := lo i <= a <= hi i.

(** What the parameters, at the values [p], add to an entry. *)
Definition shift (p : parameter -> R) (e : entry) : R := sum (fun '(k, slope) => real slope * p k) (slopes e).

(** The parameters, costs and coefficients lie inside their intervals. *)
Definition realisation (inside : R -> interval -> Prop) (P : problem) p (c : term -> R) (A : row -> term -> R) : Prop :=
  (forall k, inside (p k) (range_of P k)) /\
  (forall t, In t (costs P) -> inside (c t - shift p (coefficient t)) (base (coefficient t))) /\
  (forall r t, In r (rows P) -> In t (terms r) -> inside (A r t - shift p (coefficient t)) (base (coefficient t))).

(** The ends of the rows lie within theirs. *)
Definition allowed (P : problem) p (b : row -> direction -> R) : Prop :=
  forall r d e, In r (rows P) -> end_of r d = Given e -> within (b r d - shift p e) (base e).

Definition robustly_feasible (P : problem) (x : point) : Prop :=
  forall p c A, realisation within P p c A -> exists b, allowed P p b /\ feasible P A b x.

Definition robustly_optimal (P : problem) (x : point) : Prop :=
  forall p c A, realisation within P p c A -> exists b, allowed P p b /\ solves P c A b x.

(** * The radius: the intervals of a realisation are scaled by [f] about their midpoints *)

Definition within_scaled (f a : R) (i : interval) : Prop := Rabs (a - (lo i + hi i) / 2) <= f * ((hi i - lo i) / 2).

Definition robustly_optimal_at (f : R) (P : problem) (x : point) : Prop :=
  forall p c A, realisation (within_scaled f) P p c A -> exists b, allowed P p b /\ solves P c A b x.

Definition robust_up_to (P : problem) (x : point) (l : R) : Prop := forall f, 0 <= f <= l -> robustly_optimal_at f P x.
Definition not_robust_from (P : problem) (x : point) (u : R) : Prop := forall f, u <= f -> ~ robustly_optimal_at f P x.

(** * Regret: the loss against the best point in hindsight, with the ends chosen in favour of [x] *)

Definition regret_at_most (P : problem) (x : point) (u : R) : Prop :=
  forall p c A, realisation within P p c A ->
  exists b, allowed P p b /\ feasible P A b x /\ forall y, feasible P A b y -> loss P c x y <= u.

Definition regret_at_least (P : problem) (x : point) (l : R) : Prop :=
  exists p c A, realisation within P p c A /\
  forall b, allowed P p b -> feasible P A b x -> exists y, feasible P A b y /\ l <= loss P c x y.

Definition regret_unbounded (P : problem) (x : point) : Prop := forall l, regret_at_least P x l.

(** * Ordinary linear programs: every entry is one number *)

Definition certain (e : entry) : Prop := real (lo (base e)) = hi (base e) /\ forall p, shift p e = 0.

Definition certain_rows (P : problem) : Prop :=
  forall r, In r (rows P) ->
  (forall t, In t (terms r) -> certain (coefficient t)) /\
  (forall d, match end_of r d with Absent => True | Free => False | Given e => certain e end).

Definition ordinary (P : problem) : Prop := certain_rows P /\ forall t, In t (costs P) -> certain (coefficient t).

Definition stated (t : term) : R := lo (base (coefficient t)).
Definition stated_end (r : row) (d : direction) : R := match end_of r d with Given e => lo (base e) | _ => 0 end.
Definition satisfies (P : problem) (x : point) : Prop := feasible P (fun _ => stated) stated_end x.

Definition optimal (P : problem) (x : point) (value : R) : Prop :=
  ordinary P /\ solves P stated (fun _ => stated) stated_end x /\ objective P stated x = value.

Definition infeasible (P : problem) : Prop := ordinary P /\ forall x, ~ satisfies P x.

Definition unbounded (P : problem) : Prop :=
  ordinary P /\ exists x, satisfies P x /\ forall gain, exists y, satisfies P y /\ gain <= loss P stated x y.
