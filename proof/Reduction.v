(** For any rule and any PSD kernels, the inequalities (P) and (T) imply the ratio. *)
From Cclp Require Export ClusterStep PivotStep.

(** Step 4: in the mix, a pair's two budgets add up to alpha times its share of the objective. *)
Lemma budgets_add_up alpha G z u v : alpha < 2 -> 0 <= x_of z u v ->
  alpha / 2 * cluster_budget G z u v + (1 - alpha / 2) * pivot_budget alpha G z u v ==
  alpha * (if is_plus G u v then x_of z u v else 1 - x_of z u v).
Proof.
  intros. unfold cluster_budget, pivot_budget, budget, y. simpl.
  destruct (is_plus G u v); field; lra.
Qed.

Theorem inequalities_give_ratio alpha r A B :
  0 <= alpha < 2 -> has_chances r ->
  is_positive_semidefinite A -> is_positive_semidefinite B ->
  pair_inequality alpha r A B -> triangle_inequality alpha r A B ->
  has_ratio alpha r.
Proof.
  intros range chances A_psd B_psd P T G z feasible.
  destruct (run_within_budget _ _ _ (cluster_step_is_paid G z feasible))
    as [by_clusters clusters_cost].
  destruct (run_within_budget _ _ _
    (pivot_step_is_paid alpha r A B G z feasible chances A_psd B_psd P T))
    as [by_pivots pivots_cost].
  assert (share : 0 <= alpha / 2 <= 1) by (change (alpha / 2) with (alpha * (1 # 2)); lra).
  split.
  - apply (then_distribution _ _ _ _ (coin_distribution _ share)). now intros [].
  - unfold mixed_rounding, objective. rewrite expect_then, expect_coin, <- sum_pairs_scale.
    apply Qle_trans with (alpha / 2 * sum_pairs (vertices G) (cluster_budget G z) +
                          (1 - alpha / 2) * sum_pairs (vertices G) (pivot_budget alpha G z)).
    + unfold cluster_rounding, pivot_rounding. generalize dependent (alpha / 2). intros. nra.
    + rewrite <- !sum_pairs_scale, <- sum_pairs_plus. apply sum_pairs_le. intros u v has_u _.
      rewrite budgets_add_up; [lra | lra | apply (pair_of_is_pair G z feasible u has_u v)].
Qed.
