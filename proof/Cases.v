(** A minimum of polynomials is no polynomial. It is a list of cases, each of which is
    one, under conditions. This serves the shared draw and the two ends of p's range. *)
From Cclp Require Export Polynomials.

Definition cases := list (list polynomial * polynomial).

(** Some case applies at the point, and has the value [q] there. *)
Definition covers (at_ : point) (all_cases : cases) (q : Q) :=
  exists conditions p, In (conditions, p) all_cases /\ all_hold at_ conditions /\ denotes at_ p q.

Definition always (p : polynomial) : cases := [([], p)].

Definition map_cases (f : polynomial -> polynomial) : cases -> cases :=
  map (fun c => (fst c, f (snd c))).

Definition add_cases (first second : cases) : cases :=
  flat_map (fun c => map (fun c' => (fst c ++ fst c', (snd c + snd c')%P)) second) first.

Definition needed : list polynomial -> list polynomial :=
  filter (fun p => negb (plainly_follows [] p)).

(** Where one polynomial is plainly the least on the whole box, there is one case. *)
Fixpoint least (p : polynomial) (others : list polynomial) : cases :=
  match others with
  | [] => always p
  | next :: rest =>
      if any (fun other => plainly_follows [] (p - other)) others then least next rest
      else match needed (map (fun other => (other - p)%P) others) with
           | [] => always p
           | conditions =>
               (conditions, p) :: map (fun c => ((p - snd c)%P :: fst c, snd c)) (least next rest)
           end
  end.

Section Covering.
  Variable at_ : point.
  Notation value := (value at_).

  Lemma covers_equal c a b : covers at_ c a -> a == b -> covers at_ c b.
  Proof.
    intros (conditions & p & ? & ? & ?) same. exists conditions, p. eauto using denotes_equal.
  Qed.

  Lemma covers_always p q : denotes at_ p q -> covers at_ (always p) q.
  Proof. exists [], p. repeat split; [now left | constructor | easy]. Qed.

  Lemma covers_map f c a b :
    covers at_ c a -> (forall p, denotes at_ p a -> denotes at_ (f p) b) ->
      covers at_ (map_cases f c) b.
  Proof.
    intros (conditions & p & member & ? & ?) mapped. exists conditions, (f p).
    split; [apply in_map_iff; now exists (conditions, p) | auto].
  Qed.

  Lemma covers_add c c' a b :
    covers at_ c a -> covers at_ c' b -> covers at_ (add_cases c c') (a + b).
  Proof.
    intros (first & p & ? & ? & ?) (second & q & ? & ? & ?). exists (first ++ second), (p + q)%P.
    repeat split; [| now apply Forall_app | now apply denotes_add].
    apply in_flat_map. exists (first, p). split; trivial. apply in_map_iff. now exists (second, q).
  Qed.

  Lemma needed_hold conditions : all_hold at_ conditions -> all_hold at_ (needed conditions).
  Proof. apply incl_Forall, incl_filter. Qed.

  Lemma value_subtract p q : value (p - q) == value p - value q.
  Proof. apply denotes_subtract; apply denotes_value. Qed.

  Lemma plainly_below p q : plainly_follows [] (q - p) = true -> value p <= value q.
  Proof.
    intros sign % (plainly_follows_sound at_); [rewrite value_subtract in sign; lra | constructor].
  Qed.

  Lemma none_needed p others : needed (map (fun other => (other - p)%P) others) = [] ->
    forall other, In other others -> value p <= value other.
  Proof.
    intros none other member. apply plainly_below.
    destruct (plainly_follows _ _) eqn:plain; trivial.
    apply False_ind, (@in_nil _ (other - p)%P). rewrite <- none. apply filter_In.
    rewrite plain. split; trivial. apply in_map_iff. eauto.
  Qed.

  Lemma covers_least_member others : forall p winner, In winner (p :: others) ->
    (forall other, In other (p :: others) -> value winner <= value other) ->
    covers at_ (least p others) (value winner).
  Proof.
    induction others as [| next rest on_rest]; intros p winner member is_least.
    { destruct member as [<- | []]. apply covers_always, denotes_value. }
    cbn [least]. remember (next :: rest) as others.
    assert (below_p : value winner <= value p) by (apply is_least; now left).
    assert (below_others : forall other, In other others -> value winner <= value other)
      by (intros; apply is_least; now right).
    destruct (any _ others) eqn:beaten.
    { subst others. destruct member as [<- | member]; [| auto].
      apply any_spec in beaten as (other & is_other & order % plainly_below).
      apply covers_equal with (value other); [| apply below_others in is_other; lra].
      apply on_rest; trivial. intros third above % below_others. lra. }
    generalize (none_needed p others) (needed_hold (map (fun other => (other - p)%P) others)).
    destruct (needed _) as [| condition conditions]; intros if_none conditions_hold.
    { apply covers_always.
      destruct member as [<- | member % (if_none eq_refl)]; unfold denotes; lra. }
    destruct member as [<- | member].
    - exists (condition :: conditions), p. split; [now left | split; [| apply denotes_value]].
      apply conditions_hold, Forall_map, Forall_forall. intros other order % below_others.
      rewrite value_subtract. lra.
    - destruct (on_rest next winner) as (later & q & is_case & hold & same); subst; trivial.
      exists ((p - q)%P :: later), q. split; [| split; trivial].
      + right. apply in_map_iff. exists (later, q). auto.
      + constructor; trivial. rewrite value_subtract. unfold denotes in same. lra.
  Qed.

  Fixpoint minimum (a : Q) (others : list Q) : Q :=
    match others with [] => a | next :: rest => Qmin a (minimum next rest) end.

  Theorem covers_least p others a values :
    denotes at_ p a -> Forall2 (denotes at_) others values ->
      covers at_ (least p others) (minimum a values).
  Proof.
    intros first rest.
    assert (winner : exists winner, In winner (p :: others) /\ value winner == minimum a values /\
                       forall other, In other (p :: others) -> minimum a values <= value other).
    { revert p a first. induction rest as [| next b others values second _ on_rest];
        intros p a first; unfold denotes in first.
      - exists p. simpl. repeat split; auto. intros ? [<- | []]. lra.
      - destruct (on_rest _ _ second) as (winner & member & same & is_least). cbn [minimum].
        destruct (Q.min_spec a (minimum b values)); [exists p | exists winner];
          (repeat split; [simpl; tauto | lra | intros other [<- | order % is_least]; lra]). }
    destruct winner as (winner & member & same & is_least).
    apply (covers_equal _ (value winner)); trivial.
    apply covers_least_member; trivial. intros other order % is_least. lra.
  Qed.
End Covering.
