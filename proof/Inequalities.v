(** Budgets, kernels and the inequalities (P) and (T), as docs/proof.md has them. *)
From Cclp Require Export Expectation.

(** All that the rounding sees of a pair. *)
Record pair := { plus : bool; x : Q }.
Definition y (e : pair) : Q := 1 - x e.
Definition is_pair (e : pair) := 0 <= x e <= 1.

Definition kernel := pair -> pair -> Q.

Definition is_positive_semidefinite (K : kernel) :=
  (forall e e', K e e' == K e' e) /\
  forall (V : list nat) (e : nat -> pair) (c : nat -> Q),
    0 <= sum V (fun v => sum V (fun w => K (e v) (e w) * (c v * c w))).

(** For the two pairs at a pivot, and the weight [p] of the sets that hold all
    three vertices: the mean of [f] over which neighbours are in the pivot's set. *)
Definition over_sets (e e' : pair) (p : Q) (f : bool -> bool -> Q) : Q :=
  p * f true true + (y e - p) * f true false + (y e' - p) * f false true +
  (1 - y e - y e' + p) * f false false.

Definition is_feasible_at_pivot (e e' : pair) (p : Q) :=
  0 <= p /\ p <= y e /\ p <= y e' /\ y e + y e' - 1 <= p.

Definition is_feasible_triangle (a b c : pair) (p : Q) :=
  is_feasible_at_pivot a b p /\ is_feasible_at_pivot b c p /\ is_feasible_at_pivot c a p.

(** The budget that a step releases from a pair, less its cost, if the two ends
    join with the chances [q] and [q'], and together with the chance [both]. *)
Definition gain (budget : Q) (is_plus : bool) (q q' both : Q) : Q :=
  budget * (q + q' - both) - (if is_plus then q + q' - 2 * both else both).

Section Inequalities.
  Variables (alpha : Q) (r : rule) (A B : kernel).

  Definition budget (e : pair) : Q :=
    alpha / (1 - alpha / 2) *
    (if plus e then x e * x e else (1 # 2) * ((1 + 2 * x e) * y e)) / (1 + x e).

  Definition join_chance (e : pair) (in_set : bool) : Q :=
    (if plus e then if in_set then plus_in r else plus_out r else minus r) (x e).

  Definition both_chance (e e' : pair) (in_set in_set' : bool) : Q :=
    let q := join_chance e in_set in
    let q' := join_chance e' in_set' in
    if plus e && plus e'
    then if eqb in_set in_set' then Qmin q q' else Qmax (q + q' - 1) 0
    else q * q'.

  Definition mean_chance (e : pair) : Q := y e * join_chance e true + x e * join_chance e false.

  (** Of a pair, when one of its ends is the pivot. *)
  Definition pair_gain (e : pair) : Q := gain (budget e) (plus e) 1 (mean_chance e) (mean_chance e).

  (** Of the pair [opposite], when the pivot has the pairs [e] and [e'] to its ends. *)
  Definition triangle_gain (e e' opposite : pair) (p : Q) : Q :=
    gain (budget opposite) (plus opposite) (mean_chance e) (mean_chance e')
         (over_sets e e' p (both_chance e e')).

  Definition charge (e e' : pair) (p : Q) : Q := A e e' * (p - y e * y e') + B e e'.

  Definition pivot_slack (e e' opposite : pair) (p : Q) : Q :=
    triangle_gain e e' opposite p - 2 * charge e e' p.

  Definition slack (a b c : pair) (p : Q) : Q :=
    pivot_slack a b c p + pivot_slack b c a p + pivot_slack c a b p.

  Definition has_chances := forall e in_set, is_pair e -> 0 <= join_chance e in_set <= 1.

  Definition pair_inequality := forall e, is_pair e -> charge e e (y e) <= pair_gain e.

  Definition holds_for (a b c : pair) :=
    forall p, is_feasible_triangle a b c p -> 0 <= slack a b c p.

  Definition triangle_inequality :=
    forall a b c, is_pair a -> is_pair b -> is_pair c -> holds_for a b c.

  (** * (T) needs only the two ends of p's range, and one order of the sides *)

  Lemma slack_is_linear a b c p :
    slack a b c p == slack a b c 0 + p * (slack a b c 1 - slack a b c 0).
  Proof.
    unfold slack, pivot_slack, triangle_gain, gain, charge, over_sets.
    destruct (plus a), (plus b), (plus c); ring.
  Qed.

  Lemma slack_between a b c least p most : least <= p <= most ->
    0 <= slack a b c least -> 0 <= slack a b c most -> 0 <= slack a b c p.
  Proof.
    rewrite (slack_is_linear a b c least), (slack_is_linear a b c p), (slack_is_linear a b c most).
    generalize (slack a b c 0) (slack a b c 1 - slack a b c 0). intros start slope.
    destruct (Qlt_le_dec slope 0); nra.
  Qed.

  Lemma holds_for_rotated a b c : holds_for a b c -> holds_for b c a.
  Proof.
    unfold holds_for, is_feasible_triangle, slack. intros inequality p feasible.
    specialize (inequality p ltac:(tauto)). lra.
  Qed.

  Lemma both_chance_symmetric e e' i i' : both_chance e e' i i' == both_chance e' e i' i.
  Proof.
    unfold both_chance. generalize (join_chance e i) (join_chance e' i'). intros q q'.
    destruct (plus e), (plus e'); simpl; try ring.
    destruct i, i'; simpl; now rewrite 1?(Q.min_comm q q'), 1?(Qplus_comm q q').
  Qed.

  Hypotheses (A_psd : is_positive_semidefinite A) (B_psd : is_positive_semidefinite B).

  Lemma pivot_slack_symmetric e e' opposite p :
    pivot_slack e e' opposite p == pivot_slack e' e opposite p.
  Proof.
    unfold pivot_slack, triangle_gain, gain, charge, over_sets.
    destruct (plus opposite);
      rewrite !(both_chance_symmetric e e'), (proj1 A_psd e e'), (proj1 B_psd e e'); ring.
  Qed.

  Lemma holds_for_swapped a b c : holds_for a b c -> holds_for b a c.
  Proof.
    unfold holds_for, is_feasible_triangle, is_feasible_at_pivot, slack.
    intros inequality p feasible.
    rewrite (pivot_slack_symmetric b a), (pivot_slack_symmetric a c), (pivot_slack_symmetric c b).
    specialize (inequality p ltac:(lra)). lra.
  Qed.
End Inequalities.
