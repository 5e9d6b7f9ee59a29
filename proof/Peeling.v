(** The induction on the free set. If each step costs in expectation at most the
    budget that it releases, then a whole run costs at most the sum of the budgets. *)
From Cclp Require Export Inequalities.

Section Pairs.
  Variable V : list nat.

  Lemma sum_pairs_le f g :
    (forall u v, In u V -> In v V -> f u v <= g u v) -> sum_pairs V f <= sum_pairs V g.
  Proof.
    intros order. apply sum_le. intros u has_u. apply sum_le. intros v has_v.
    specialize (order u v has_u has_v). destruct (u <? v)%nat; simpl; lra.
  Qed.

  Lemma sum_pairs_ext f g :
    (forall u v, In u V -> In v V -> f u v == g u v) -> sum_pairs V f == sum_pairs V g.
  Proof.
    intros same. apply Qle_antisym; apply sum_pairs_le; intros; rewrite same; trivial; lra.
  Qed.

  Lemma sum_pairs_plus f g :
    sum_pairs V (fun u v => f u v + g u v) == sum_pairs V f + sum_pairs V g.
  Proof.
    unfold sum_pairs. rewrite <- sum_plus. setoid_rewrite <- sum_plus.
    now setoid_rewrite Qmult_plus_distr_r.
  Qed.

  Lemma sum_pairs_scale c f : sum_pairs V (fun u v => c * f u v) == c * sum_pairs V f.
  Proof.
    unfold sum_pairs. rewrite <- sum_scale. setoid_rewrite <- sum_scale.
    do 2 (apply sum_ext; intros). ring.
  Qed.

  Lemma sum_pairs_filter keep f :
    sum_pairs (filter keep V) f == sum_pairs V (fun u v => one_if (keep u && keep v) * f u v).
  Proof.
    unfold sum_pairs. rewrite sum_filter. apply sum_ext. intros u _.
    rewrite sum_filter, <- sum_scale. apply sum_ext. intros v _. rewrite one_if_and. ring.
  Qed.

  Lemma expect_pairs {A} (d : distribution A) f :
    expect d (fun a => sum_pairs V (f a)) == sum_pairs V (fun u v => expect d (fun a => f a u v)).
  Proof.
    unfold sum_pairs. rewrite expect_sum. setoid_rewrite expect_sum.
    now setoid_rewrite expect_scale.
  Qed.
End Pairs.

Lemma holds_filter keep V v : In v V -> holds (filter keep V) v = keep v.
Proof. intros. apply eq_true_iff_eq. rewrite holds_In, filter_In. tauto. Qed.

Lemma split_permutation {A} (keep : A -> bool) items :
  Permutation (filter keep items ++ filter (fun a => negb (keep a)) items) items.
Proof.
  induction items as [| a rest]; simpl; trivial.
  destruct (keep a); simpl; [| rewrite <- Permutation_middle]; auto.
Qed.

Lemma together_inside V clusters u v :
  is_partition V clusters -> together clusters u v = true -> In u V /\ In v V.
Proof.
  intros partition (cluster & member & both % andb_true_iff) % existsb_exists.
  rewrite !holds_In in both.
  split; apply (Permutation_in _ partition), in_concat; exists cluster; tauto.
Qed.

Definition step_gain (budget : Q) (is_plus u_joins v_joins : bool) : Q :=
  gain budget is_plus (one_if u_joins) (one_if v_joins) (one_if (u_joins && v_joins)).

Lemma expect_step_gain {A} (d : distribution A) budget is_plus (a b : A -> bool) q q' both :
  expect d (fun o => one_if (a o)) == q -> expect d (fun o => one_if (b o)) == q' ->
  expect d (fun o => one_if (a o && b o)) == both ->
  expect d (fun o => step_gain budget is_plus (a o) (b o)) == gain budget is_plus q q' both.
Proof.
  intros first second joint. rewrite expect_two_events, first, second, joint.
  unfold step_gain, gain. destruct is_plus; simpl; ring.
Qed.

Section Peeling.
  Variables (G : instance) (step : list nat -> distribution (nat -> bool)) (budget :
    nat -> nat -> Q).

  Definition takes_someone (free : list nat) (joins : nat -> bool) := existsb joins free = true.

  Definition cluster_gain (free : list nat) (joins : nat -> bool) : Q :=
    sum_pairs free (fun u v => step_gain (budget u v) (is_plus G u v) (joins u) (joins v)).

  Definition is_paid_step := forall free, free <> [] -> incl free (vertices G) ->
    is_distribution_on (takes_someone free) (step free) /\
    0 <= expect (step free) (cluster_gain free).

  Let cost_on V clusters :=
    sum_pairs V (fun u v => one_if (xorb (is_plus G u v) (together clusters u v))).
  Let left_by (joins : nat -> bool) := filter (fun v => negb (joins v)).

  Lemma fewer_are_left free joins :
    takes_someone free joins -> (length (left_by joins free) < length free)%nat.
  Proof.
    intros (v & member) % existsb_exists. apply filter_In in member.
    rewrite <- (Permutation_length (split_permutation joins free)), app_length.
    destruct (filter joins free); [easy | unfold left_by; simpl; lia].
  Qed.

  Lemma cost_of_first_cluster free joins rest : is_partition (left_by joins free) rest ->
    cost_on free (filter joins free :: rest) + cluster_gain free joins +
    sum_pairs (left_by joins free) budget ==
      cost_on (left_by joins free) rest + sum_pairs free budget.
  Proof.
    intros partition. unfold cost_on, cluster_gain, left_by.
    rewrite !sum_pairs_filter, <- !sum_pairs_plus. apply sum_pairs_ext. intros u v has_u has_v.
    cbn [together existsb]. fold (together rest u v). rewrite !holds_filter by trivial.
    generalize (together_inside _ _ u v partition). unfold left_by. rewrite !filter_In.
    unfold step_gain, gain.
    destruct (together rest u v), (joins u), (joins v), (is_plus G u v); simpl; intros inside;
      try ring; now destruct inside as [[] []].
  Qed.

  Hypothesis paid : is_paid_step.

  Theorem peeling_within_budget steps :
    forall free, incl free (vertices G) -> (length free <= steps)%nat ->
    is_distribution_on (is_partition free) (peel step steps free) /\
    expect (peel step steps free) (cost_on free) <= sum_pairs free budget.
  Proof.
    induction steps as [| steps on_fewer]; intros [| first others] inside enough;
      try (split; [now apply surely_distribution; constructor | easy]); [now simpl in enough |].
    destruct (paid (first :: others)) as [is_step is_paid]; [easy .. |].
    cbn [peel]. remember (first :: others) as free.
    assert (later : forall joins, takes_someone free joins ->
      is_distribution_on (is_partition (left_by joins free))
        (peel step steps (left_by joins free)) /\
      expect (peel step steps (left_by joins free)) (cost_on (left_by joins free)) <=
      sum_pairs (left_by joins free) budget).
    { intros joins fewer % fewer_are_left. apply on_fewer; [| lia].
      intros v [member _] % filter_In. auto. }
    split.
    - apply (then_distribution _ _ _ _ is_step). intros joins [is_rest _] % later.
      apply (then_distribution _ _ _ _ is_rest). intros rest partition. apply surely_distribution.
      unfold is_partition in *. simpl. rewrite partition. apply split_permutation.
    - rewrite expect_then.
      apply Qle_trans
        with (expect (step free) (fun joins => sum_pairs free budget - cluster_gain free joins));
        [| rewrite expect_minus, (expect_sure _ _ _ is_step);
          change (fun a => cluster_gain free a) with (cluster_gain free); lra].
      apply (expect_le _ _ _ _ is_step). intros joins [is_rest rest_cost] % later.
      rewrite expect_then. setoid_rewrite expect_surely. fold (left_by joins free).
      set (paid_now :=
        sum_pairs free budget - cluster_gain free joins - sum_pairs (left_by joins free) budget).
      apply Qle_trans with (expect (peel step steps (left_by joins free))
                                   (fun rest => cost_on (left_by joins free) rest + paid_now)).
      + apply (expect_le _ _ _ _ is_rest). intros rest split % cost_of_first_cluster.
        unfold paid_now. lra.
      + rewrite expect_plus, (expect_sure _ _ _ is_rest). unfold paid_now. lra.
  Qed.

  Corollary run_within_budget :
    let run := peel step (size G) (vertices G) in
    is_distribution_on (is_partition (vertices G)) run /\
    expect run (cost G) <= sum_pairs (vertices G) budget.
  Proof.
    apply peeling_within_budget; [apply incl_refl | unfold vertices; now rewrite seq_length].
  Qed.
End Peeling.
