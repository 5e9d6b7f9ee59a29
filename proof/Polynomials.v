(** Polynomials with rational coefficients, which can be written like the numbers
    that they denote, and the check of a claim about them on the unit cube. *)
From Cclp Require Export Pyramids.

Record polynomial := { numerators : cube; denominator : positive }.

Definition constant (q : Q) := {| numerators := [[[BigZ.of_Z (Qnum q)]]]; denominator := Qden q |}.

Definition times_whole (factor : positive) (c : cube) : cube :=
  match factor with xH => c | _ => scale_cube (BigZ.of_Z (Zpos factor)) c end.

Definition add (p q : polynomial) : polynomial :=
  let '(_, (only_p, only_q)) := Pos.ggcd (denominator p) (denominator q) in
  {| numerators :=
    add_cubes (times_whole only_q (numerators p)) (times_whole only_p (numerators q));
     denominator := only_q * denominator p |}.

Definition multiply (p q : polynomial) : polynomial :=
  {| numerators := multiply_cubes (numerators p) (numerators q); denominator :=
    denominator p * denominator q |}.

Definition opposite (p : polynomial) : polynomial :=
  {| numerators := map (map (map BigZ.opp)) (numerators p); denominator := denominator p |}.

Definition subtract (p q : polynomial) := add p (opposite q).

Definition first_variable := {| numerators := [[]; [[BigZ.of_Z 1]]]; denominator := 1 |}.
Definition second_variable := {| numerators := [[[]; [BigZ.of_Z 1]]]; denominator := 1 |}.
Definition third_variable := {| numerators := [[[BigZ.of_Z 0; BigZ.of_Z 1]]]; denominator := 1 |}.

Declare Scope polynomial_scope.
Delimit Scope polynomial_scope with P.
Bind Scope polynomial_scope with polynomial.
Infix "+" := add : polynomial_scope.
Infix "-" := subtract : polynomial_scope.
Infix "*" := multiply : polynomial_scope.
Notation "- p" := (opposite p) : polynomial_scope.
Notation "0" := (constant 0) : polynomial_scope.
Notation "1" := (constant 1) : polynomial_scope.
Notation "2" := (constant 2) : polynomial_scope.

(** A point of the unit cube. *)
Record point := {
  t1 : Q; t2 : Q; t3 : Q;
  t1_range : 0 <= t1 <= 1; t2_range : 0 <= t2 <= 1; t3_range : 0 <= t3 <= 1 }.

Definition value (at_ : point) (p : polynomial) : Q :=
  cube_at (t1 at_) (t2 at_) (t3 at_) (numerators p) / inject_Z (Zpos (denominator p)).

Lemma positive_is_positive n : 0 < inject_Z (Zpos n).
Proof. easy. Qed.

Section Denoting.
  Variable at_ : point.
  Definition denotes (p : polynomial) (q : Q) := value at_ p == q.

  Lemma denotes_constant q : denotes (constant q) q.
  Proof.
    destruct q as [top bottom]. unfold denotes, value, cube_at, cube_value, slice_value.
    cbn [constant numerators denominator combination powers Qnum Qden].
    rewrite whole_of, (Qmake_Qdiv top bottom). now field.
  Qed.

  Lemma denotes_variables :
    denotes first_variable (t1 at_) /\ denotes second_variable (t2 at_) /\
      denotes third_variable (t3 at_).
  Proof.
    unfold denotes, value, cube_at, cube_value, slice_value.
    cbn [first_variable second_variable third_variable numerators denominator combination powers].
    rewrite !whole_of. unfold inject_Z. repeat split; field.
  Qed.

  Lemma times_whole_value b1 b2 b3 factor c :
    cube_value b1 b2 b3 (times_whole factor c) == inject_Z (Zpos factor) * cube_value b1 b2 b3 c.
  Proof.
    destruct factor; cbn [times_whole]; rewrite ?cube_value_scale, ?whole_of;
      now rewrite ?Qmult_1_l.
  Qed.

  Lemma denotes_add p q a b : denotes p a -> denotes q b -> denotes (p + q) (a + b).
  Proof.
    unfold denotes, add. intros <- <-.
    generalize (Pos.ggcd_correct_divisors (denominator p) (denominator q)).
    destruct (Pos.ggcd _ _) as [common [only_p only_q]]. intros [of_p of_q].
    unfold value, cube_at. cbn [numerators denominator].
    rewrite cube_value_add, !times_whole_value, of_p, of_q, !Pos2Z.inj_mul, !inject_Z_mult.
    now field.
  Qed.

  Lemma denotes_multiply p q a b : denotes p a -> denotes q b -> denotes (p * q) (a * b).
  Proof.
    unfold denotes. intros <- <-. unfold value. cbn [multiply numerators denominator].
    rewrite cube_at_multiply, Pos2Z.inj_mul, inject_Z_mult. now field.
  Qed.

  Lemma denotes_opposite p a : denotes p a -> denotes (- p) (- a).
  Proof.
    unfold denotes. intros <-. unfold value. cbn [opposite numerators denominator].
    assert (negated : forall c, cube_at (t1 at_) (t2 at_) (t3 at_) (map (map (map BigZ.opp)) c) ==
                                -1 * cube_at (t1 at_) (t2 at_) (t3 at_) c).
    { intros. do 3 (apply combination_map; intros). rewrite whole_opposite. ring. }
    rewrite negated. now field.
  Qed.

  Lemma denotes_subtract p q a b : denotes p a -> denotes q b -> denotes (p - q) (a - b).
  Proof. intros. now apply denotes_add, denotes_opposite. Qed.

  Lemma denotes_if (test : bool) p q a b :
    denotes p a -> denotes q b -> denotes (if test then p else q) (if test then a else b).
  Proof. now destruct test. Qed.

  Lemma denotes_value p : denotes p (value at_ p).
  Proof. apply Qeq_refl. Qed.

  Lemma denotes_equal p a b : denotes p a -> a == b -> denotes p b.
  Proof. apply Qeq_trans. Qed.

  Lemma value_sign p : 0 <= value at_ p <-> 0 <= cube_at (t1 at_) (t2 at_) (t3 at_) (numerators p).
  Proof.
    unfold value, Qdiv. generalize (Qinv_lt_0_compat _ (positive_is_positive (denominator p))).
    split; nra.
  Qed.
End Denoting.

(** Finds the number that a polynomial denotes, by following its formula. *)
Ltac follow_formula :=
  repeat lazymatch goal with
    | |- denotes _ (add _ _) _ => apply denotes_add
    | |- denotes _ (subtract _ _) _ => apply denotes_subtract
    | |- denotes _ (multiply _ _) _ => apply denotes_multiply
    | |- denotes _ (opposite _) _ => apply denotes_opposite
    | |- denotes _ (constant _) _ => apply denotes_constant
    | |- denotes _ (if _ then _ else _) _ => apply denotes_if
    | |- denotes _ _ _ => solve [eauto with denoting]
    end.
Create HintDb denoting.

(** * Claims *)

Definition all_hold (at_ : point) (conditions : list polynomial) :=
  Forall (fun p => 0 <= value at_ p) conditions.

Definition claim_of (conditions : list polynomial) (p : polynomial) :=
  {| givens := map numerators conditions; goal := numerators p |}.

Lemma claim_of_sound at_ conditions p :
  is_true_by (cube_at (t1 at_) (t2 at_) (t3 at_)) (claim_of conditions p) ->
    all_hold at_ conditions -> 0 <= value at_ p.
Proof.
  unfold all_hold. rewrite Forall_forall. intros is_true signs. apply value_sign, is_true.
  intros _ (condition & <- & member) % in_map_iff. now apply value_sign, signs.
Qed.

(** A quick test, with no halving. *)
Definition plainly_follows (conditions : list polynomial) (p : polynomial) : bool :=
  check_cube 0 0 0 0 (claim_of conditions p).

Lemma plainly_follows_sound at_ conditions p :
  plainly_follows conditions p = true -> all_hold at_ conditions -> 0 <= value at_ p.
Proof.
  intros passed. apply claim_of_sound, (check_cube_sound _ _ _ _ _ _ _ _ passed); apply at_.
Qed.

(** A turn of the axes takes fuel too, so this allows at least 80 halvings in a row. *)
Definition fuel := 240%nat.

Definition follows (w1 w2 w3 : N) (conditions : list polynomial) (p : polynomial) : bool :=
  let c := claim_of conditions p in
  if check_cube fuel w1 w2 w3 c then true else check_pyramids fuel w1 c.

Lemma follows_sound at_ w1 w2 w3 conditions p :
  follows w1 w2 w3 conditions p = true -> all_hold at_ conditions -> 0 <= value at_ p.
Proof.
  unfold follows. intros passed. apply claim_of_sound.
  destruct (check_cube _ _ _ _ _) eqn:by_halving.
  - apply (check_cube_sound _ _ _ _ _ _ _ _ by_halving); apply at_.
  - apply (check_pyramids_sound _ _ _ _ _ _ passed); apply at_.
Qed.

(** Tactics would lose themselves in these, and the lemmas above say all that is needed. *)
Global Opaque value plainly_follows follows.
