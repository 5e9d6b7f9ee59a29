(** What a feasible z gives: the law of a pivot's set, feasible triangles, and the two Gram sums. *)
From Cclp Require Export Inequalities.

Section Solution.
  Variables (G : instance) (z : solution).

  Definition pair_of (u v : nat) : pair := {| plus := is_plus G u v; x := x_of z u v |}.

  Definition sets_of (pivot : nat) := sets_with (fun set => holds set pivot) z.

  (** The weight p of the sets that hold all three. *)
  Definition p_of (u v w : nat) : Q :=
    mass (sets_with (fun set => holds set u && holds set v && holds set w) z).

  Lemma pair_of_symmetric u v : pair_of u v = pair_of v u.
  Proof.
    unfold pair_of, x_of. rewrite is_plus_symmetric. do 3 f_equal.
    apply filter_ext. intros. apply andb_comm.
  Qed.

  Lemma p_of_rotated u v w : p_of v w u = p_of u v w.
  Proof. unfold p_of. f_equal. apply filter_ext. intros. now rewrite andb_comm, andb_assoc. Qed.

  Lemma chance_in_set u v : expect (sets_of u) (fun set => one_if (holds set v)) == y (pair_of u v).
  Proof.
    unfold y, sets_of. simpl. unfold x_of, mass. rewrite !expect_sets_with.
    setoid_rewrite one_if_and. setoid_rewrite Qmult_1_r. ring.
  Qed.

  Lemma chance_both_in_set u v w :
    expect (sets_of u) (fun set => one_if (holds set v && holds set w)) == p_of u v w.
  Proof.
    unfold p_of, mass, sets_of. rewrite !expect_sets_with. apply expect_ext. intros.
    rewrite !one_if_and. ring.
  Qed.

  Lemma p_of_pair u v : p_of u v v == y (pair_of u v).
  Proof.
    rewrite <- chance_both_in_set, <- chance_in_set. apply expect_ext. intros.
    now rewrite andb_diag.
  Qed.

  Hypothesis feasible : is_feasible G z.

  Section Pivot.
    Variable u : nat.
    Hypothesis is_vertex : In u (vertices G).

    Lemma sets_distribution : is_distribution_on (fun _ => True) (sets_of u).
    Proof.
      split; [now apply feasible |]. intros w set [member _] % filter_In.
      split; [apply (proj1 feasible w set member) | trivial].
    Qed.

    Lemma expect_sets_nonneg f : (forall set, 0 <= f set) -> 0 <= expect (sets_of u) f.
    Proof.
      intros. rewrite <- (expect_sure _ _ 0 sets_distribution).
      now apply (expect_le _ _ _ _ sets_distribution).
    Qed.

    Lemma law_of_set v w f :
      expect (sets_of u) (fun set => f (holds set v) (holds set w)) ==
      over_sets (pair_of u v) (pair_of u w) (p_of u v w) f.
    Proof.
      now rewrite expect_two_events, !chance_in_set, chance_both_in_set, (proj1 sets_distribution).
    Qed.

    Lemma feasible_at_pivot v w : is_feasible_at_pivot (pair_of u v) (pair_of u w) (p_of u v w).
    Proof.
      assert (case : forall i j, 0 <= over_sets (pair_of u v) (pair_of u w) (p_of u v w)
                                        (fun a b => one_if (eqb a i && eqb b j))).
      { intros. rewrite <- law_of_set. apply expect_sets_nonneg. intros. now destruct (_ && _). }
      generalize (case true true) (case true false) (case false true) (case false false).
      unfold is_feasible_at_pivot, over_sets. cbn [eqb andb one_if]. lra.
    Qed.

    Lemma pair_of_is_pair v : is_pair (pair_of u v).
    Proof. generalize (feasible_at_pivot v v). unfold is_feasible_at_pivot, is_pair, y. lra. Qed.

    (** Step 1. With X_v for "v is in the set", p - y y' is the covariance of X_v and
        X_w. So the sum for A is the mean of a value of its form. The factors [c] leave out the
        pivot. *)
    Lemma charges_nonneg A B V (c : nat -> Q) :
      is_positive_semidefinite A -> is_positive_semidefinite B ->
      0 <= sum V (fun v => sum V (fun w =>
             c v * c w * charge A B (pair_of u v) (pair_of u w) (p_of u v w))).
    Proof.
      intros [_ A_form] [_ B_form].
      pose (centred inside v := c v * (one_if inside - y (pair_of u v))).
      pose (term v w a b := A (pair_of u v) (pair_of u w) * (centred a v * centred b w) +
                            B (pair_of u v) (pair_of u w) * (c v * c w)).
      apply Qle_trans with
        (expect (sets_of u) (fun set =>
          sum V (fun v => sum V (fun w => term v w (holds set v) (holds set w))))).
      - apply expect_sets_nonneg. intros set. unfold term. setoid_rewrite sum_plus.
        rewrite sum_plus.
        generalize (A_form V (pair_of u) (fun v => centred (holds set v) v))
          (B_form V (pair_of u) c). lra.
      - rewrite expect_sum. apply sum_le. intros v _. rewrite expect_sum. apply sum_le. intros w _.
        rewrite law_of_set. unfold over_sets, term, centred, charge. cbn [one_if]. lra.
    Qed.
  End Pivot.

  Lemma triangles_are_feasible u v w :
    In u (vertices G) -> In v (vertices G) -> In w (vertices G) ->
    is_feasible_triangle (pair_of u v) (pair_of v w) (pair_of w u) (p_of u v w).
  Proof.
    intros has_u has_v has_w.
    generalize (feasible_at_pivot u has_u v w) (feasible_at_pivot v has_v w u)
      (feasible_at_pivot w has_w u v).
    rewrite (p_of_rotated v w u), (p_of_rotated u v w), (pair_of_symmetric u w),
      (pair_of_symmetric v u), (pair_of_symmetric w v).
    unfold is_feasible_triangle, is_feasible_at_pivot. lra.
  Qed.
End Solution.
