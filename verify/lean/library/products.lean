/-! ### Products and division -/

namespace Library
variable {n m a b c v : Int} {f g : Int → Int} {p q : Int → Bool} {s t : Bool}

theorem product_bounds (c : Int) (hv : v = product n f) (hc : c = 0 ∨ c = 1) (h : ∀ i, 0 ≤ i → i < n → c ≤ f i) :
    c ≤ v := by
  subst hv; induction n using upwards with
  | empty n e => rw [product_empty e]; omega
  | step n e ih =>
    have := Int.mul_le_mul (ih (by grind)) (h n e (by omega)) (by omega) (by have := ih (by grind); omega)
    rw [product_succ e]; grind

theorem product_with_a_zero (hv : v = product n f) (i : Int) : 0 ≤ i → i < n → f i = 0 → v = 0 := by
  subst hv; induction n using upwards with
  | empty n e => omega
  | step n e ih => intro _ _ _; rw [product_succ e]; by_cases i = n <;> grind

/-- The factors of a product, and 1 beyond them. -/
def Multiplies (f : Int → Int) (n v : Int) : Prop := ∀ m, n ≤ m → product m f = v

theorem Multiplies.one : Multiplies (fun _ => 1) 0 1 := by
  intro m _; induction m using upwards with
  | empty m h => exact product_empty h
  | step m h ih => simp [product_succ h, ih h]

theorem Multiplies.product (hv : v = product n f) : Multiplies (fun i => if i < n then f i else 1) n v := by
  subst hv; intro m le; induction m using upwards with
  | empty m h => rw [product_empty h, product_empty (by omega)]
  | step m h ih =>
    by_cases e : n ≤ m
    · simp [product_succ h, ih e, show ¬ m < n by omega]
    · exact product_congr rfl rfl (by omega) (by grind)

theorem product_of_ones (hv : v = product n fun _ => 1) : v = 1 := by
  by_cases h : 0 ≤ n
  · exact hv ▸ Multiplies.one n h
  · exact hv ▸ product_empty (by omega)

theorem product_of_few (hv : v = product n f) (m : Int) (h : n ≤ m) (indices : List Int) (e : upTo m = indices) :
    v = (indices.map fun i => if i < n then f i else 1).prod := e ▸ (Multiplies.product hv m h).symm

theorem product_is_at_most (h : Multiplies f n a) (k : Multiplies g m b) (le : ∀ i, 0 ≤ i → 0 ≤ f i ∧ f i ≤ g i) :
    a ≤ b := by
  rw [← h (max n m) (by omega), ← k (max n m) (by omega)]
  induction max n m using upwards with
  | empty n e => simp [product_empty e]
  | step n e ih =>
    simp only [product_succ e]
    exact Int.mul_le_mul ih (le n e).2 (le n e).1 (product_bounds 0 rfl (.inl rfl) (by grind))

theorem known_factor (a b c : Int) : a = c → a * b = c * b := by grind

theorem not_negative (a b : Int) : 0 ≤ a → 0 ≤ b → 0 ≤ a * b := Int.mul_nonneg
grind_pattern not_negative => a * b where
  not_value a
  not_value b

theorem remainder (a b : Int) :
    (0 < b → 0 ≤ a - b * quotient a b ∧ a - b * quotient a b < b) ∧ (b ≤ 0 → quotient a b = 0) ∧
    (0 ≤ a → 0 ≤ quotient a b) := by
  unfold quotient; split
  next h =>
    have := Int.emod_nonneg a (b := b) (by omega); have := Int.emod_lt_of_pos a h; have := Int.emod_def a b
    exact ⟨by omega, by omega, fun k => Int.ediv_nonneg k (by omega)⟩
  next => omega
grind_pattern remainder => quotient a b

end Library
