(** The checker, and the theorem that a certificate which passes it has its ratio. *)
From Cclp Require Export Certificate Reduction.

Section Checker.
  Variable c : certificate.

  Definition signed_segments : list (bool * segment) :=
    map (fun s => (true, s)) (plus_segments c) ++ map (fun s => (false, s)) (minus_segments c).

  Definition numbered := combine (seq 0 (length signed_segments)) signed_segments.

  Definition width_of (s : segment) : N :=
    let span := to s - from s in Z.to_N (Qnum span * 2 ^ 100 / Zpos (Qden span)).

  Definition is_chance (q : Q) : bool := Qle_bool 0 q && Qle_bool q 1.

  Definition check_segment '((sign, s) : bool * segment) : bool :=
    all (fun in_set => let ends :=
      ends_of sign in_set s in is_chance (fst ends) && is_chance (snd ends)) [true; false] &&
    follows (width_of s) 0 0 []
      (pair_polynomial (ratio c) (rank c) (side_of first_variable sign s)).

  (** All but (T). *)
  Definition check_pairs : bool :=
    Qle_bool 0 (ratio c) && less (ratio c) 2 &&
    tiles 0 (plus_segments c) && tiles 0 (minus_segments c) && all check_segment signed_segments.

  Definition sides_along (t : polynomial) :=
    map (fun '(number, (sign, s)) => (number, width_of s, side_of t sign s)) numbered.

  (** (T) on the ascending triples of segments. Their sums deal them out into
      [shares], which can be checked side by side. *)
  Definition check_share (shares share : nat) : bool :=
    let seconds := sides_along second_variable in
    let thirds := sides_along third_variable in
    all (fun '(i, w1, s1) => all (fun '(j, w2, s2) => all (fun '(k, w3, s3) =>
      if ((i <=? j) && (j <=? k) && ((i + j + k) mod shares =? share))%nat
      then check_triangle (ratio c) (rank c) w1 w2 w3 s1 s2 s3
      else true) thirds) seconds) (sides_along first_variable).

  Variable shares : nat.
  Hypotheses (pairs_pass : check_pairs = true) (some_shares : shares <> O)
    (shares_pass : Forall (fun share => check_share shares share = true) (seq 0 shares)).

  Notation A := (gram (rank c) (functions_of c A_pieces)).
  Notation B := (gram (rank c) (functions_of c B_pieces)).

  Lemma pairs_facts : 0 <= ratio c < 2 /\ (forall sign, tiles 0 (segments_of c sign) = true) /\
    forall signed, In signed signed_segments -> check_segment signed = true.
  Proof.
    pose proof pairs_pass as passed. unfold check_pairs in passed.
    rewrite !andb_true_iff, Qle_bool_iff in passed.
    destruct (less_spec (ratio c) 2); [| easy].
    repeat split; try easy; [now intros [] | now apply all_spec].
  Qed.

  Lemma segment_of_pair e : is_pair e -> exists s, lies_in c e s /\ In (plus e, s) signed_segments.
  Proof.
    intros range.
    destruct (tiles_cover (x e) _ _ (proj1 (proj2 pairs_facts) (plus e)) range) as (s & found & ?).
    exists s. split; [easy |]. apply find_some in found as [member _]. apply in_or_app.
    destruct (plus e); [left | right]; now apply in_map.
  Qed.

  Lemma chances_are_checked : has_chances (rule_of c).
  Proof.
    intros e in_set (s & lies & [ranges _] % pairs_facts % andb_true_iff) % segment_of_pair.
    assert (is_listed : In in_set [true; false]) by (destruct in_set; simpl; auto).
    apply (all_spec _ _ ranges) in is_listed. unfold is_chance in is_listed. cbv zeta in is_listed.
    rewrite !andb_true_iff, !Qle_bool_iff in is_listed.
    rewrite (chance_on_segment c e s in_set lies). pose proof (position_range c e s lies).
    split; nra.
  Qed.

  Lemma pairs_are_checked : pair_inequality (ratio c) (rule_of c) A B.
  Proof.
    intros e (s & lies & [_ passed] % pairs_facts % andb_true_iff) % segment_of_pair.
    pose proof (position_range c e s lies) as range.
    pose (at_ := Build_point _ _ _ range range range).
    apply (pair_polynomial_sound _ _ _ _ _ at_ (side_of first_variable (plus e) s)).
    - apply side_describes, (denotes_variables at_). easy.
    - apply (follows_sound _ _ _ _ _ _ passed). constructor.
  Qed.

  Definition has_number (e : pair) (number : nat) :=
    exists s, lies_in c e s /\ In (number, (plus e, s)) numbered.

  Lemma number_of_pair e : is_pair e -> exists number, has_number e number.
  Proof.
    intros (s & lies & member) % segment_of_pair. unfold has_number, numbered. generalize O.
    induction signed_segments as [| first rest on_rest]; [easy |]. intros start.
    destruct member as [-> | member].
    - exists start, s. simpl. auto.
    - destruct (on_rest member (S start)) as (number & s' & ? & ?). exists number, s'. simpl. auto.
  Qed.

  Lemma ascending_triangles_are_checked e1 e2 e3 i j k :
    has_number e1 i -> has_number e2 j -> has_number e3 k -> (i <= j <= k)%nat ->
    holds_for (ratio c) (rule_of c) A B e1 e2 e3.
  Proof.
    intros (s1 & lies1 & has1) (s2 & lies2 & has2)
      (s3 & lies3 & has3) [ij % Nat.leb_le jk % Nat.leb_le].
    assert (passed : check_share shares ((i + j + k) mod shares) = true).
    { apply (proj1 (Forall_forall _ _) shares_pass), in_seq.
      generalize (Nat.mod_upper_bound (i + j + k) _ some_shares). lia. }
    apply (fun H => all_spec _ _ H _ (in_map _ _ _ has1)) in passed.
    apply (fun H => all_spec _ _ H _ (in_map _ _ _ has2)) in passed.
    apply (fun H => all_spec _ _ H _ (in_map _ _ _ has3)) in passed.
    cbv beta iota in passed. rewrite ij, jk, Nat.eqb_refl in passed.
    pose (at_ := Build_point _ _ _ (position_range _ _ _ lies1) (position_range _ _ _ lies2)
      (position_range _ _ _ lies3)).
    revert passed. apply (check_triangle_sound _ _ _ _ _ at_); apply side_describes; trivial;
      apply (denotes_variables at_).
  Qed.

  Lemma triangles_are_checked : triangle_inequality (ratio c) (rule_of c) A B.
  Proof.
    intros e1 e2 e3 [i first] % number_of_pair [j second] % number_of_pair [k third] %
      number_of_pair.
    pose proof (holds_for_swapped (ratio c) (rule_of c) A B
                  (gram_is_positive_semidefinite _ _) (gram_is_positive_semidefinite _ _))
                    as swapped.
    pose proof (holds_for_rotated (ratio c) (rule_of c) A B) as rotated.
    pose proof ascending_triangles_are_checked as ascending.
    assert (order :
      (i <= j <= k \/ k <= i <= j \/ j <= k <= i \/ j <= i <= k \/ k <= j <= i \/ i <= k <= j)%nat)
        by lia.
    destruct order as [| [| [| [| [|]]]]];
      [| apply rotated | apply rotated, rotated | apply swapped | apply swapped, rotated
        | apply swapped, rotated, rotated];
      eapply ascending; eassumption.
  Qed.

  Theorem checked_certificate_has_ratio : has_ratio (ratio c) (rule_of c).
  Proof.
    apply (inequalities_give_ratio _ _ A B);
      auto using gram_is_positive_semidefinite, chances_are_checked, pairs_are_checked,
        triangles_are_checked.
    apply pairs_facts.
  Qed.
End Checker.
