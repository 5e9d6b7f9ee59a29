(** Finite sums, expectations and distributions. *)
From Coq Require Export Lia Lqa.
From Cclp Require Export Statement.

Lemma less_spec a b : BoolSpec (a < b) (b <= a) (less a b).
Proof.
  unfold less. destruct (Qle_bool b a) eqn:order; constructor.
  - now apply Qle_bool_iff.
  - apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Lemma one_if_and a b : one_if (a && b) == one_if a * one_if b.
Proof. now destruct a, b. Qed.

Lemma holds_In set v : holds set v = true <-> In v set.
Proof.
  unfold holds. rewrite existsb_exists. split.
  - intros (w & member & same). apply Nat.eqb_eq in same. now subst.
  - exists v. now rewrite Nat.eqb_refl.
Qed.

(** * Sums *)

Section Sums.
  Context {A : Type}.
  Implicit Types (items : list A) (f g : A -> Q).

  Lemma sum_le items f g : (forall a, In a items -> f a <= g a) -> sum items f <= sum items g.
  Proof.
    induction items; simpl; intros order; [lra | apply Qplus_le_compat; auto].
  Qed.

  Lemma sum_ext items f g : (forall a, In a items -> f a == g a) -> sum items f == sum items g.
  Proof.
    intros same. apply Qle_antisym; apply sum_le; intros a member; rewrite (same a member); lra.
  Qed.

  Global Instance sum_proper items : Proper (pointwise_relation A Qeq ==> Qeq) (sum items).
  Proof. intros f g same. now apply sum_ext. Qed.

  Lemma sum_zero items : sum items (fun _ => 0) == 0.
  Proof. induction items; simpl; lra. Qed.

  Lemma sum_nonneg items f : (forall a, In a items -> 0 <= f a) -> 0 <= sum items f.
  Proof. intros. rewrite <- (sum_zero items). now apply sum_le. Qed.

  Lemma sum_plus items f g : sum items (fun a => f a + g a) == sum items f + sum items g.
  Proof. induction items; simpl; lra. Qed.

  Lemma sum_minus items f g : sum items (fun a => f a - g a) == sum items f - sum items g.
  Proof. induction items; simpl; lra. Qed.

  Lemma sum_scale items c f : sum items (fun a => c * f a) == c * sum items f.
  Proof. induction items; simpl; lra. Qed.

  Lemma sum_app first second f : sum (first ++ second) f == sum first f + sum second f.
  Proof. induction first; simpl; lra. Qed.

  Lemma sum_filter keep items f :
    sum (filter keep items) f == sum items (fun a => one_if (keep a) * f a).
  Proof. induction items as [| a rest]; simpl; [| destruct (keep a); simpl]; lra. Qed.

  Lemma sum_map {B} (h : B -> A) (items : list B) f :
    sum (map h items) f = sum items (fun b => f (h b)).
  Proof. induction items; simpl; congruence. Qed.
End Sums.

Lemma sum_swap {A B} (first : list A) (second : list B) f :
  sum first (fun a => sum second (f a)) == sum second (fun b => sum first (fun a => f a b)).
Proof.
  induction first as [| a rest swapped]; simpl;
    [now rewrite sum_zero | now rewrite sum_plus, swapped].
Qed.

(** * Expectations *)

Section Expectations.
  Context {A : Type}.
  Implicit Types (d : distribution A) (f g : A -> Q).

  Lemma expect_ext d f g : (forall w a, In (w, a) d -> f a == g a) -> expect d f == expect d g.
  Proof. intros same. apply sum_ext. intros [w a] member. simpl. now rewrite (same w a). Qed.

  Global Instance expect_proper d : Proper (pointwise_relation A Qeq ==> Qeq) (expect d).
  Proof. intros f g same. now apply expect_ext. Qed.

  Lemma expect_le good d f g :
    is_distribution_on good d -> (forall a, good a -> f a <= g a) -> expect d f <= expect d g.
  Proof.
    intros [_ outcomes] order. apply sum_le. intros [w a] member. simpl.
    destruct (outcomes w a member) as [sign is_good]. specialize (order a is_good). nra.
  Qed.

  Lemma expect_plus d f g : expect d (fun a => f a + g a) == expect d f + expect d g.
  Proof. unfold expect. induction d; simpl; lra. Qed.

  Lemma expect_minus d f g : expect d (fun a => f a - g a) == expect d f - expect d g.
  Proof. unfold expect. induction d; simpl; lra. Qed.

  Lemma expect_scale d c f : expect d (fun a => c * f a) == c * expect d f.
  Proof. unfold expect. induction d; simpl; lra. Qed.

  Lemma expect_constant d c : expect d (fun _ => c) == c * mass d.
  Proof. unfold mass, expect. induction d; simpl; lra. Qed.

  Lemma expect_sure good d c : is_distribution_on good d -> expect d (fun _ => c) == c.
  Proof. intros [total _]. rewrite expect_constant, total. ring. Qed.

  Lemma expect_sum {B} d (items : list B) (f : A -> B -> Q) :
    expect d (fun a => sum items (f a)) == sum items (fun b => expect d (fun a => f a b)).
  Proof. unfold expect. setoid_rewrite <- sum_scale. apply sum_swap. Qed.

  Lemma expect_app d d' f : expect (d ++ d') f == expect d f + expect d' f.
  Proof. apply sum_app. Qed.

  Lemma expect_scaled c d f : expect (scaled c d) f == c * expect d f.
  Proof. unfold expect. induction d; simpl; lra. Qed.

  Lemma expect_surely a f : expect (surely a) f == f a.
  Proof. unfold expect. simpl. ring. Qed.
End Expectations.

Lemma expect_then {A B} (d : distribution A) (next : A -> distribution B) f :
  expect (and_then d next) f == expect d (fun a => expect (next a) f).
Proof.
  induction d as [| outcome rest same]; [reflexivity |].
  simpl. now rewrite expect_app, expect_scaled, same.
Qed.

Lemma expect_coin c f : expect (coin c) f == c * f true + (1 - c) * f false.
Proof. unfold expect. simpl. ring. Qed.

Lemma expect_sets_with property z f :
  expect (sets_with property z) f == expect z (fun set => one_if (property set) * f set).
Proof. unfold expect, sets_with. rewrite sum_filter. apply sum_ext. intros. ring. Qed.

(** A function of two events has its mean from their chances and that of both. *)
Lemma expect_two_events {A} (d : distribution A) (a b : A -> bool) (f : bool -> bool -> Q) :
  let first := expect d (fun o => one_if (a o)) in
  let second := expect d (fun o => one_if (b o)) in
  let both := expect d (fun o => one_if (a o && b o)) in
  expect d (fun o => f (a o) (b o)) ==
  both * f true true + (first - both) * f true false + (second - both) * f false true +
  (mass d - first - second + both) * f false false.
Proof.
  unfold mass, expect. induction d as [| [w o] rest same]; simpl in *; [ring |].
  rewrite same. destruct (a o), (b o); simpl; ring.
Qed.

(** * Distributions *)

Lemma distribution_weaken {A} (good better : A -> Prop) d :
  is_distribution_on better d -> (forall a, better a -> good a) -> is_distribution_on good d.
Proof.
  intros [total outcomes] implied. split; [easy |]. intros w a member.
  destruct (outcomes w a); auto.
Qed.

Lemma surely_distribution {A} (good : A -> Prop) a : good a -> is_distribution_on good (surely a).
Proof. split; [reflexivity |]. intros w b [same | []]. inversion same. now subst. Qed.

Lemma coin_distribution c : 0 <= c <= 1 -> is_distribution_on (fun _ => True) (coin c).
Proof.
  split; [unfold mass; rewrite expect_coin; ring |].
  intros w b [same | [same | []]]; inversion same; subst; split; trivial; lra.
Qed.

Lemma in_scaled {A} c (d : distribution A) w a :
  In (w, a) (scaled c d) -> exists w', w = c * w' /\ In (w', a) d.
Proof. intros ([w' b] & same & member) % in_map_iff. inversion same. subst. eauto. Qed.

Lemma then_distribution {A B} (possible : A -> Prop) (good : B -> Prop) d next :
  is_distribution_on possible d -> (forall a, possible a -> is_distribution_on good (next a)) ->
  is_distribution_on good (and_then d next).
Proof.
  intros [total outcomes] nexts. split.
  - unfold mass. rewrite expect_then. rewrite <- total at 1. apply expect_ext.
    intros w a member. apply nexts, (outcomes w a member).
  - intros w b ([first a] & member & (second & -> & later) % in_scaled) % in_flat_map.
    destruct (outcomes _ _ member) as [sign is_possible].
    destruct (proj2 (nexts a is_possible) _ _ later). split; [simpl; nra | easy].
Qed.

Lemma proportion_distribution {A} (good : A -> Prop) weights :
  0 < mass weights -> (forall w a, In (w, a) weights -> 0 <= w /\ good a) ->
  is_distribution_on good (in_proportion weights).
Proof.
  intros positive entries. split.
  - unfold mass at 1, in_proportion. rewrite expect_scaled. fold (mass weights). field. lra.
  - intros w a (w' & -> & [sign is_good] % entries) % in_scaled.
    apply Qinv_lt_0_compat in positive. split; [nra | easy].
Qed.

Lemma count_positive {A} (items : list A) : items <> [] -> 0 < mass (map (fun a => (1, a)) items).
Proof.
  destruct items as [| a rest]; [easy |]. intros _. unfold mass, expect. rewrite sum_map. simpl.
  assert (0 <= sum rest (fun _ => 1 * 1)) by now apply sum_nonneg. lra.
Qed.

Lemma uniform_distribution {A} (items : list A) :
  items <> [] -> is_distribution_on (fun a => In a items) (uniform items).
Proof.
  intros some. apply proportion_distribution; [now apply count_positive |].
  intros w a (b & same & member) % in_map_iff. inversion same. now subst.
Qed.

Lemma expect_uniform_nonneg {A} (items : list A) f :
  items <> [] -> 0 <= sum items f -> 0 <= expect (uniform items) f.
Proof.
  intros some % count_positive % Qinv_lt_0_compat total.
  unfold uniform, in_proportion. rewrite expect_scaled. unfold expect at 1. rewrite sum_map. simpl.
  rewrite sum_scale. nra.
Qed.
