(** Cluster rounding separates a pair with the chance 2x / (1 + x). That is its
    budget on a +edge, and 1 less that on a -edge. *)
From Cclp Require Export Peeling Solutions.

Section ClusterStep.
  Variables (G : instance) (z : solution).
  Hypothesis feasible : is_feasible G z.

  Definition cluster_budget (u v : nat) : Q :=
    (if is_plus G u v then 2 * x_of z u v else 1 - x_of z u v) / (1 + x_of z u v).

  Section FreeSet.
    Variable free : list nat.
    Hypotheses (some : free <> []) (inside : incl free (vertices G)).

    Let meeting := sets_with (fun set => existsb (holds set) free) z.

    Lemma weight_among_meeting u property : In u free ->
      (forall set, property set = true -> holds set u = true) ->
      expect meeting (fun set => one_if (property set)) == mass (sets_with property z).
    Proof.
      intros member implies. unfold meeting, mass. rewrite !expect_sets_with.
      apply expect_ext. intros _ set _. specialize (implies set).
      destruct (property set); [| simpl; ring].
      now rewrite (proj2 (existsb_exists (holds set) free)) by eauto.
    Qed.

    Lemma weight_at_vertex u : In u free -> expect meeting (fun set => one_if (holds set u)) == 1.
    Proof. intros member. rewrite (weight_among_meeting u) by trivial. apply feasible. auto. Qed.

    Lemma meeting_has_mass : 0 < mass meeting.
    Proof.
      assert (member : In (hd O free) free) by (destruct free; simpl; tauto).
      apply Qlt_le_trans with 1; [easy |]. rewrite <- (weight_at_vertex _ member). apply sum_le.
      intros [w set] [sign % (proj1 feasible) _] % filter_In. simpl.
      destruct (holds set _); simpl; lra.
    Qed.

    Lemma pair_gains_nothing u v : In u free -> In v free ->
      expect meeting (fun set =>
        step_gain (cluster_budget u v) (is_plus G u v) (holds set u) (holds set v)) == 0.
    Proof.
      intros has_u has_v.
      rewrite (expect_step_gain _ _ _ _ _ 1 1 (1 - x_of z u v)); auto using weight_at_vertex.
      - pose proof (pair_of_is_pair G z feasible u (inside _ has_u) v) as [sign _]. simpl in sign.
        unfold gain, cluster_budget. destruct (is_plus G u v); field; lra.
      - rewrite (weight_among_meeting u); trivial;
          [unfold x_of; ring | now intros set [] % andb_true_iff].
    Qed.

    Lemma cluster_step_on_free_set :
      is_distribution_on (takes_someone free) (cluster_step z free) /\
      0 <= expect (cluster_step z free) (cluster_gain G cluster_budget free).
    Proof.
      split.
      - apply (then_distribution (fun set => takes_someone free (holds set)));
          [| auto using surely_distribution].
        apply proportion_distribution; [apply meeting_has_mass |].
        now intros w set [sign % (proj1 feasible) meets] % filter_In.
      - unfold cluster_step, in_proportion, cluster_gain. rewrite expect_then, expect_scaled.
        setoid_rewrite expect_surely. fold meeting.
        rewrite expect_pairs, (sum_pairs_ext _ _ (fun _ _ => 0 * 0) pair_gains_nothing).
        rewrite sum_pairs_scale. lra.
    Qed.
  End FreeSet.

  Theorem cluster_step_is_paid : is_paid_step G (cluster_step z) cluster_budget.
  Proof. exact cluster_step_on_free_set. Qed.
End ClusterStep.
