/-! ### Sums -/

namespace Library
variable {n m a b c v : Int} {f g : Int → Int} {p q : Int → Bool} {s t : Bool}

/-- The values of `f` on all whole numbers add up to `v`. -/
def Adds (f : Int → Int) (v : Int) : Prop :=
  ∃ r : Int, (∀ i, i < -r ∨ r ≤ i → f i = 0) ∧ ∀ n, r ≤ n → ∀ m, r ≤ m → sum (n + m) (fun i => f (i - n)) = v

theorem sum_add : sum n (fun i => f i + g i) = sum n f + sum n g := by
  induction n using upwards with
  | empty n h => simp [sum_empty h]
  | step n h ih => simp only [sum_succ h]; omega

theorem sum_scale : sum n (fun i => c * f i) = c * sum n f := by
  induction n using upwards with
  | empty n h => simp [sum_empty h]
  | step n h ih => simp only [sum_succ h]; grind

theorem sum_constant : sum n (fun _ => c) = c * max n 0 := by
  induction n using upwards with
  | empty n h => simp [sum_empty h, show max n 0 = 0 by omega]
  | step n h ih => rw [sum_succ h, ih, show max (n + 1) 0 = max n 0 + 1 by omega]; grind

theorem sum_le (h : ∀ i, 0 ≤ i → i < n → f i ≤ g i) : sum n f ≤ sum n g := by
  induction n using upwards with
  | empty n e => simp [sum_empty e]
  | step n e ih => simp only [sum_succ e]; have := ih (by grind); have := h n; omega

theorem sum_window (ha : 0 ≤ a) :
    sum n (fun i => if 0 ≤ i - a ∧ i - a < m then f (i - a) else 0) = sum (min m (n - a)) f := by
  induction n using upwards with
  | empty n h => rw [sum_empty h, sum_empty (by omega)]
  | step n h ih =>
    rw [sum_succ h, ih]; split
    · rw [show min m (n + 1 - a) = n - a + 1 by omega, sum_succ (by omega), show min m (n - a) = n - a by omega]
    · by_cases m ≤ n - a
      · rw [show min m (n + 1 - a) = min m (n - a) by omega]; simp
      · rw [sum_empty (by omega), sum_empty (by omega)]; rfl

theorem Adds.sum (hv : v = sum n f) : Adds (fun i => if 0 ≤ i ∧ i < n then f i else 0) v :=
  ⟨max n 0, by grind, fun a _ b _ => by rw [sum_window (by omega), hv]; congr 1; omega⟩

theorem Adds.congr (h : Adds f v) (e : ∀ i, f i = g i) : Adds g v := by rwa [← funext e]

theorem Adds.add (h : Adds f a) (k : Adds g b) : Adds (fun i => f i + g i) (a + b) := by
  obtain ⟨r, _, h⟩ := h; obtain ⟨u, _, k⟩ := k
  exact ⟨max r u, by grind, fun n _ m _ => by rw [sum_add, h n (by omega) m (by omega), k n (by omega) m (by omega)]⟩

theorem Adds.scale (c : Int) (h : Adds f a) : Adds (fun i => c * f i) (c * a) := by
  obtain ⟨r, zero, h⟩ := h
  exact ⟨r, fun i o => by simp [zero i o], fun n a m b => by rw [sum_scale, h n a m b]⟩

theorem Adds.when (s : Bool) (h : Adds f a) : Adds (fun i => if s then f i else 0) (if s then a else 0) := by
  cases s
  · simpa using h.scale 0
  · simpa using h

theorem Adds.shift (c : Int) (h : Adds f a) : Adds (fun i => f (i - c)) a := by
  obtain ⟨r, _, h⟩ := h
  refine ⟨r + max c (-c), by grind, fun n _ m _ => ?_⟩
  rw [← h (n + c) (by omega) (m - c) (by omega)]
  exact sum_congr rfl rfl (by omega) fun i _ _ => congrArg f (by omega)

theorem Adds.span (a b c : Int) : Adds (fun i => if a ≤ i ∧ i < b then c else 0) (c * max (b - a) 0) :=
  ((Adds.sum (n := b - a) (sum_constant (c := c)).symm).shift a).congr (by grind)

theorem Adds.point (a c : Int) : Adds (fun i => if i = a then c else 0) c := by
  have := Adds.span a (a + 1) c
  rw [show max (a + 1 - a) 0 = 1 by omega, Int.mul_one] at this
  exact this.congr (by grind)

theorem Adds.zero : Adds (fun _ => 0) 0 := (Adds.point 0 0).congr (by simp)

/-- Term by term. With `Adds.point` this is the whole of the prover's fact of that name. -/
theorem sum_is_at_least (h : Adds f a) (k : Adds g b) (le : ∀ i, f i ≤ g i) : a ≤ b := by
  obtain ⟨r, _, h⟩ := h; obtain ⟨u, _, k⟩ := k
  rw [← h (max r u) (by omega) (max r u) (by omega), ← k (max r u) (by omega) (max r u) (by omega)]
  exact sum_le fun _ _ _ => le _

theorem Adds.equal (h : Adds f a) (k : Adds g b) (e : ∀ i, f i = g i) : a = b :=
  Int.le_antisymm (sum_is_at_least h k (by simp [e])) (sum_is_at_least k h (by simp [e]))

theorem sum_bounds (c : Int) (hv : v = sum n f) (h : ∀ i, 0 ≤ i → i < n → c ≤ f i) : c * max n 0 ≤ v := by
  rw [hv, ← sum_constant]; exact sum_le h

end Library
