(** The law of two neighbours, once the pivot and its set are drawn. *)
From Cclp Require Export Draws Solutions.

Section Neighbours.
  Variables (r : rule) (G : instance) (z : solution) (free : list nat) (pivot : nat) (set :
    list nat).
  Hypotheses (chances : has_chances r) (lengths : forall v, is_pair (pair_of G z pivot v)).

  Let step := neighbours_step r G z free pivot set.
  Let cut v := threshold r (holds set v) (x_of z pivot v).
  Let number := uniform_number 0 1 (map cut free).
  Let minus_neighbours := filter (fun v => negb (is_plus G pivot v)) free.
  Let tosses := coins minus_neighbours (fun v => minus r (x_of z pivot v)).
  Let q v := join_chance r (pair_of G z pivot v) (holds set v).

  Lemma cut_range v : 0 <= cut v <= 1.
  Proof.
    generalize (chances {| plus := true; x := x_of z pivot v |} (holds set v) (lengths v)).
    unfold cut, threshold, join_chance. destruct (holds set v); simpl; lra.
  Qed.

  Lemma neighbours_distribution : is_distribution_on (fun joins => joins pivot = true) step.
  Proof.
    eapply then_distribution; [apply number_distribution | intros shared _].
    eapply then_distribution; [apply coins_distribution | intros heads _].
    - intros v _. apply (chances {| plus := false; x := x_of z pivot v |} true (lengths v)).
    - apply surely_distribution. now rewrite Nat.eqb_refl.
  Qed.

  Let joins_by shared (heads : nat -> bool) v :=
    if is_plus G pivot v then xorb (holds set v) (less shared (cut v)) else heads v.

  Lemma expect_neighbours v w f : v <> pivot -> w <> pivot ->
    expect step (fun joins => f (joins v) (joins w)) ==
    expect number (fun shared => expect tosses (fun heads =>
      f (joins_by shared heads v) (joins_by shared heads w))).
  Proof.
    intros not_v % Nat.eqb_neq not_w % Nat.eqb_neq. unfold step, neighbours_step.
    rewrite expect_then. apply expect_ext. intros _ shared _.
    rewrite expect_then. apply expect_ext. intros _ heads _.
    now rewrite expect_surely, not_v, not_w.
  Qed.

  Lemma expect_tosses_constant c : expect tosses (fun _ => c) == c.
  Proof. unfold tosses. rewrite expect_constant, coins_mass. ring. Qed.

  Lemma expect_number_constant c : expect number (fun _ => c) == c.
  Proof. apply (expect_sure _ _ _ (number_distribution _)). Qed.

  Lemma is_minus_neighbour v : In v free -> is_plus G pivot v = false -> In v minus_neighbours.
  Proof. intros member sign. apply filter_In. now rewrite sign. Qed.

  Lemma law_of_shared_number v w f : In v free -> In w free ->
    expect number (fun shared => f (less shared (cut v)) (less shared (cut w))) ==
    let both := Qmin (cut v) (cut w) in
    both * f true true + (cut v - both) * f true false + (cut w - both) * f false true +
    (1 - cut v - cut w + both) * f false false.
  Proof.
    intros has_v has_w. rewrite expect_two_events. unfold number.
    now rewrite number_below_both, !number_below, (proj1 (number_distribution _))
      by auto using in_map, cut_range.
  Qed.

  Lemma plus_neighbour v f : In v free -> is_plus G pivot v = true ->
    expect number (fun shared => f (xorb (holds set v) (less shared (cut v)))) ==
      expect (coin (q v)) f.
  Proof.
    intros member sign.
    rewrite (law_of_shared_number v v (fun below _ => f (xorb (holds set v) below))), expect_coin
      by trivial.
    unfold q, join_chance, cut, threshold. simpl. rewrite sign. destruct (holds set v); simpl; ring.
  Qed.

  Lemma minus_neighbour v f : In v free -> is_plus G pivot v = false ->
    expect tosses (fun heads => f (heads v)) == expect (coin (q v)) f.
  Proof.
    intros member sign. unfold tosses, q, join_chance. simpl. rewrite sign.
    now apply one_coin, is_minus_neighbour.
  Qed.

  Theorem law_of_one_neighbour v : In v free -> v <> pivot ->
    expect step (fun joins => one_if (joins v)) == q v.
  Proof.
    intros member other. rewrite (expect_neighbours v v (fun a _ => one_if a)) by trivial.
    unfold joins_by. destruct (is_plus G pivot v) eqn:sign.
    - setoid_rewrite expect_tosses_constant. rewrite plus_neighbour, expect_coin by trivial. simpl.
      ring.
    - rewrite expect_number_constant, minus_neighbour, expect_coin by trivial. simpl. ring.
  Qed.

  Lemma two_plus_neighbours v w : In v free -> In w free ->
    is_plus G pivot v = true -> is_plus G pivot w = true ->
    expect number (fun shared => one_if (xorb (holds set v) (less shared (cut v)) &&
                                         xorb (holds set w) (less shared (cut w)))) ==
    if eqb (holds set v) (holds set w) then Qmin (q v) (q w) else Qmax (q v + q w - 1) 0.
  Proof.
    intros has_v has_w sign_v sign_w.
    rewrite (law_of_shared_number v w (fun a b =>
      one_if (xorb (holds set v) a && xorb (holds set w) b))) by trivial.
    generalize (Q.min_spec (cut v) (cut w)) (Q.min_spec (q v) (q w)) (Q.max_spec (q v + q w - 1) 0).
    unfold q, join_chance, cut, threshold. simpl. rewrite sign_v, sign_w.
    destruct (holds set v), (holds set w); simpl; lra.
  Qed.

  Theorem law_of_two_neighbours v w :
    In v free -> In w free -> v <> pivot -> w <> pivot -> v <> w ->
    expect step (fun joins => one_if (joins v && joins w)) ==
    both_chance r (pair_of G z pivot v) (pair_of G z pivot w) (holds set v) (holds set w).
  Proof.
    intros has_v has_w not_v not_w distinct.
    rewrite (expect_neighbours v w (fun a b => one_if (a && b))) by trivial.
    unfold joins_by, both_chance. fold (q v) (q w). cbn [plus pair_of].
    destruct (is_plus G pivot v) eqn:sign_v, (is_plus G pivot w) eqn:sign_w; cbn [andb].
    - setoid_rewrite expect_tosses_constant. now apply two_plus_neighbours.
    - rewrite (plus_neighbour v (fun a => expect tosses (fun heads => one_if (a && heads w)))),
        expect_coin by trivial.
      cbn [andb]. rewrite expect_tosses_constant, minus_neighbour, expect_coin by trivial. simpl.
      ring.
    - rewrite (plus_neighbour w (fun b => expect tosses (fun heads => one_if (heads v && b)))),
        expect_coin by trivial.
      rewrite (minus_neighbour v (fun a => one_if (a && true))),
        (minus_neighbour v (fun a => one_if (a && false))),
        !expect_coin by trivial. simpl. ring.
    - rewrite expect_number_constant. unfold tosses.
      rewrite (two_coins _ _ v w (fun a b => one_if (a && b))), !expect_coin
        by auto using is_minus_neighbour.
      unfold q, join_chance. simpl. rewrite sign_v, sign_w. ring.
  Qed.
End Neighbours.
