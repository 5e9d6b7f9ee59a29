(** The slacks of (P) and (T) as polynomials, once they are multiplied by each 1 + x.
    Each definition here mirrors one of Inequalities.v. *)
From Cclp Require Export Cases Inequalities.

(** * Kernels that are sums of squares *)

Fixpoint inner (rank : nat) (f g : list Q) : Q :=
  match rank with O => 0 | S lower => hd 0 f * hd 0 g + inner lower (tl f) (tl g) end.

Definition gram (rank : nat) (functions : pair -> list Q) : kernel :=
  fun e e' => inner rank (functions e) (functions e').

Lemma gram_is_positive_semidefinite rank :
  forall functions, is_positive_semidefinite (gram rank functions).
Proof.
  unfold is_positive_semidefinite, gram.
  induction rank as [| lower on_lower]; intros functions; simpl.
  - split; [easy |]. intros. repeat (apply sum_nonneg; intros). lra.
  - destruct (on_lower (fun e => tl (functions e))) as [symmetric form].
    split; [intros; rewrite symmetric; ring |]. intros V e c.
    setoid_rewrite Qmult_plus_distr_l. setoid_rewrite sum_plus. rewrite sum_plus.
    specialize (form V e c).
    pose (term v := hd 0 (functions (e v)) * c v).
    rewrite (sum_ext V _ (fun v => sum V term * term v)), sum_scale;
      [change (fun a => term a) with term; nra |].
    intros v _. rewrite Qmult_comm, <- sum_scale. apply sum_ext. intros. unfold term. ring.
Qed.

(** * The polynomials *)

(** A pair whose x runs along one axis of the unit cube. *)
Record side := {
  side_plus : bool;
  side_x : polynomial;
  side_chance : bool -> polynomial;
  side_A : list polynomial;
  side_B : list polynomial }.

Section Formulas.
  Variables (alpha : Q) (rank : nat).
  Open Scope polynomial_scope.

  Fixpoint inner_polynomial (rank : nat) (f g : list polynomial) : polynomial :=
    match rank with O => 0 | S lower => hd 0 f * hd 0 g + inner_polynomial lower (tl f) (tl g) end.

  Definition side_y (s : side) := 1 - side_x s.
  Definition side_weight (s : side) := 1 + side_x s.
  Definition side_mean (s : side) := side_y s * side_chance s true + side_x s * side_chance s false.

  Definition weighted_budget (s : side) :=
    constant (Qred (alpha / (1 - alpha / 2))) *
    (if side_plus s then side_x s * side_x s
      else constant (1 # 2) * ((1 + 2 * side_x s) * side_y s)).

  (** It is a function of p, so that the kernels' sums are formed once for all p. *)
  Definition side_charge (s s' : side) : polynomial -> polynomial :=
    let A := inner_polynomial rank (side_A s) (side_A s') in
    let B := inner_polynomial rank (side_B s) (side_B s') in
    fun p => A * (p - side_y s * side_y s') + B.

  Definition pair_polynomial (s : side) :=
    weighted_budget s -
    side_weight s *
      ((if side_plus s then 1 - side_mean s else side_mean s) + side_charge s s (side_y s)).

  Definition both_cases (s s' : side) (in_set in_set' : bool) : cases :=
    let q := side_chance s in_set in
    let q' := side_chance s' in_set' in
    if side_plus s && side_plus s'
    then if eqb in_set in_set' then least q [q'] else map_cases opposite (least 0 [1 - q - q'])
    else always (q * q').

  Definition over_sets_cases (s s' : side) (p : polynomial) : cases :=
    let term chance in_set in_set' :=
      map_cases (multiply chance) (both_cases s s' in_set in_set') in
    add_cases (add_cases (add_cases (term p true true) (term (side_y s - p) true false))
                         (term (side_y s' - p) false true))
              (term (1 - side_y s - side_y s' + p) false false).

  Definition pivot_cases (s s' far : side) : polynomial -> cases :=
    let charge := side_charge s s' in
    let for_either := weighted_budget far - (if side_plus far then 1 else 0) * side_weight far in
    let for_both :=
      weighted_budget far + (if side_plus far then opposite 2 else 1) * side_weight far in
    fun p =>
      let fixed := (side_mean s + side_mean s') * for_either - 2 * side_weight far * charge p in
      map_cases (fun both => side_weight s * (side_weight s' * (fixed - for_both * both)))
                (over_sets_cases s s' p).

  Definition slack_cases (a b c : side) : polynomial -> cases :=
    let first := pivot_cases a b c in
    let second := pivot_cases b c a in
    let third := pivot_cases c a b in
    fun p => add_cases (add_cases (first p) (second p)) (third p).

  Definition ends_of_p (a b c : side) : cases :=
    least (side_y a) [side_y b; side_y c] ++
    map_cases opposite (least 0 [side_x a - side_y b; side_x b - side_y c; side_x c - side_y a]).

  Definition triangle_conditions (a b c : side) :=
    [side_x a + side_x b - side_x c; side_x b + side_x c - side_x a;
      side_x c + side_x a - side_x b].

  Definition check_triangle (w1 w2 w3 : N) (a b c : side) : bool :=
    let triangle := needed (triangle_conditions a b c) in
    if plainly_follows triangle (opposite 1) then true
    else
      let slack_at := slack_cases a b c in
      all (fun '(at_end, p) =>
             all (fun '(in_order, slack) => follows w1 w2 w3 (at_end ++ triangle ++ in_order) slack)
               (slack_at p))
          (ends_of_p a b c).
End Formulas.

(** * They denote the slacks *)

Section Meaning.
  Variables (alpha : Q) (rank : nat) (r : rule) (A_functions B_functions : pair -> list Q) (at_ :
    point).
  Notation A := (gram rank A_functions).
  Notation B := (gram rank B_functions).
  Notation denotes := (denotes at_).

  Record describes (s : side) (e : pair) : Prop := {
    in_range : is_pair e;
    same_sign : side_plus s = plus e;
    same_x : denotes (side_x s) (x e);
    same_chance : forall in_set, denotes (side_chance s in_set) (join_chance r e in_set);
    same_A : Forall2 denotes (side_A s) (A_functions e);
    same_B : Forall2 denotes (side_B s) (B_functions e) }.
  Hint Resolve same_x same_chance same_A same_B : denoting.

  Lemma denotes_inner n : forall f g f' g',
    Forall2 denotes f f' -> Forall2 denotes g g' ->
      denotes (inner_polynomial n f g) (inner n f' g').
  Proof. induction n; intros f g f' g' [] []; simpl; follow_formula. Qed.

  Lemma denotes_y s e : describes s e -> denotes (side_y s) (y e).
  Proof. intros. unfold side_y, y. follow_formula. Qed.
  Hint Resolve denotes_inner denotes_y : denoting.

  Lemma denotes_weight s e : describes s e -> denotes (side_weight s) (1 + x e).
  Proof. intros. unfold side_weight. follow_formula. Qed.

  Lemma denotes_mean s e : describes s e -> denotes (side_mean s) (mean_chance r e).
  Proof. intros. unfold side_mean, mean_chance. follow_formula. Qed.

  Lemma denotes_budget s e :
    describes s e -> denotes (weighted_budget alpha s) (budget alpha e * (1 + x e)).
  Proof.
    intros described. eapply denotes_equal; [unfold weighted_budget; follow_formula |].
    unfold budget. rewrite Qred_correct, (same_sign _ _ described).
    destruct (in_range _ _ described).
    generalize (alpha / (1 - alpha / 2)). intros. field. lra.
  Qed.

  Lemma denotes_charge s s' e e' p q : describes s e -> describes s' e' -> denotes p q ->
    denotes (side_charge rank s s' p) (charge A B e e' q).
  Proof. intros. unfold side_charge, charge, gram. follow_formula. Qed.
  Hint Resolve denotes_weight denotes_mean denotes_budget denotes_charge : denoting.

  Theorem pair_polynomial_sound s e : describes s e ->
    0 <= value at_ (pair_polynomial alpha rank s) -> charge A B e e (y e) <= pair_gain alpha r e.
  Proof.
    intros described.
    assert (same :
      denotes (pair_polynomial alpha rank s)
        ((1 + x e) * (pair_gain alpha r e - charge A B e e (y e)))).
    { eapply denotes_equal; [unfold pair_polynomial; follow_formula |].
      unfold pair_gain, gain. rewrite (same_sign _ _ described). destruct (plus e); ring. }
    destruct (in_range _ _ described). unfold Polynomials.denotes in same. nra.
  Qed.

  Lemma covers_both s s' e e' i i' : describes s e -> describes s' e' ->
    covers at_ (both_cases s s' i i') (both_chance r e e' i i').
  Proof.
    intros first second. unfold both_cases, both_chance.
    rewrite (same_sign _ _ first), (same_sign _ _ second).
    destruct (plus e && plus e'); [destruct (eqb i i') | apply covers_always; follow_formula].
    - apply (covers_least _ _ _ _ [join_chance r e' i']); repeat constructor; follow_formula.
    - set (q := join_chance r e i). set (q' := join_chance r e' i').
      apply covers_equal with (- minimum 0 [1 - q - q']).
      + eapply covers_map; [| intros; apply denotes_opposite; eassumption].
        apply covers_least; repeat apply Forall2_cons; trivial; unfold q, q'; follow_formula.
      + generalize (Q.min_spec 0 (1 - q - q')) (Q.max_spec (q + q' - 1) 0). simpl. lra.
  Qed.

  Lemma covers_pivot s s' far e e' opposite p q :
    describes s e -> describes s' e' -> describes far opposite -> denotes p q ->
    covers at_ (pivot_cases alpha rank s s' far p)
           ((1 + x e) * (1 + x e') * (1 + x opposite) * pivot_slack alpha r A B e e' opposite q).
  Proof.
    intros first second third ?. apply covers_map with (over_sets e e' q (both_chance r e e')).
    - repeat apply covers_add;
        (eapply covers_map;
          [apply (covers_both _ _ _ _ _ _ first second) | intros; follow_formula]).
    - intros both ?. eapply denotes_equal; [follow_formula |].
      unfold pivot_slack, triangle_gain, gain. rewrite (same_sign _ _ third).
      destruct (plus opposite); ring.
  Qed.

  Variables (s1 s2 s3 : side) (a b c : pair).
  Hypotheses (first : describes s1 a) (second : describes s2 b) (third : describes s3 c).

  Lemma covers_slack p q : denotes p q ->
    covers at_ (slack_cases alpha rank s1 s2 s3 p)
      ((1 + x a) * (1 + x b) * (1 + x c) * slack alpha r A B a b c q).
  Proof.
    intros. eapply covers_equal; [do 2 (apply covers_add; [| eapply covers_pivot; eassumption]);
      eapply covers_pivot; eassumption |].
    unfold slack. ring.
  Qed.

  Lemma ends_enclose p : is_feasible_triangle a b c p ->
    exists lowest highest, lowest <= p <= highest /\
      covers at_ (ends_of_p s1 s2 s3) lowest /\ covers at_ (ends_of_p s1 s2 s3) highest.
  Proof.
    intros feasible.
    assert (in_either : forall c c' q, covers at_ c q \/ covers at_ c' q -> covers at_ (c ++ c') q).
    { intros ? ? ? [(conditions & f & ? & ?) | (conditions & f & ? & ?)]; exists conditions, f;
        auto using in_or_app. }
    exists (- minimum 0 [x a - y b; x b - y c; x c - y a]), (minimum (y a) [y b; y c]).
    repeat split.
    - enough (- p <= minimum 0 [x a - y b; x b - y c; x c - y a]) by lra.
      unfold is_feasible_triangle, is_feasible_at_pivot, y in *. repeat apply Q.min_glb; simpl; lra.
    - unfold is_feasible_triangle, is_feasible_at_pivot in *. repeat apply Q.min_glb; simpl; lra.
    - apply in_either. right. eapply covers_map; [| intros; apply denotes_opposite; eassumption].
      apply covers_least; repeat apply Forall2_cons; trivial; follow_formula.
    - apply in_either. left. apply covers_least; repeat apply Forall2_cons; trivial; follow_formula.
  Qed.

  Lemma triangle_conditions_hold p :
    is_feasible_triangle a b c p -> all_hold at_ (triangle_conditions s1 s2 s3).
  Proof.
    unfold is_feasible_triangle, is_feasible_at_pivot, y. intros feasible.
    assert (sign : forall f q, denotes f q -> 0 <= q -> 0 <= value at_ f)
      by (unfold Polynomials.denotes; intros; lra).
    repeat apply Forall_cons; trivial; (eapply sign; [follow_formula | lra]).
  Qed.

  Theorem check_triangle_sound w1 w2 w3 :
    check_triangle alpha rank w1 w2 w3 s1 s2 s3 = true -> holds_for alpha r A B a b c.
  Proof.
    unfold check_triangle. intros passed p feasible.
    pose proof (needed_hold _ _ (triangle_conditions_hold p feasible)) as triangle.
    destruct (plainly_follows _ _) eqn:empty.
    { apply (plainly_follows_sound at_) in empty; trivial.
      rewrite (denotes_opposite _ _ _ (denotes_constant at_ 1) : _ == _) in empty. lra. }
    assert (at_ends :
      forall q, covers at_ (ends_of_p s1 s2 s3) q -> 0 <= slack alpha r A B a b c q).
    { intros q (at_end & f & is_end % (all_spec _ _ passed) & end_holds & same).
      destruct (covers_slack f q same)
        as (in_order & g & is_case % (all_spec _ _ is_end) & order_holds & is_slack).
      apply (follows_sound at_) in is_case; [| now repeat (apply Forall_app; split)].
      rewrite (is_slack : _ == _) in is_case.
      destruct (in_range _ _ first), (in_range _ _ second), (in_range _ _ third).
      assert (0 < (1 + x a) * (1 + x b) * (1 + x c)) by (repeat apply Qmult_lt_0_compat; lra).
      generalize dependent ((1 + x a) * (1 + x b) * (1 + x c)). intros. nra. }
    destruct (ends_enclose p feasible) as (lowest & highest & between & ? & ?).
    apply (slack_between _ _ _ _ _ _ _ _ _ _ between); auto.
  Qed.
End Meaning.
