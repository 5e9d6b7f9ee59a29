(** The statement is about something: a feasible z, and what both roundings cost on it.
    tests/cli/test_theorem.py compares these numbers with the means of [cclp round]. *)
From Cclp Require Import Expectation.

(** A star around 0, whose leaves 1 and 2 are also joined. *)
Definition is_edge (u v : nat) : bool := (u * v =? 0)%nat || (u * v =? 2)%nat.

Lemma is_edge_symmetric u v : is_edge u v = is_edge v u.
Proof. unfold is_edge. now rewrite (Nat.mul_comm u v). Qed.

Definition G : instance :=
  {| size := 4; is_plus := is_edge; is_plus_symmetric := is_edge_symmetric |}.

Definition z : solution :=
  [(0.4, [0; 1; 2; 3]%nat); (0.25, [0; 1]%nat); (0.2, [0; 2]%nat); (0.15, [0; 3]%nat);
   (0.35, [1]%nat); (0.4, [2]%nat); (0.45, [3]%nat)].

(** The rule of small.json. *)
Definition r : rule :=
  {| plus_in := curve [(0, 0.5, 1, 1); (0.5, 1, 1, 0.95)];
     plus_out := curve [(0, 0.2, 1, 1); (0.2, 0.5, 1, 0); (0.5, 1, 0, 0)];
     minus := curve [(0, 0.5, 1, 0.8); (0.5, 1, 0.8, 0)] |}.

Example z_is_feasible : is_feasible G z.
Proof.
  split.
  - intros weight set member. repeat (destruct member as [[= <- _] | member]; [easy |]). easy.
  - intros v member. repeat (destruct member as [<- | member]; [reflexivity |]). easy.
Qed.

Example z_objective : objective G z == 2.6.
Proof. reflexivity. Qed.

(** The same as [expect], in lowest terms at each step. *)
Definition quick_expect {A} (d : distribution A) (f : A -> Q) : Q :=
  fold_right (fun '(chance, a) total =>
    if Qeq_bool chance 0 then total else Qred (Qred chance * f a + total)) 0 d.

Lemma quick_expect_is_expect {A} (d : distribution A) f : quick_expect d f == expect d f.
Proof.
  unfold expect. induction d as [| [chance a] rest same]; [easy |].
  cbn [quick_expect fold_right sum fst snd].
  fold (quick_expect rest f). destruct (Qeq_bool chance 0) eqn:never.
  - apply Qeq_bool_iff in never. rewrite never, same. ring.
  - now rewrite !Qred_correct, same.
Qed.

Example cluster_cost : expect (cluster_rounding G z) (cost G) == 64909 # 21924.
Proof. rewrite <- quick_expect_is_expect. now vm_compute. Qed.

Example pivot_cost : expect (pivot_rounding r G z) (cost G) == 554054013 # 200000000.
Proof. rewrite <- quick_expect_is_expect. now vm_compute. Qed.
