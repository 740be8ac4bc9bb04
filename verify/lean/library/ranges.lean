/-! ### The library, which is the same for every rule -/

-- `grind` splits cases on propositions, and not on truth values.
attribute [grind norm] Bool.and_eq_true Bool.or_eq_true Bool.and_eq_false_iff Bool.or_eq_false_iff Bool.not_eq_false'

/-- Propositional logic and linear arithmetic. Every sum or quantifier that reaches it has a name, and stays closed. -/
macro "ground" : tactic => `(tactic|
  grind -linarith -ac -order -funext -ext -lookahead (splits := 400) (gen := 40) (ematch := 20) (instances := 5000))
macro "same" : tactic => `(tactic| first | with_reducible rfl | ground)

namespace Library
variable {n m a b c v : Int} {f g : Int → Int} {p q : Int → Bool} {s t : Bool}

/-- One branch of a construction, together with the same branch of a map. -/
theorem branches {α β} (P : α → β → Prop) {a a' b b'} (yes : s = true → P a b) (no : s = false → P a' b') :
    P (bif s then a else a') (bif s then b else b') := by cases s <;> simp_all

theorem branch {α} (P : α → Prop) {a a'} (yes : s = true → P a) (no : s = false → P a') : P (bif s then a else a') := by
  cases s <;> simp_all

/-! #### Ranges -/

theorem mem_upTo {i : Int} : i ∈ upTo n ↔ 0 ≤ i ∧ i < n := by
  simp only [upTo, List.mem_map, List.mem_range]
  exact ⟨by grind, fun h => ⟨i.toNat, by omega, by simp; omega⟩⟩

theorem upTo_empty (h : n ≤ 0) : upTo n = [] := by simp [upTo, h]

theorem upTo_succ (h : 0 ≤ n) : upTo (n + 1) = upTo n ++ [n] := by
  simp [upTo, show (n + 1).toNat = n.toNat + 1 by omega, List.range_succ]; omega

theorem upTo_sorted : (upTo n).Pairwise (· < ·) := by
  simpa [upTo, List.pairwise_map] using List.pairwise_lt_range

theorem upwards {P : Int → Prop} (n : Int) (empty : ∀ n, n ≤ 0 → P n) (step : ∀ n, 0 ≤ n → P n → P (n + 1)) : P n := by
  have (k : Nat) : P k := by induction k with
    | zero => exact empty _ (by omega)
    | succ k ih => exact step k (by omega) ih
  by_cases h : n ≤ 0
  · exact empty n h
  · simpa [show max n 0 = n by omega] using this n.toNat

theorem all_iff : all n p = true ↔ ∀ i, 0 ≤ i → i < n → p i = true := by simp [all, mem_upTo]
theorem sum_empty (h : n ≤ 0) : sum n f = 0 := by simp [sum, upTo_empty h]
theorem sum_succ (h : 0 ≤ n) : sum (n + 1) f = sum n f + f n := by simp [sum, upTo_succ h]
theorem product_empty (h : n ≤ 0) : product n f = 1 := by simp [product, upTo_empty h]
theorem product_succ (h : 0 ≤ n) : product (n + 1) f = product n f * f n := by simp [product, upTo_succ h]

/-! #### Equal bodies give equal results -/

theorem all_congr (hs : s = all n p) (ht : t = all m q) (hn : n = m)
    (h : ∀ i, 0 ≤ i → i < m → (p i = true ↔ q i = true)) : s = true ↔ t = true := by
  subst hs ht hn; rw [all_iff, all_iff]; grind

theorem any_congr (hs : s = any n p) (ht : t = all m q) (hn : n = m)
    (h : ∀ i, 0 ≤ i → i < m → (p i = true ↔ ¬q i = true)) : s = true ↔ (!t) = true := by
  have := all_congr (p := fun i => !p i) rfl ht hn (by grind)
  grind [any]

theorem sum_congr (ha : a = sum n f) (hb : b = sum m g) (hn : n = m) (h : ∀ i, 0 ≤ i → i < m → f i = g i) : a = b := by
  subst ha hb hn; unfold sum; rw [List.map_congr_left (g := g)]; grind [mem_upTo]

theorem product_congr (ha : a = product n f) (hb : b = product m g) (hn : n = m)
    (h : ∀ i, 0 ≤ i → i < m → f i = g i) : a = b := by
  subst ha hb hn; unfold product; rw [List.map_congr_left (g := g)]; grind [mem_upTo]

theorem firstIndex_congr (ha : a = firstIndex n p) (hb : b = firstIndex m q) (hn : n = m)
    (h : ∀ i, 0 ≤ i → i < m → (p i = true ↔ q i = true)) : a = b := by
  subst ha hb hn; unfold firstIndex; congr 1
  have (l : List Int) : (∀ i ∈ l, (p i = true ↔ q i = true)) → l.find? p = l.find? q := by induction l <;> grind
  exact this _ (by grind [mem_upTo])

/-! #### Quantifiers -/

theorem «instance» (hs : s = all n p) (i : Int) : s = true → 0 ≤ i → i < n → p i = true := by
  subst hs; exact fun h => all_iff.1 h i

theorem witness (hs : s = all n p) : ∃ i, s = false → 0 ≤ i ∧ i < n ∧ p i = false := by
  have := @all_iff n p; by_cases h : s = true
  · exact ⟨0, by simp [h]⟩
  · have : ∃ i, 0 ≤ i ∧ i < n ∧ p i = false := by grind
    grind

theorem least (hv : v = firstIndex n p) (i : Int) : 0 ≤ i → i < n → p i = true → 0 ≤ v ∧ v ≤ i ∧ p v = true := by
  intro low high holds
  have inside := mem_upTo.2 ⟨low, high⟩
  cases found : (upTo n).find? p with
  | none => grind
  | some j =>
    have ⟨_, early, late, whole, _⟩ := List.find?_eq_some_iff_append.1 found
    have sorted := @upTo_sorted n
    have := mem_upTo.1 (List.mem_of_find?_eq_some found)
    rw [whole] at sorted inside
    have later := (List.pairwise_cons.1 (List.pairwise_append.1 sorted).2.1).1 i
    simp only [hv, firstIndex, found, Option.getD_some]
    clear sorted found whole; grind

theorem firstIndex_bounds (hv : v = firstIndex n p) : 0 ≤ v ∧ (v < n ∨ v = 0) := by
  cases found : (upTo n).find? p with
  | none => simp [hv, firstIndex, found]
  | some j => have := mem_upTo.1 (List.mem_of_find?_eq_some found); grind [firstIndex]

theorem firstIndex_is_met (hv : v = firstIndex n p) : p v = true ∨ v = 0 := by
  cases found : (upTo n).find? p with
  | none => simp [hv, firstIndex, found]
  | some j => simp [hv, firstIndex, found, List.find?_some found]

theorem counterexample (hs : s = all n p) (hv : v = firstIndex m q) (hn : n = m)
    (h : ∀ i, 0 ≤ i → i < m → (p i = true ↔ ¬q i = true)) : s = false → 0 ≤ v ∧ v < n ∧ p v = false := by
  have ⟨i, _⟩ := witness hs; have := least hv i; have := h i; have := h v; grind

end Library
