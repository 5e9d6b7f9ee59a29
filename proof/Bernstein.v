(** The Bernstein basis of one axis, and changes of variable in it.

    The basis of degree d is s^(d - i) t^i, without binomials. A point of [0, 1]
    has s = 1 - t, but only the ratio of s and t matters for a sign. So we let
    them be any non-negative numbers, and halving needs no division. *)
From Cclp Require Export Cube.

Fixpoint bernstein (degree : nat) (s t : Q) (i : nat) : Q :=
  match degree, i with
  | O, O => 1
  | O, S _ => 0
  | S lower, O => s * bernstein lower s t O
  | S lower, S below => t * bernstein lower s t below
  end.

Lemma bernstein_nonneg degree s t : 0 <= s -> 0 <= t -> is_nonneg_basis (bernstein degree s t).
Proof. intros. induction degree; intros [| i]; simpl; try lra; now apply Qmult_le_0_compat. Qed.

Lemma bernstein_raised degree s t : forall i, (i <= degree)%nat ->
  bernstein (S degree) s t i == s * bernstein degree s t i.
Proof.
  induction degree as [| lower on_lower]; intros [| i] within; try (lia || reflexivity).
  change (t * bernstein (S lower) s t i == s * (t * bernstein lower s t i)).
  rewrite on_lower by lia. ring.
Qed.

Lemma bernstein_is_powers degree t :
  forall i, (i <= degree)%nat -> bernstein degree 1 t i == powers t i.
Proof.
  induction degree as [| lower on_lower]; intros [| i] within; simpl; rewrite ?on_lower;
    lia || simpl; ring.
Qed.

(** The linear form [of_s] s + [of_t] t. *)
Record form := { of_s : nat; of_t : nat }.

Fixpoint copies (n : nat) (a : Q) : Q := match n with O => 0 | S fewer => a + copies fewer a end.
Definition form_value (f : form) (s t : Q) := copies (of_s f) s + copies (of_t f) t.

Fixpoint add_copies (n : nat) (c : cube) : cube :=
  match n with O => [] | S fewer => add_cubes c (add_copies fewer c) end.

Definition times_form (f : form) (c : cube) : cube :=
  add_cubes (add_copies (of_s f) c) ([] :: add_copies (of_t f) c).

(** Puts the forms [new_s] and [new_t] in place of s and t, on the first axis. *)
Fixpoint substitute (new_s new_t : form) (degree : nat) (c : cube) : cube :=
  match degree, c with
  | _, [] => []
  | O, first :: _ => [first]
  | S lower, first :: rest =>
      add_cubes (Nat.iter degree (times_form new_s) [first])
                (times_form new_t (substitute new_s new_t lower rest))
  end.

Definition fits (degree : nat) (c : cube) := (length c <= S degree)%nat.

Lemma add_cubes_length c : forall c', length (add_cubes c c') = Nat.max (length c) (length c').
Proof. unfold add_cubes. induction c; intros [| ]; simpl; auto. Qed.

Lemma add_copies_length n c : (length (add_copies n c) <= length c)%nat.
Proof. induction n; simpl; [| rewrite add_cubes_length]; lia. Qed.

Lemma times_form_fits f degree c : fits degree c -> fits (S degree) (times_form f c).
Proof.
  unfold fits, times_form. rewrite add_cubes_length. cbn [length].
  generalize (add_copies_length (of_s f) c) (add_copies_length (of_t f) c). lia.
Qed.

Lemma power_fits f degree first : fits degree (Nat.iter degree (times_form f) [first]).
Proof. induction degree; [constructor | now apply times_form_fits]. Qed.

Lemma substitute_fits new_s new_t degree : forall c, fits degree (substitute new_s new_t degree c).
Proof.
  induction degree; intros [| first rest]; try (unfold fits; simpl; lia).
  unfold fits. cbn [substitute]. rewrite add_cubes_length.
  apply Nat.max_lub; [apply power_fits | now apply times_form_fits].
Qed.

Section Values.
  Variables b2 b3 : basis.
  Notation value degree s t := (cube_value (bernstein degree s t) b2 b3).

  Lemma value_cons degree s t first rest :
    value (S degree) s t (first :: rest) ==
    bernstein (S degree) s t 0 * slice_value b2 b3 first + t * value degree s t rest.
  Proof.
    unfold cube_value. cbn [combination].
    now rewrite (combination_rescaled _ t rest _ (bernstein degree s t)).
  Qed.

  Lemma value_copies b1 n c :
    cube_value b1 b2 b3 (add_copies n c) == copies n 1 * cube_value b1 b2 b3 c.
  Proof. induction n as [| n fewer]; [easy |]. simpl. rewrite cube_value_add, fewer. ring. Qed.

  Lemma copies_of_one n a : copies n a == copies n 1 * a.
  Proof. induction n; simpl; lra. Qed.

  Lemma value_times_form f degree s t c : fits degree c ->
    value (S degree) s t (times_form f c) == form_value f s t * value degree s t c.
  Proof.
    intros short. unfold times_form, form_value.
    assert (raised : value (S degree) s t c == s * value degree s t c).
    { apply combination_rescaled. intros. apply bernstein_raised. unfold fits in short. lia. }
    rewrite cube_value_add, value_cons, !value_copies, raised, (copies_of_one _ s),
      (copies_of_one _ t).
    change (slice_value b2 b3 []) with 0. ring.
  Qed.

  Lemma value_power f degree s t any_t first :
    value degree s t (Nat.iter degree (times_form f) [first]) ==
    bernstein degree (form_value f s t) any_t 0 * slice_value b2 b3 first.
  Proof.
    induction degree as [| lower on_lower]; [unfold cube_value; simpl; ring |].
    change (Nat.iter (S lower) ?g ?a) with (g (Nat.iter lower g a)).
    rewrite (value_times_form _ _ _ _ _ (power_fits _ _ _)), on_lower. simpl. ring.
  Qed.

  Theorem value_substitute new_s new_t s t degree : forall c,
    value degree s t (substitute new_s new_t degree c) ==
    value degree (form_value new_s s t) (form_value new_t s t) c.
  Proof.
    induction degree as [| lower on_lower]; intros [| first rest]; try reflexivity.
    - unfold cube_value. simpl. rewrite (combination_rescaled _ 0 rest _ (fun _ => 0)) by easy.
      ring.
    - cbn [substitute].
      now rewrite cube_value_add, (value_power _ _ _ _ (form_value new_t s t)),
        (value_times_form _ _ _ _ _ (substitute_fits _ _ _ _)), on_lower, value_cons.
  Qed.

  Lemma value_same_point degree s t s' t' c :
    s == s' -> t == t' -> value degree s t c == value degree s' t' c.
  Proof.
    intros same_s same_t. rewrite <- (Qmult_1_l (value degree s' t' c)).
    apply combination_rescaled. intros i _. rewrite Qmult_1_l. revert i.
    induction degree as [| lower on_lower]; intros [| i]; simpl; now try apply Qmult_comp.
  Qed.

  (** * The three substitutions that the checker makes *)

  Definition from_powers := substitute {| of_s := 1; of_t := 1 |} {| of_s := 0; of_t := 1 |}.
  Definition lower_half := substitute {| of_s := 2; of_t := 1 |} {| of_s := 0; of_t := 1 |}.
  Definition upper_half := substitute {| of_s := 1; of_t := 0 |} {| of_s := 1; of_t := 2 |}.

  Lemma value_from_powers degree t c : fits degree c ->
    value degree (1 - t) t (from_powers degree c) == cube_value (powers t) b2 b3 c.
  Proof.
    intros short. unfold from_powers.
    rewrite value_substitute, (value_same_point _ _ _ 1 t) by (unfold form_value; simpl; ring).
    rewrite <- (Qmult_1_l (cube_value (powers t) b2 b3 c)). apply combination_rescaled.
    intros. rewrite bernstein_is_powers by (unfold fits in short; lia). ring.
  Qed.

  Lemma value_lower_half degree s t c :
    value degree ((1 # 2) * (s - t)) t (lower_half degree c) == value degree s t c.
  Proof.
    unfold lower_half. rewrite value_substitute.
    apply value_same_point; unfold form_value; simpl; ring.
  Qed.

  Lemma value_upper_half degree s t c :
    value degree s ((1 # 2) * (t - s)) (upper_half degree c) == value degree s t c.
  Proof.
    unfold upper_half. rewrite value_substitute.
    apply value_same_point; unfold form_value; simpl; ring.
  Qed.
End Values.
