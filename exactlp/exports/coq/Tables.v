(** Finite maps from positive numbers, as binary trees. *)

From Coq Require Import Reals List Bool.
From ExactLP Require Import Definitions.
Import ListNotations.

(** The key 1 is at the root, the even keys are on the left, and the other odd ones on the right. *)
Inductive table (T : Type) := Empty | Node (l : table T) (o : option T) (r : table T).
Arguments Empty {T}.
Arguments Node {T}.

Section Tables.
Context {T : Type}.

Fixpoint get (k : positive) (t : table T) {struct t} : option T :=
  match t with
  | Empty => None
  | Node l o r => match k with xH => o | xO k => get k l | xI k => get k r end
  end.

Fixpoint put (k : positive) (a : T) (t : table T) : table T :=
  let '(l, o, r) := match t with Empty => (Empty, None, Empty) | Node l o r => (l, o, r) end in
  match k with
  | xH => Node l (Some a) r
  | xO k => Node (put k a l) o r
  | xI k => Node l o (put k a r)
  end.

Definition has (k : positive) (t : table T) : bool := if get k t then true else false.

(** The first pair with a key wins. *)
Definition table_of (l : list (positive * T)) : table T := fold_right (fun '(k, a) => put k a) Empty l.

Fixpoint every (test : T -> bool) (t : table T) : bool :=
  match t with
  | Empty => true
  | Node l o r => match o with Some a => test a | None => true end && every test l && every test r
  end.

Fixpoint gather {U} (f : T -> U -> U) (t : table T) (start : U) : U :=
  match t with
  | Empty => start
  | Node l o r => gather f l (gather f r (match o with Some a => f a start | None => start end))
  end.

(** What was put is found, and nothing else changes. *)
Lemma get_put k : forall j a t, get j (put k a t) = if Pos.eqb j k then Some a else get j t.
Proof. induction k as [k IH|k IH|]; intros [j|j|] a [|l o r]; simpl; rewrite ?IH; reflexivity. Qed.

(** A table holds only pairs of its list. *)
Lemma get_table_of l k a : get k (table_of l) = Some a -> In (k, a) l.
Proof.
  induction l as [|[j b] l IH]; simpl; [discriminate|]. rewrite get_put.
  destruct (Pos.eqb_spec k j); [left; congruence | auto].
Qed.

(** A table answers as its list does. *)
Lemma lookup_table_of l k default :
  lookup k l default = match get k (table_of l) with Some a => a | None => default end.
Proof. induction l as [|[j b] l IH]; simpl; [reflexivity|]. rewrite get_put. now destruct (Pos.eqb k j). Qed.

(** A list answers with one of its pairs, or with the default. *)
Lemma lookup_cases (l : list (positive * T)) k default : In (k, lookup k l default) l \/ lookup k l default = default.
Proof. rewrite lookup_table_of. destruct (get k (table_of l)) eqn:E; auto using get_table_of. Qed.

(** [every] tests each value. *)
Lemma every_get test t : every test t = true -> forall k a, get k t = Some a -> test a = true.
Proof.
  induction t as [|l IHl o r IHr]; simpl; [discriminate|]. rewrite !andb_true_iff.
  intros [[Ho Hl] Hr] [k|k|] a E; [exact (IHr Hr k a E) | exact (IHl Hl k a E) | now subst o].
Qed.

End Tables.

(** * Sets of keys *)

Definition keys := table unit.
Definition keys_of (l : list positive) : keys := fold_right (fun k => put k tt) Empty l.

(** Membership after one more key. *)
Lemma has_put k j (s : keys) : has j (put k tt s) = true <-> j = k \/ has j s = true.
Proof. unfold has. rewrite get_put. destruct (Pos.eqb_spec j k); tauto. Qed.

(** A set has the keys of its list. *)
Lemma has_keys_of l k : has k (keys_of l) = true <-> In k l.
Proof. induction l as [|j l IH]; simpl; [now split|]. rewrite has_put, IH. intuition congruence. Qed.

Fixpoint distinct_from (seen : keys) (l : list positive) : bool :=
  match l with [] => true | k :: rest => negb (has k seen) && distinct_from (put k tt seen) rest end.
Definition distinct : list positive -> bool := distinct_from Empty.

(** A list that passes the test holds no key that was seen before. *)
Lemma distinct_from_unseen l : forall seen k, distinct_from seen l = true -> In k l -> has k seen <> true.
Proof.
  induction l as [|j l IH]; simpl; [tauto|]. intros seen k H. apply andb_prop in H as [Hj Hl]. intros [->|Hk] Hs.
  - now rewrite Hs in Hj.
  - apply (IH _ k Hl Hk), has_put. auto.
Qed.

(** If each item has a number that suits it, and keys are distinct, then one function of the keys suits all. *)
Lemma choose_by_key {T} (key : T -> positive) (suits : T -> R -> Prop) l :
  distinct (map key l) = true -> (forall a, In a l -> exists w, suits a w) ->
  exists f, forall a, In a l -> suits a (f (key a)).
Proof.
  unfold distinct. generalize (@Empty unit). induction l as [|a l IH]; simpl; intros seen D H.
  - now exists (fun _ => 0%R).
  - apply andb_prop in D as [_ D]. destruct (IH _ D) as [f Hf]; [auto|]. destruct (H a) as [w Hw]; [auto|].
    exists (fun k => if Pos.eqb k (key a) then w else f k). intros b [<-|Hb]; [now rewrite Pos.eqb_refl|].
    destruct (Pos.eqb_spec (key b) (key a)) as [E|_]; [|auto].
    destruct (distinct_from_unseen _ _ (key b) D (in_map key _ _ Hb)). apply has_put. auto.
Qed.
