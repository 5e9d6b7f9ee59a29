(** Proves that a polynomial is non-negative on the unit cube, where some others are.

    A box passes if its Bernstein coefficients are non-negative, perhaps after a
    multiple of one of the others is taken off. Otherwise it is halved. *)
From Cclp Require Export Bernstein.

Record claim := { givens : list cube; goal : cube }.

Definition map_claim (f : cube -> cube) (c : claim) :=
  {| givens := map f (givens c); goal := f (goal c) |}.

Definition is_true_by (value : cube -> Q) (c : claim) :=
  (forall given, In given (givens c) -> 0 <= value given) -> 0 <= value (goal c).

Lemma mapped_claim value value' f c :
  (forall p, In p (goal c :: givens c) -> 0 <= value' (f p) <-> 0 <= value p) ->
  is_true_by value' (map_claim f c) -> is_true_by value c.
Proof.
  intros same mapped signs. apply same, mapped; [now left |].
  intros _ (given & <- & member) % in_map_iff. apply same; simpl; auto.
Qed.

Lemma equal_claim value value' f c :
  (forall p, In p (goal c :: givens c) -> value' (f p) == value p) ->
  is_true_by value' (map_claim f c) -> is_true_by value c.
Proof. intros same. apply mapped_claim. intros p member. now rewrite same. Qed.

Lemma rotated_claim b1 b2 b3 c :
  is_true_by (cube_value b2 b3 b1) (map_claim rotate c) -> is_true_by (cube_value b1 b2 b3) c.
Proof. apply equal_claim. intros. apply cube_value_rotate. Qed.

(** * One box *)

Fixpoint fold_both {A S} (zero : A) (f : A -> A -> S -> S) (first second : list A) (state : S) :
  S :=
  match first with
  | [] => state
  | a :: rest => fold_both zero f rest (tl second) (f a (hd zero second) state)
  end.

(** The least multiple of [given] that is below each negative coefficient of
    [goal], as a fraction. It is only a guess, and nothing is proved about it. *)
Definition guess_multiple (goal given : cube) : option (bigZ * bigZ) :=
  let raise a g guess :=
    match guess with
    | None => None
    | Some (top, bottom) =>
        if BigZ.leb BigZ.zero a then guess
        else if BigZ.leb BigZ.zero g then None
        else if BigZ.ltb (BigZ.mul a bottom) (BigZ.mul top g) then Some (BigZ.opp a, BigZ.opp g)
        else guess
    end in
  fold_both [] (fold_both [] (fold_both BigZ.zero raise)) goal given (Some (BigZ.zero, BigZ.one)).

Definition passes_with (goal given : cube) : bool :=
  match guess_multiple goal given with
  | None => false
  | Some (top, bottom) =>
      BigZ.leb BigZ.zero top && BigZ.ltb BigZ.zero bottom &&
      has_no_negative (add_cubes (scale_cube bottom goal) (scale_cube (BigZ.opp top) given))
  end.

Definition passes (c : claim) : bool :=
  if has_no_negative (goal c) then true else any (passes_with (goal c)) (givens c).

Lemma passes_sound b1 b2 b3 c : is_nonneg_basis b1 -> is_nonneg_basis b2 -> is_nonneg_basis b3 ->
  passes c = true -> is_true_by (cube_value b1 b2 b3) c.
Proof.
  unfold passes. intros ? ? ? passed signs.
  destruct (has_no_negative (goal c)) eqn:plain; [now apply cube_value_nonneg |].
  apply any_spec in passed as (given & sign % signs & passed). unfold passes_with in passed.
  destruct (guess_multiple _ _) as [[top bottom] |]; [| easy].
  rewrite !andb_true_iff in passed.
  destruct passed as [[top_sign % whole_le bottom_sign % whole_lt] rest].
  apply (cube_value_nonneg b1 b2 b3) in rest; trivial.
  rewrite cube_value_add, !cube_value_scale, whole_opposite in rest. rewrite whole_zero in *. nra.
Qed.

(** A given that holds on the whole box is of no use there. *)
Definition trim (c : claim) :=
  {| givens := filter (fun given => negb (has_no_negative given)) (givens c); goal := goal c |}.

Lemma trimmed_claim value c : is_true_by value (trim c) -> is_true_by value c.
Proof. intros trimmed signs. apply trimmed. intros given [member _] % filter_In. auto. Qed.

(** * Halving *)

(** The width only decides which axis is halved. *)
Record axis := { degree : nat; width : N }.

Definition narrowed (a : axis) := {| degree := degree a; width := N.div2 (width a) |}.

Fixpoint halving (fuel : nat) (a1 a2 a3 : axis) (c : claim) : bool :=
  match fuel with
  | O => false
  | S fuel_left =>
      if (width a1 <? N.max (width a2) (width a3))%N
        then halving fuel_left a2 a3 a1 (map_claim rotate c)
      else
        all (fun half =>
               let smaller := trim (map_claim (half (degree a1)) c) in
               if passes smaller then true else halving fuel_left (narrowed a1) a2 a3 smaller)
            [lower_half; upper_half]
  end.

Definition is_bernstein (degree : nat) (b : basis) :=
  exists s t, 0 <= s /\ 0 <= t /\ b = bernstein degree s t.

Lemma is_bernstein_nonneg degree b : is_bernstein degree b -> is_nonneg_basis b.
Proof. intros (s & t & ? & ? & ->). now apply bernstein_nonneg. Qed.

Lemma halves_cover degree b1 : is_bernstein degree b1 ->
  exists half b, In half [lower_half; upper_half] /\ is_bernstein degree b /\
    forall b2 b3 p, cube_value b b2 b3 (half degree p) == cube_value b1 b2 b3 p.
Proof.
  intros (s & t & ? & ? & ->). destruct (Qlt_le_dec t s).
  - exists lower_half, (bernstein degree ((1 # 2) * (s - t)) t).
    repeat split; [now left | do 2 eexists; repeat split; lra | intros; apply value_lower_half].
  - exists upper_half, (bernstein degree s ((1 # 2) * (t - s))).
    repeat split;
      [now right; left | do 2 eexists; repeat split; lra | intros; apply value_upper_half].
Qed.

Lemma halving_sound fuel : forall a1 a2 a3 c b1 b2 b3, halving fuel a1 a2 a3 c = true ->
  is_bernstein (degree a1) b1 -> is_bernstein (degree a2) b2 -> is_bernstein (degree a3) b3 ->
  is_true_by (cube_value b1 b2 b3) c.
Proof.
  induction fuel as [| fuel on_less]; [easy |].
  intros a1 a2 a3 c b1 b2 b3 passed first second third.
  cbn [halving] in passed. destruct (_ <? _)%N; [eauto using rotated_claim |].
  destruct (halves_cover _ _ first) as (half & b & is_half & is_basis & same).
  apply (fun H => all_spec _ _ H _ is_half) in passed. cbv beta zeta in passed.
  apply (equal_claim _ (cube_value b b2 b3) (half (degree a1))), trimmed_claim; [auto |].
  destruct (passes _) eqn:at_once; eauto using passes_sound, is_bernstein_nonneg.
Qed.

(** * The unit cube, for polynomials in powers *)

Definition first_degree (c : claim) : nat := pred (list_max (map (@length _) (goal c :: givens c))).

Definition convert_axis (c : claim) : claim :=
  map_claim rotate (map_claim (from_powers (first_degree c)) c).

Lemma converted_claim t b2 b3 c :
  is_true_by (cube_value b2 b3 (bernstein (first_degree c) (1 - t) t)) (convert_axis c) ->
  is_true_by (cube_value (powers t) b2 b3) c.
Proof.
  intros converted % rotated_claim. revert converted. apply equal_claim. intros p member.
  apply value_from_powers. unfold fits, first_degree.
  generalize (proj1 (list_max_le (map (@length _) (goal c :: givens c)) _) (le_n _)).
  rewrite Forall_map, Forall_forall. intros longest. specialize (longest p member).
  unfold cube in *. lia.
Qed.

Definition check_cube (fuel : nat) (w1 w2 w3 : N) (c1 : claim) : bool :=
  let c2 := convert_axis c1 in
  let c3 := convert_axis c2 in
  let root := trim (convert_axis c3) in
  let axis_of c w := {| degree := first_degree c; width := w |} in
  if passes root then true else halving fuel (axis_of c1 w1) (axis_of c2 w2) (axis_of c3 w3) root.

Theorem check_cube_sound fuel w1 w2 w3 c t1 t2 t3 : check_cube fuel w1 w2 w3 c = true ->
  0 <= t1 <= 1 -> 0 <= t2 <= 1 -> 0 <= t3 <= 1 -> is_true_by (cube_at t1 t2 t3) c.
Proof.
  assert (point : forall degree t, 0 <= t <= 1 -> is_bernstein degree (bernstein degree (1 - t) t))
    by (intros degree t range; exists (1 - t), t; repeat split; lra).
  unfold check_cube. intros passed ? ? ?. do 3 apply converted_claim. apply trimmed_claim.
  destruct (passes _) eqn:at_once.
  - apply passes_sound; trivial; apply bernstein_nonneg; lra.
  - apply (halving_sound _ _ _ _ _ _ _ _ passed); now apply point.
Qed.
