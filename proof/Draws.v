(** The laws of the two random sources of a pivot step: the shared number and the coins. *)
From Cclp Require Export Expectation.

(** * The shared number *)

Lemma number_outcomes cuts : forall from to, from < to ->
  mass (uniform_number from to cuts) == to - from /\
  forall w t, In (w, t) (uniform_number from to cuts) -> 0 <= w /\ from <= t < to.
Proof.
  induction cuts as [| cut rest on_rest]; intros from to order; simpl.
  - split; [unfold mass, expect; simpl; ring |]. intros w t [same | []]. inversion same. subst. lra.
  - destruct (less_spec from cut) as [above |], (less_spec cut to) as [below |]; simpl; auto.
    destruct (on_rest _ _ above) as [lower_mass lower], (on_rest _ _ below) as [upper_mass upper].
    split; [unfold mass in *; rewrite expect_app; lra |].
    intros w t [member % lower | member % upper] % in_app_or; lra.
Qed.

Lemma number_distribution cuts : is_distribution_on (fun _ => True) (uniform_number 0 1 cuts).
Proof.
  destruct (number_outcomes cuts 0 1) as [total outcomes]; [easy |].
  split; [easy |]. now intros w t member % outcomes.
Qed.

Lemma number_below_cut c cuts : forall from to, from < to -> In c cuts \/ c <= from \/ to <= c ->
  expect (uniform_number from to cuts) (fun t => one_if (less t c)) == Qmin to (Qmax from c) - from.
Proof.
  assert (min_max : forall from to, from < to ->
    let value := Qmin to (Qmax from c) in
    c <= from /\ value == from \/ from <= c <= to /\ value == c \/ to <= c /\ value == to).
  { intros from to order. simpl.
    destruct (Q.max_spec from c), (Q.min_spec to (Qmax from c)); lra. }
  induction cuts as [| cut rest on_rest]; intros from to order is_cut; simpl.
  - specialize (min_max from to order). unfold expect. simpl in *.
    destruct is_cut as [[] |], (less_spec from c); simpl; lra.
  - assert (place : In c rest \/ cut == c \/ c <= from \/ to <= c)
      by (destruct is_cut as [[-> |] |]; auto using Qeq_refl).
    destruct (less_spec from cut) as [above |], (less_spec cut to) as [below |]; simpl;
      try (apply on_rest; trivial; destruct place; [now left | right; lra]).
    rewrite expect_app, (on_rest from cut), (on_rest cut to); trivial;
      [| destruct place; [now left | right; lra] ..].
    generalize (min_max _ _ order) (min_max _ _ above) (min_max _ _ below). simpl. lra.
Qed.

Lemma number_below c cuts : In c cuts -> 0 <= c <= 1 ->
  expect (uniform_number 0 1 cuts) (fun t => one_if (less t c)) == c.
Proof.
  intros is_cut range. rewrite number_below_cut, Q.max_r, Q.min_r by (auto; lra). ring.
Qed.

Lemma number_below_both c c' cuts : In c cuts -> In c' cuts -> 0 <= c <= 1 -> 0 <= c' <= 1 ->
  expect (uniform_number 0 1 cuts) (fun t => one_if (less t c && less t c')) == Qmin c c'.
Proof.
  intros. destruct (Q.min_spec c c') as [[order ->] | [order ->]];
    [etransitivity; [| now apply (number_below c cuts)] | etransitivity;
      [| now apply (number_below c' cuts)]];
    apply expect_ext; intros _ t _; destruct (less_spec t c), (less_spec t c'); simpl; lra.
Qed.

(** * The coins *)

Section Coins.
  Variable chance : nat -> Q.

  Lemma expect_coins_cons v rest f :
    expect (coins (v :: rest) chance) f ==
    expect (coin (chance v)) (fun heads => expect (coins rest chance) (fun others =>
      f (fun w => if (w =? v)%nat then heads else others w))).
  Proof.
    cbn [coins]. rewrite expect_then. setoid_rewrite expect_then. now setoid_rewrite expect_surely.
  Qed.

  Lemma coins_mass V : mass (coins V chance) == 1.
  Proof.
    induction V as [| v rest total]; [reflexivity |].
    unfold mass in *. rewrite expect_coins_cons, expect_coin, total. ring.
  Qed.

  Lemma coins_distribution V :
    (forall v, In v V -> 0 <= chance v <= 1) -> is_distribution_on (fun _ => True) (coins V chance).
  Proof.
    induction V; cbn [coins In]; intros range; [now apply surely_distribution |].
    eapply then_distribution; [auto using coin_distribution | intros heads _].
    eapply then_distribution; [auto | intros others _]. now apply surely_distribution.
  Qed.

  Lemma one_coin V v f : In v V ->
    expect (coins V chance) (fun heads => f (heads v)) == expect (coin (chance v)) f.
  Proof.
    induction V as [| first rest on_rest]; [easy |]. intros member. rewrite expect_coins_cons.
    destruct (Nat.eqb_spec v first) as [-> | other].
    - apply expect_ext. intros. rewrite expect_constant, coins_mass. ring.
    - rewrite expect_coin, on_rest by (destruct member; congruence). ring.
  Qed.

  Lemma two_coins V v w f : In v V -> In w V -> v <> w ->
    expect (coins V chance) (fun heads => f (heads v) (heads w)) ==
    expect (coin (chance v)) (fun a => expect (coin (chance w)) (f a)).
  Proof.
    induction V as [| first rest on_rest]; [easy |]. intros has_v has_w distinct.
    rewrite expect_coins_cons, expect_coin.
    destruct (Nat.eqb_spec v first) as [-> |], (Nat.eqb_spec w first) as [-> |]; [easy | ..].
    - rewrite !one_coin, !expect_coin by (destruct has_w; congruence). ring.
    - rewrite (one_coin rest v (fun a => f a true)), (one_coin rest v (fun a => f a false)),
        !expect_coin by (destruct has_v; congruence). ring.
    - rewrite on_rest by (destruct has_v, has_w; congruence). ring.
  Qed.
End Coins.
