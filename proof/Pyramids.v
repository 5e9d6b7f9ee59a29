(** For a polynomial with a double zero at the cube's first corner, which no halving removes.

    The cube is the union of three pyramids, in each of which one coordinate r is the
    greatest. The others are written r u and r v, and the common power of r is divided out. *)
From Cclp Require Export Boxes.

Definition compose_axis {A} (lift : A -> cube) (argument : cube) : list A -> cube :=
  fold_right (fun a higher => add_cubes (lift a) (multiply_cubes argument higher)) [].

Definition open_pyramid : cube -> cube :=
  let r := [[]; [[BigZ.one]]] in
  let r_u := [[]; [[]; [BigZ.one]]] in
  let r_v := [[]; [[BigZ.zero; BigZ.one]]] in
  compose_axis (compose_axis (compose_axis (fun n => [[[n]]]) r_v) r_u) r.

Lemma compose_axis_at r u v {A} (lift : A -> cube) value argument t :
  (forall a, cube_at r u v (lift a) == value a) -> cube_at r u v argument == t ->
  forall line, cube_at r u v (compose_axis lift argument line) == combination (powers t) value line.
Proof.
  intros lifted at_argument. induction line as [| a rest on_rest]; [reflexivity |].
  rewrite horner, <- on_rest, <- lifted, <- at_argument, <- cube_at_multiply. apply cube_value_add.
Qed.

Lemma open_pyramid_at r t2 t3 c :
  0 < r -> cube_at r (t2 / r) (t3 / r) (open_pyramid c) == cube_at r t2 t3 c.
Proof.
  intros. assert (one : whole BigZ.one == 1) by (unfold whole; now rewrite BigZ.spec_1).
  repeat apply compose_axis_at; intros; unfold cube_at, cube_value, slice_value;
    cbn [combination powers];
    rewrite ?one, ?whole_zero; field; lra.
Qed.

Fixpoint divide_out (c : cube) : cube :=
  match c with
  | first :: rest => if all (all (BigZ.eqb BigZ.zero)) first then divide_out rest else c
  | [] => []
  end.

Lemma combination_zero {A} (value : A -> Q) line :
  (forall a, In a line -> value a == 0) -> forall b, combination b value line == 0.
Proof.
  induction line as [| a rest on_rest]; intros zeros b; simpl in *; [easy |].
  rewrite (zeros a (or_introl eq_refl)), (on_rest (fun a H => zeros a (or_intror H))). ring.
Qed.

Lemma divide_out_keeps_sign r u v c :
  0 < r -> 0 <= cube_at r u v (divide_out c) <-> 0 <= cube_at r u v c.
Proof.
  intros. induction c as [| first rest on_rest]; [easy |]. cbn [divide_out].
  destruct (all (all (BigZ.eqb BigZ.zero)) first) eqn:zeros; [| easy].
  assert (slice_value (powers u) (powers v) first == 0).
  { do 2 (apply combination_zero; intros ? member;
      apply (fun H => all_spec _ _ H _ member) in zeros; clear member).
    rewrite BigZ.spec_eqb, Z.eqb_eq, BigZ.spec_0 in zeros. unfold whole. now rewrite <- zeros. }
  rewrite on_rest. unfold cube_at, cube_value. rewrite horner. split; nra.
Qed.

Definition corner (c : cube) : bigZ := hd BigZ.zero (hd [] (hd [] c)).

Lemma cube_at_corner t1 t2 t3 c :
  t1 == 0 -> t2 == 0 -> t3 == 0 -> cube_at t1 t2 t3 c == whole (corner c).
Proof.
  assert (axis : forall A (value : A -> Q) zero t line,
    t == 0 -> value zero == 0 -> combination (powers t) value line == value (hd zero line)).
  { intros A value zero t [| a rest] origin is_zero; [easy |]. rewrite horner. simpl. nra. }
  intros. etransitivity; [now apply (axis _ _ []) |]. etransitivity; [now apply (axis _ _ []) |].
  now apply axis, whole_zero.
Qed.

Definition check_pyramid (fuel : nat) (w : N) (c : claim) : bool :=
  check_cube fuel w w w (map_claim divide_out (map_claim open_pyramid c)).

Lemma check_pyramid_sound fuel w c r t2 t3 : check_pyramid fuel w c = true ->
  0 <= whole (corner (goal c)) -> r <= 1 -> 0 <= t2 <= r -> 0 <= t3 <= r ->
    is_true_by (cube_at r t2 t3) c.
Proof.
  intros passed at_tip ? ? ?. destruct (Qlt_le_dec 0 r) as [positive | tip].
  - assert (ratio : forall t, 0 <= t <= r -> 0 <= t / r <= 1)
      by (split; [apply Qle_shift_div_l | apply Qle_shift_div_r]; lra).
    apply (equal_claim _ (cube_at r (t2 / r) (t3 / r)) open_pyramid);
      [auto using open_pyramid_at |].
    apply (mapped_claim _ (cube_at r (t2 / r) (t3 / r)) divide_out);
      [auto using divide_out_keeps_sign |].
    apply (check_cube_sound _ _ _ _ _ _ _ _ passed); auto; lra.
  - intros _. now rewrite cube_at_corner by lra.
Qed.

Definition check_pyramids (fuel : nat) (w : N) (c : claim) : bool :=
  all (fun turned =>
    if BigZ.eqb BigZ.zero (corner (goal turned)) then check_pyramid fuel w turned else false)
      [c; map_claim rotate c; map_claim rotate (map_claim rotate c)].

Theorem check_pyramids_sound fuel w c t1 t2 t3 : check_pyramids fuel w c = true ->
  0 <= t1 <= 1 -> 0 <= t2 <= 1 -> 0 <= t3 <= 1 -> is_true_by (cube_at t1 t2 t3) c.
Proof.
  intros passed ? ? ?.
  assert (pyramid :
    forall turned r u v, In turned [c; map_claim rotate c; map_claim rotate (map_claim rotate c)] ->
    r <= 1 -> 0 <= u <= r -> 0 <= v <= r -> is_true_by (cube_at r u v) turned).
  { intros turned r u v member % (all_spec _ _ passed).
    destruct (BigZ.eqb _ _) eqn:is_zero; [| easy].
    apply (check_pyramid_sound _ _ _ _ _ _ member).
    rewrite BigZ.spec_eqb, Z.eqb_eq, BigZ.spec_0 in is_zero. unfold whole. now rewrite <- is_zero. }
  destruct (Qlt_le_dec t1 t2), (Qlt_le_dec t2 t3), (Qlt_le_dec t3 t1);
    solve [ apply pyramid; simpl; auto; lra
          | apply rotated_claim, pyramid; simpl; auto; lra
          | apply rotated_claim, rotated_claim, pyramid; simpl; auto; lra ].
Qed.
