(** A certificate, and the rule and the kernels that it stands for.

    The x of each sign is cut into segments. On each, the rule is linear and the
    kernels' functions are quadratic. Both kernels are sums of squares of their functions. *)
From Cclp Require Export Slack.

Record segment := {
  from : Q; to : Q;
  inside : Q * Q;  (** the chance to join at both ends, for a vertex in the pivot's set *)
  outside : Q * Q; (** the same outside it; not used on -edges *)
  A_pieces : list (Q * Q * Q); (** the Bernstein coefficients of each function *)
  B_pieces : list (Q * Q * Q) }.

Record certificate := { ratio : Q; rank : nat; plus_segments : list segment; minus_segments : list
segment }.

Definition curve_of (ends : segment -> Q * Q) (segments : list segment) : Q -> Q :=
  curve (map (fun s => (from s, to s, fst (ends s), snd (ends s))) segments).

Definition rule_of (c : certificate) : rule :=
  {| plus_in := curve_of inside (plus_segments c);
     plus_out := curve_of outside (plus_segments c);
     minus := curve_of inside (minus_segments c) |}.

Definition segments_of (c : certificate) (sign : bool) :=
  if sign then plus_segments c else minus_segments c.

Definition ends_of (sign in_set : bool) : segment -> Q * Q :=
  if sign && negb in_set then outside else inside.

Definition segment_at (segments : list segment) (length : Q) :=
  find (fun s => Qle_bool length (to s)) segments.

(** How far along its segment a length is. *)
Definition position (s : segment) (length : Q) : Q := (length - from s) / (to s - from s).

Definition quadratic (t : Q) '((first, middle, last) : Q * Q * Q) : Q :=
  first * ((1 - t) * (1 - t)) + middle * (2 * t * (1 - t)) + last * (t * t).

Definition functions_of (c : certificate) (pieces : segment -> list (Q * Q * Q)) (e : pair) :
  list Q :=
  match segment_at (segments_of c (plus e)) (x e) with
  | Some s => map (quadratic (position s (x e))) (pieces s)
  | None => []
  end.

(** * The segments cover all pairs *)

Fixpoint tiles (start : Q) (segments : list segment) : bool :=
  match segments with
  | [] => false
  | s :: rest => Qeq_bool (from s) start && less (from s) (to s) &&
    (Qle_bool 1 (to s) || tiles (to s) rest)
  end.

Lemma tiles_cover length segments :
  forall start, tiles start segments = true -> start <= length <= 1 ->
  exists s, segment_at segments length = Some s /\ from s < to s /\ from s <= length <= to s.
Proof.
  induction segments as [| s rest on_rest]; [easy |]. intros start. simpl.
  rewrite !andb_true_iff, orb_true_iff, Qeq_bool_iff, Qle_bool_iff.
  intros [[meets proper] goes_on] range.
  destruct (less_spec (from s) (to s)); [| easy].
  generalize (less_spec (to s) length). unfold less.
  destruct (Qle_bool length (to s)); inversion_clear 1.
  - exists s. repeat split; lra.
  - destruct goes_on as [| later]; [lra | apply (on_rest _ later); lra].
Qed.

Definition lies_in (c : certificate) (e : pair) (s : segment) :=
  is_pair e /\ segment_at (segments_of c (plus e)) (x e) = Some s /\ from s < to s /\ from s <=
    x e <= to s.

Lemma position_range c e s : lies_in c e s -> 0 <= position s (x e) <= 1.
Proof. intros (_ & _ & ? & ?). split; [apply Qle_shift_div_l | apply Qle_shift_div_r]; lra. Qed.

Lemma chance_on_segment c e s in_set : lies_in c e s ->
  let ends := ends_of (plus e) in_set s in
  join_chance (rule_of c) e in_set = fst ends + (snd ends - fst ends) * position s (x e).
Proof.
  assert (on_curve : forall ends segments, segment_at segments (x e) = Some s ->
    curve_of ends segments (x e) = fst (ends s) + (snd (ends s) - fst (ends s)) * position s (x e)).
  { intros ends. unfold curve_of. induction segments as [| first rest]; simpl; [easy |].
    destruct (Qle_bool _ _); [now intros [= ->] | easy]. }
  intros (_ & found & _). unfold join_chance. destruct (plus e), in_set; now apply on_curve.
Qed.

(** * A segment as a side *)

Definition quadratic_polynomial (t : polynomial) '((first, middle, last) : Q * Q * Q) :
  polynomial :=
  (constant first * ((1 - t) * (1 - t)) + constant middle * (2 * t * (1 - t)) + constant last *
    (t * t))%P.

Definition line (t : polynomial) (ends : Q * Q) : polynomial :=
  constant (Qred (fst ends)) + constant (Qred (snd ends - fst ends)) * t.

Definition side_of (t : polynomial) (sign : bool) (s : segment) : side :=
  let in_set := line t (ends_of sign true s) in
  let not_in_set := line t (ends_of sign false s) in
  {| side_plus := sign;
     side_x := line t (from s, to s);
     side_chance := fun is_in => if is_in then in_set else not_in_set;
     side_A := map (quadratic_polynomial t) (A_pieces s);
     side_B := map (quadratic_polynomial t) (B_pieces s) |}.

Lemma side_describes c at_ t e s : lies_in c e s -> denotes at_ t (position s (x e)) ->
  describes (rule_of c) (functions_of c A_pieces) (functions_of c B_pieces) at_
    (side_of t (plus e) s) e.
Proof.
  intros lies variable. pose proof lies as (range & found & proper & _).
  assert (on_line :
    forall ends, denotes at_ (line t ends) (fst ends + (snd ends - fst ends) * position s (x e))).
  { intros. eapply denotes_equal; [unfold line; follow_formula | now rewrite !Qred_correct]. }
  assert (functions : forall pieces,
    Forall2 (denotes at_) (map (quadratic_polynomial t) (pieces s)) (functions_of c pieces e)).
  { intros. unfold functions_of. rewrite found.
    induction (pieces s) as [| [[first middle] last]]; constructor; trivial.
    unfold quadratic_polynomial, quadratic. follow_formula. }
  split; cbn [side_of side_plus side_x side_chance side_A side_B]; trivial.
  - apply (denotes_equal _ _ _ _ (on_line _)). unfold position. simpl. field. lra.
  - intros in_set. rewrite (chance_on_segment c e s in_set lies). destruct in_set; apply on_line.
Qed.
