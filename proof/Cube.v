(** Polynomials in three variables with whole coefficients, as lists of lists of lists.

    A coefficient's meaning comes from a [basis] for each axis. The powers of a
    number are one basis, and Bernstein.v has another. *)
From Bignums Require Export BigZ.
From Cclp Require Export Expectation.
Open Scope Q_scope.

(** [forallb] and [existsb], but they stop early under call by value. *)
Fixpoint all {A} (test : A -> bool) (items : list A) : bool :=
  match items with [] => true | a :: rest => if test a then all test rest else false end.
Fixpoint any {A} (test : A -> bool) (items : list A) : bool :=
  match items with [] => false | a :: rest => if test a then true else any test rest end.

Lemma all_spec {A} (test : A -> bool) items :
  all test items = true -> forall a, In a items -> test a = true.
Proof.
  induction items as [| first rest]; simpl; [easy |].
  destruct (test first) eqn:passed; intros ? a [<- |]; auto; easy.
Qed.
Lemma any_spec {A} (test : A -> bool) items :
  any test items = true -> exists a, In a items /\ test a = true.
Proof.
  induction items as [| first rest on_rest]; simpl; [easy |].
  destruct (test first) eqn:passed; [eauto | intros (a & ? & ?) % on_rest; eauto].
Qed.

Definition basis := nat -> Q.

Fixpoint powers (t : Q) (i : nat) : Q := match i with O => 1 | S below => t * powers t below end.

(** * One axis, with coefficients of any type *)

Fixpoint combination {A} (b : basis) (value : A -> Q) (line : list A) : Q :=
  match line with
  | [] => 0
  | a :: rest => b O * value a + combination (fun i => b (S i)) value rest
  end.

Fixpoint add_lines {A} (add : A -> A -> A) (first second : list A) : list A :=
  match first, second with
  | a :: first_rest, b :: second_rest => add a b :: add_lines add first_rest second_rest
  | [], _ => second
  | _, [] => first
  end.

Fixpoint multiply_lines {A} zero add (multiply : A -> A -> A) (first second : list A) : list A :=
  match first with
  | [] => []
  | a :: rest =>
    add_lines add (map (multiply a) second) (zero :: multiply_lines zero add multiply rest second)
  end.

Fixpoint prepend_row {A} (zero : A) (row : list A) (columns : list (list A)) :=
  match row with
  | [] => map (cons zero) columns
  | a :: rest => (a :: hd [] columns) :: prepend_row zero rest (tl columns)
  end.

Definition transpose {A} (zero : A) : list (list A) -> list (list A) :=
  fold_right (prepend_row zero) [].

Lemma combination_rescaled {A} (value : A -> Q) c line : forall b b',
  (forall i, (i < length line)%nat -> b i == c * b' i) ->
  combination b value line == c * combination b' value line.
Proof.
  induction line as [| a rest on_rest]; intros b b' same; simpl in *; [ring |].
  rewrite same, (on_rest _ (fun i => b' (S i))) by (intros; try apply same; lia). ring.
Qed.

Lemma combination_map {A B} (value : A -> Q) (value' : B -> Q) f c line :
  (forall a, value (f a) == c * value' a) ->
  forall b, combination b value (map f line) == c * combination b value' line.
Proof.
  intros same. induction line as [| a rest on_rest]; intros b; simpl; [| rewrite same, on_rest];
    ring.
Qed.

Lemma combination_nonneg {A} (value : A -> Q) line : (forall a, In a line -> 0 <= value a) ->
  forall b, (forall i, 0 <= b i) -> 0 <= combination b value line.
Proof.
  induction line as [| a rest on_rest]; intros signs b weights; simpl in *; [lra |].
  assert (0 <= value a) by auto. assert (0 <= combination (fun i => b (S i)) value rest) by auto.
  specialize (weights O). nra.
Qed.

Section Axis.
  Context {A : Type} (value : A -> Q).

  Lemma combination_add add : (forall a b, value (add a b) == value a + value b) ->
    forall b first second,
    combination b value (add_lines add first second) ==
      combination b value first + combination b value second.
  Proof.
    intros additive b first. revert b.
    induction first as [| a rest on_rest]; intros b [| a' second]; simpl;
      rewrite ?additive, ?on_rest; ring.
  Qed.

  Lemma horner t a rest :
    combination (powers t) value (a :: rest) == value a + t * combination (powers t) value rest.
  Proof. simpl. rewrite (combination_rescaled value t rest _ (powers t)) by easy. ring. Qed.

  Lemma combination_multiply zero add multiply t :
    value zero == 0 -> (forall a b, value (add a b) == value a + value b) ->
    (forall a b, value (multiply a b) == value a * value b) ->
    forall first second,
    combination (powers t) value (multiply_lines zero add multiply first second) ==
    combination (powers t) value first * combination (powers t) value second.
  Proof.
    intros is_zero additive multiplicative first second.
    induction first as [| a rest on_rest]; [simpl; ring |]. cbn [multiply_lines].
    rewrite (combination_add _ additive), (combination_map _ _ _ _ _ (multiplicative a)), !horner,
      on_rest, is_zero.
    ring.
  Qed.

  Lemma combination_transpose zero : value zero == 0 -> forall rows outer inner,
    combination inner (combination outer value) (transpose zero rows) ==
    combination outer (combination inner value) rows.
  Proof.
    intros is_zero. induction rows as [| row rows on_rest]; intros outer inner; [reflexivity |].
    simpl. rewrite <- on_rest. generalize (transpose zero rows). clear on_rest. revert inner.
    induction row as [| a rest on_row]; intros inner columns; simpl.
    - rewrite (combination_map _ (combination (fun i => outer (S i)) value) _ 1); [ring |].
      intros. simpl. rewrite is_zero. ring.
    - rewrite on_row. destruct columns; simpl; ring.
  Qed.
End Axis.

(** * Three axes *)

Definition slice := list (list bigZ).
Definition cube := list slice.

Definition whole (n : bigZ) : Q := inject_Z (BigZ.to_Z n).

Lemma whole_add m n : whole (BigZ.add m n) == whole m + whole n.
Proof. unfold whole. now rewrite BigZ.spec_add, inject_Z_plus. Qed.

Lemma whole_multiply m n : whole (BigZ.mul m n) == whole m * whole n.
Proof. unfold whole. now rewrite BigZ.spec_mul, inject_Z_mult. Qed.

Lemma whole_opposite n : whole (BigZ.opp n) == - whole n.
Proof. unfold whole. now rewrite BigZ.spec_opp, inject_Z_opp. Qed.

Lemma whole_of n : whole (BigZ.of_Z n) = inject_Z n.
Proof. unfold whole. now rewrite BigZ.spec_of_Z. Qed.

Lemma whole_zero : whole BigZ.zero == 0.
Proof. unfold whole. now rewrite BigZ.spec_0. Qed.

Lemma whole_le m n : BigZ.leb m n = true -> whole m <= whole n.
Proof. unfold whole. now rewrite BigZ.spec_leb, Z.leb_le, Zle_Qle. Qed.

Lemma whole_lt m n : BigZ.ltb m n = true -> whole m < whole n.
Proof. unfold whole. now rewrite BigZ.spec_ltb, Z.ltb_lt, Zlt_Qlt. Qed.

Definition slice_value (b2 b3 : basis) : slice -> Q := combination b2 (combination b3 whole).
Definition cube_value (b1 b2 b3 : basis) : cube -> Q := combination b1 (slice_value b2 b3).
Definition cube_at (t1 t2 t3 : Q) := cube_value (powers t1) (powers t2) (powers t3).

Definition add_slices : slice -> slice -> slice := add_lines (add_lines BigZ.add).
Definition add_cubes : cube -> cube -> cube := add_lines add_slices.
Definition multiply_cubes : cube -> cube -> cube :=
  multiply_lines [] add_slices
    (multiply_lines [] (add_lines BigZ.add) (multiply_lines BigZ.zero BigZ.add BigZ.mul)).
Definition scale_cube (factor : bigZ) : cube -> cube := map (map (map (BigZ.mul factor))).

(** Makes the first axis the last. *)
Definition rotate (c : cube) : cube := map (transpose BigZ.zero) (transpose [] c).

Definition has_no_negative : cube -> bool := all (all (all (BigZ.leb BigZ.zero))).

Lemma slice_value_add b2 b3 s s' :
  slice_value b2 b3 (add_slices s s') == slice_value b2 b3 s + slice_value b2 b3 s'.
Proof. apply combination_add, combination_add, whole_add. Qed.

Lemma cube_value_add b1 b2 b3 c c' :
  cube_value b1 b2 b3 (add_cubes c c') == cube_value b1 b2 b3 c + cube_value b1 b2 b3 c'.
Proof. apply combination_add, slice_value_add. Qed.

Lemma cube_value_scale b1 b2 b3 factor c :
  cube_value b1 b2 b3 (scale_cube factor c) == whole factor * cube_value b1 b2 b3 c.
Proof. do 3 (apply combination_map; intros). apply whole_multiply. Qed.

Lemma cube_at_multiply t1 t2 t3 c c' :
  cube_at t1 t2 t3 (multiply_cubes c c') == cube_at t1 t2 t3 c * cube_at t1 t2 t3 c'.
Proof.
  apply combination_multiply; [easy | apply slice_value_add |].
  apply combination_multiply; [easy | apply combination_add, whole_add |].
  apply combination_multiply; auto using whole_zero, whole_add, whole_multiply.
Qed.

Lemma cube_value_rotate b1 b2 b3 c : cube_value b2 b3 b1 (rotate c) == cube_value b1 b2 b3 c.
Proof.
  unfold cube_value, rotate. rewrite (combination_map _ (slice_value b1 b3) _ 1).
  - rewrite Qmult_1_l. now apply (combination_transpose (combination b3 whole)).
  - intros. rewrite Qmult_1_l. apply combination_transpose, whole_zero.
Qed.

Definition is_nonneg_basis (b : basis) := forall i, 0 <= b i.

Lemma cube_value_nonneg b1 b2 b3 c :
  is_nonneg_basis b1 -> is_nonneg_basis b2 -> is_nonneg_basis b3 ->
  has_no_negative c = true -> 0 <= cube_value b1 b2 b3 c.
Proof.
  intros ? ? ? signs.
  do 3 (apply combination_nonneg;
    [intros ? member; apply (fun H => all_spec _ _ H _ member) in signs; clear member | easy]).
  rewrite <- whole_zero. now apply whole_le.
Qed.
