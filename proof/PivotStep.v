(** Step 2: under (P) and (T), a pivot step costs in expectation at most the budget that it
    releases. *)
From Cclp Require Export Neighbours Peeling.

Definition differ (u v : nat) : Q := one_if (negb (u =? v)%nat).

Lemma sum_pairs_unordered V f : (forall u v, f u v == f v u) ->
  2 * sum_pairs V f == sum V (fun u => sum V (fun v => differ u v * f u v)).
Proof.
  intros symmetric. transitivity (sum_pairs V f + sum_pairs V f); [ring |].
  unfold sum_pairs. rewrite sum_swap at 2. rewrite <- sum_plus. apply sum_ext. intros u _.
  rewrite <- sum_plus. apply sum_ext. intros v _. unfold differ. rewrite (symmetric v u).
  destruct (Nat.ltb_spec u v), (Nat.ltb_spec v u), (Nat.eqb_spec u v); simpl; lia || ring.
Qed.

Lemma sum_triples_nonneg {A} (V : list A) f :
  (forall u v w, In u V -> In v V -> In w V -> 0 <= f u v w + f v w u + f w u v) ->
  0 <= sum V (fun u => sum V (fun v => sum V (f u v))).
Proof.
  intros cyclic. pose (total g := sum V (fun u => sum V (fun v => sum V (fun w => g u v w))) : Q).
  assert (rotate : forall g, total (fun u v w => g v w u) == total g).
  { intros g. unfold total. rewrite sum_swap. apply sum_ext. intros. apply sum_swap. }
  assert (thrice : 0 <= total (fun u v w => f u v w + f v w u + f w u v))
    by (repeat (apply sum_nonneg; intros); auto).
  assert (split : forall g h, total (fun u v w => g u v w + h u v w) == total g + total h).
  { intros. unfold total. now repeat (rewrite <- sum_plus; apply sum_ext; intros). }
  rewrite !split, (rotate (fun u v w => f v w u)), (rotate f) in thrice.
  change (0 <= total f). change (total (fun u v w => f u v w)) with (total f) in thrice. lra.
Qed.

Section PivotStep.
  Variables (alpha : Q) (r : rule) (A B : kernel) (G : instance) (z : solution).
  Hypotheses (feasible : is_feasible G z) (chances : has_chances r).

  Notation e := (pair_of G z).
  Definition pivot_budget u v := budget alpha (e u v).

  Section FreeSet.
    Variable free : list nat.
    Hypothesis inside : incl free (vertices G).

    Let step_at u := set <- sets_of z u ;; neighbours_step r G z free u set.

    (** The expected gain on the pair vw if the pivot is u. *)
    Let gain_at u v w :=
      expect (step_at u) (fun joins =>
        step_gain (pivot_budget v w) (is_plus G v w) (joins v) (joins w)).

    Lemma lengths u : In u free -> forall v, is_pair (e u v).
    Proof. auto using pair_of_is_pair. Qed.

    Lemma step_at_distribution u :
      In u free -> is_distribution_on (fun joins => joins u = true) (step_at u).
    Proof.
      intros member. eapply then_distribution; [apply (sets_distribution G); auto |].
      intros. now apply neighbours_distribution, lengths.
    Qed.

    Lemma chance_to_join u v : In u free -> In v free -> v <> u ->
      expect (step_at u) (fun joins => one_if (joins v)) == mean_chance r (e u v).
    Proof.
      intros has_u has_v other. unfold step_at. rewrite expect_then.
      erewrite expect_ext by (intros; now apply law_of_one_neighbour; auto using lengths).
      rewrite (law_of_set G z feasible u (inside _ has_u) v v (fun i _ => join_chance r (e u v) i)).
      unfold over_sets, mean_chance, y. ring.
    Qed.

    Lemma gain_at_own_pair u v :
      In u free -> In v free -> v <> u -> gain_at u u v == pair_gain alpha r (e u v).
    Proof.
      intros has_u has_v other. pose proof (step_at_distribution u has_u) as is_step.
      apply expect_step_gain.
      - rewrite <- (expect_sure _ _ 1 is_step). apply expect_ext.
        now intros w joins [_ ->] % is_step.
      - now apply chance_to_join.
      - rewrite <- chance_to_join by trivial. apply expect_ext. now intros w joins [_ ->] % is_step.
    Qed.

    Lemma gain_at_opposite_pair u v w :
      In u free -> In v free -> In w free -> v <> u -> w <> u -> v <> w ->
      gain_at u v w == triangle_gain alpha r (e u v) (e u w) (e v w) (p_of z u v w).
    Proof.
      intros. apply expect_step_gain; auto using chance_to_join.
      unfold step_at. rewrite expect_then, <- law_of_set by auto. apply expect_ext. intros.
      apply law_of_two_neighbours; auto using lengths.
    Qed.

    Lemma gain_at_symmetric u v w : gain_at u v w == gain_at u w v.
    Proof.
      apply expect_ext. intros _ joins _. unfold pivot_budget, step_gain, gain.
      rewrite (pair_of_symmetric G z w v), (is_plus_symmetric G w v), andb_comm.
      destruct (is_plus G v w); ring.
    Qed.

    Hypotheses (A_psd : is_positive_semidefinite A) (B_psd : is_positive_semidefinite B)
      (P : pair_inequality alpha r A B) (T : triangle_inequality alpha r A B).

    Let charge_at u v w := differ u v * differ u w * charge A B (e u v) (e u w) (p_of z u v w).
    Let net u v w := differ v w * gain_at u v w - 2 * charge_at u v w.

    Lemma net_of_pair u v :
      In u free -> In v free -> u <> v -> 0 <= net u u v + net u v u + net v u u.
    Proof.
      intros has_u has_v distinct. unfold net, charge_at, differ.
      rewrite !Nat.eqb_refl, (Nat.eqb_sym v u), (proj2 (Nat.eqb_neq u v) distinct).
      rewrite (gain_at_symmetric u v u), gain_at_own_pair by auto.
      generalize (P _ (lengths u has_u v)). unfold charge.
      rewrite (p_of_pair G z v u), (pair_of_symmetric G z v u). cbn [negb one_if]. lra.
    Qed.

    Lemma net_of_triangle u v w :
      In u free -> In v free -> In w free -> u <> v -> v <> w -> w <> u ->
      0 <= net u v w + net v w u + net w u v.
    Proof.
      intros has_u has_v has_w uv vw wu. unfold net, charge_at, differ.
      rewrite !gain_at_opposite_pair, !(proj2 (Nat.eqb_neq _ _)) by auto.
      rewrite (p_of_rotated z v w u), (p_of_rotated z u v w).
      rewrite (pair_of_symmetric G z u w), (pair_of_symmetric G z v u), (pair_of_symmetric G z w v).
      assert (inequality : 0 <= slack alpha r A B (e u v) (e v w) (e w u) (p_of z u v w))
        by (apply T; auto using lengths, triangles_are_feasible).
      unfold slack in inequality.
      rewrite (pivot_slack_symmetric _ _ _ _ A_psd B_psd (e u v)),
        (pivot_slack_symmetric _ _ _ _ A_psd B_psd (e v w) (e w u)),
        (pivot_slack_symmetric _ _ _ _ A_psd B_psd (e w u) (e u v)) in inequality.
      unfold pivot_slack in inequality. cbn [negb one_if]. lra.
    Qed.

    Lemma net_of_triple u v w :
      In u free -> In v free -> In w free -> 0 <= net u v w + net v w u + net w u v.
    Proof.
      intros has_u has_v has_w.
      destruct (Nat.eq_dec u v) as [<- | uv]; [destruct (Nat.eq_dec u w) as [<- | uw] |].
      - unfold net, charge_at, differ. rewrite Nat.eqb_refl. cbn [negb one_if]. lra.
      - now apply net_of_pair.
      - destruct (Nat.eq_dec v w) as [<- | vw]; [| destruct (Nat.eq_dec w u) as [-> | wu]].
        + generalize (net_of_pair v u has_v has_u (not_eq_sym uv)). lra.
        + generalize (net_of_pair u v has_u has_v uv). lra.
        + now apply net_of_triangle.
    Qed.

    Lemma gains_nonneg : 0 <= sum free (fun u => sum_pairs free (gain_at u)).
    Proof.
      assert (0 <= 2 * sum free (fun u => sum_pairs free (gain_at u))); [| lra].
      apply (Qle_trans _ _ _ (sum_triples_nonneg free net net_of_triple)).
      rewrite <- sum_scale. apply sum_le. intros u has_u.
      rewrite (sum_pairs_unordered _ _ (gain_at_symmetric u)). unfold net.
      setoid_rewrite sum_minus. rewrite sum_minus. setoid_rewrite sum_scale. rewrite sum_scale.
      generalize (charges_nonneg G z feasible u (inside _ has_u) A B free (differ u) A_psd B_psd).
      unfold charge_at. lra.
    Qed.

    Lemma pivot_step_on_free_set : free <> [] ->
      is_distribution_on (takes_someone free) (pivot_step r G z free) /\
      0 <= expect (pivot_step r G z free) (cluster_gain G pivot_budget free).
    Proof.
      intros some. split.
      - apply (then_distribution _ _ _ _ (uniform_distribution free some)). intros u member.
        apply (distribution_weaken _ _ _ (step_at_distribution u member)).
        intros joins takes_pivot. apply existsb_exists. eauto.
      - unfold pivot_step, cluster_gain. rewrite expect_then. apply expect_uniform_nonneg; trivial.
        setoid_rewrite expect_pairs. apply gains_nonneg.
    Qed.
  End FreeSet.

  Theorem pivot_step_is_paid :
    is_positive_semidefinite A -> is_positive_semidefinite B ->
    pair_inequality alpha r A B -> triangle_inequality alpha r A B ->
    is_paid_step G (pivot_step r G z) pivot_budget.
  Proof. intros A_psd B_psd P T free some inside. now apply pivot_step_on_free_set. Qed.
End PivotStep.
