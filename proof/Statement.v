(** What is claimed: the instance, the cluster LP, the rounding and its ratio.

    This file holds only definitions, and needs no other. All numbers are
    rational, and [==] is their equality. Vertices are natural numbers. *)
From Coq Require Export Bool List Permutation QArith Qminmax.
Export ListNotations.
Open Scope Q_scope.

(** * Sums and finite distributions *)

Fixpoint sum {A} (items : list A) (f : A -> Q) : Q :=
  match items with [] => 0 | item :: rest => f item + sum rest f end.

Definition one_if (b : bool) : Q := if b then 1 else 0.

(** A distribution lists its outcomes, each after its chance. *)
Definition distribution (A : Type) := list (Q * A).

Definition expect {A} (d : distribution A) (f : A -> Q) : Q :=
  sum d (fun outcome => fst outcome * f (snd outcome)).

Definition mass {A} (d : distribution A) : Q := expect d (fun _ => 1).

(** The chances are non-negative and add up to 1, and every outcome is [good]. *)
Definition is_distribution_on {A} (good : A -> Prop) (d : distribution A) :=
  mass d == 1 /\ forall chance a, In (chance, a) d -> 0 <= chance /\ good a.

Definition surely {A} (a : A) : distribution A := [(1, a)].

Definition coin (chance : Q) : distribution bool := [(chance, true); (1 - chance, false)].

Definition scaled {A} (factor : Q) (d : distribution A) : distribution A :=
  map (fun outcome => (factor * fst outcome, snd outcome)) d.

(** Picks in proportion to the weights. *)
Definition in_proportion {A} (weights : list (Q * A)) := scaled (/ mass weights) weights.

Definition uniform {A} (items : list A) := in_proportion (map (fun a => (1, a)) items).

(** [a <- first ;; next] draws [a] from [first], and goes on with [next]. *)
Definition and_then {A B} (first : distribution A) (next : A -> distribution B) : distribution B :=
  flat_map (fun outcome => scaled (fst outcome) (next (snd outcome))) first.
Notation "a <- first ;; next" := (and_then first (fun a => next))
  (at level 61, first at next level, right associativity).

(** An independent coin for each vertex. *)
Fixpoint coins (vertices : list nat) (chance : nat -> Q) : distribution (nat -> bool) :=
  match vertices with
  | [] => surely (fun _ => false)
  | v :: rest =>
      heads <- coin (chance v) ;;
      others <- coins rest chance ;;
      surely (fun w => if (w =? v)%nat then heads else others w)
  end.

Definition less (a b : Q) : bool := negb (Qle_bool b a).

(** A uniform number in [[from, to)], for a use that only asks whether it is
    [less] than some [cuts]. Each cell between the cuts has its length for its
    chance, and its left end stands for it. *)
Fixpoint uniform_number (from to : Q) (cuts : list Q) : distribution Q :=
  match cuts with
  | [] => [(to - from, from)]
  | cut :: rest =>
      if less from cut && less cut to
      then uniform_number from cut rest ++ uniform_number cut to rest
      else uniform_number from to rest
  end.

(** * Instances, clusterings and the cluster LP *)

(** A complete graph. Each pair is a +edge or a -edge. *)
Record instance := {
  size : nat;
  is_plus : nat -> nat -> bool;
  is_plus_symmetric : forall u v, is_plus u v = is_plus v u }.

Definition vertices (G : instance) : list nat := seq 0 (size G).

Definition holds (set : list nat) (v : nat) : bool := existsb (Nat.eqb v) set.

Definition sum_pairs (V : list nat) (f : nat -> nat -> Q) : Q :=
  sum V (fun u => sum V (fun v => one_if (u <? v)%nat * f u v)).

Definition clustering := list (list nat).

Definition is_partition (V : list nat) (clusters : clustering) := Permutation (concat clusters) V.

Definition together (clusters : clustering) (u v : nat) : bool :=
  existsb (fun cluster => holds cluster u && holds cluster v) clusters.

(** The +edges between clusters and the -edges inside them. *)
Definition cost (G : instance) (clusters : clustering) : Q :=
  sum_pairs (vertices G) (fun u v => one_if (xorb (is_plus G u v) (together clusters u v))).

(** A solution z of the LP lists sets S, each after its weight z_S. *)
Definition solution := list (Q * list nat).

Definition sets_with (property : list nat -> bool) (z : solution) : solution :=
  filter (fun entry => property (snd entry)) z.

Definition is_feasible (G : instance) (z : solution) :=
  (forall weight set, In (weight, set) z -> 0 <= weight) /\
  (forall v, In v (vertices G) -> mass (sets_with (fun set => holds set v) z) == 1).

(** The length x of a pair is 1 less the weight of the sets that hold it. *)
Definition x_of (z : solution) (u v : nat) : Q :=
  1 - mass (sets_with (fun set => holds set u && holds set v) z).

Definition objective (G : instance) (z : solution) : Q :=
  sum_pairs (vertices G) (fun u v => if is_plus G u v then x_of z u v else 1 - x_of z u v).

(** * The rounding *)

(** The chance that a neighbour joins the pivot, as a function of their x: for
    a +neighbour inside the pivot's set, for one outside it, and for a -neighbour. *)
Record rule := { plus_in : Q -> Q; plus_out : Q -> Q; minus : Q -> Q }.

(** Removes one cluster after another. [step free] says who is in the next one.
    No cluster is empty, so a limit of as many [steps] as vertices is never in the way. *)
Fixpoint peel (step : list nat -> distribution (nat -> bool)) (steps : nat) (free : list nat)
  : distribution clustering :=
  match steps, free with
  | S steps_left, _ :: _ =>
      joins <- step free ;;
      rest <- peel step steps_left (filter (fun v => negb (joins v)) free) ;;
      surely (filter joins free :: rest)
  | _, _ => surely []
  end.

(** Cluster rounding draws, by weight, a set that holds a free vertex. *)
Definition cluster_step (z : solution) (free : list nat) : distribution (nat -> bool) :=
  set <- in_proportion (sets_with (fun set => existsb (holds set) free) z) ;;
  surely (holds set).

(** A +neighbour goes against the pivot's set if the shared number is below this. *)
Definition threshold (r : rule) (in_set : bool) (x : Q) : Q :=
  if in_set then 1 - plus_in r x else plus_out r x.

Definition neighbours_step (r : rule) (G : instance) (z : solution) (free : list nat)
  (pivot : nat) (set : list nat) : distribution (nat -> bool) :=
  let cut v := threshold r (holds set v) (x_of z pivot v) in
  shared <- uniform_number 0 1 (map cut free) ;;
  heads <- coins (filter (fun v => negb (is_plus G pivot v)) free)
                 (fun v => minus r (x_of z pivot v)) ;;
  surely (fun v => if (v =? pivot)%nat then true
                   else if is_plus G pivot v then xorb (holds set v) (less shared (cut v))
                   else heads v).

Definition pivot_step (r : rule) (G : instance) (z : solution) (free : list nat) :=
  pivot <- uniform free ;;
  set <- sets_with (fun set => holds set pivot) z ;;
  neighbours_step r G z free pivot set.

Definition cluster_rounding (G : instance) (z : solution) :=
  peel (cluster_step z) (size G) (vertices G).

Definition pivot_rounding (r : rule) (G : instance) (z : solution) :=
  peel (pivot_step r G z) (size G) (vertices G).

Definition mixed_rounding (alpha : Q) (r : rule) (G : instance) (z : solution) :=
  by_clusters <- coin (alpha / 2) ;;
  if by_clusters then cluster_rounding G z else pivot_rounding r G z.

(** * The claim *)

Definition has_ratio (alpha : Q) (r : rule) :=
  forall G z, is_feasible G z ->
    is_distribution_on (is_partition (vertices G)) (mixed_rounding alpha r G z) /\
    expect (mixed_rounding alpha r G z) (cost G) <= alpha * objective G z.

(** The curves of the rules that we check are made of straight pieces. A piece
    [(from, to, first, last)] goes from the value [first] to the value [last]. *)
Fixpoint curve (pieces : list (Q * Q * Q * Q)) (x : Q) : Q :=
  match pieces with
  | [] => 0
  | (from, to, first, last) :: rest =>
      if Qle_bool x to then first + (last - first) * ((x - from) / (to - from)) else curve rest x
  end.
