/-! ### Counts, and positions in a list that is built with a condition -/

namespace Library
variable {n m a b v : Int} {f g : Int → Int}

theorem two_terms (hv : v = sum n f) (h : ∀ i, 0 ≤ i → i < n → 0 ≤ f i) (i j : Int) :
    0 ≤ i → i < n → f i ≤ v ∧ (0 ≤ j → j < n → i ≠ j → f i + f j ≤ v) := fun _ _ =>
  ⟨sum_is_at_least (.point i (f i)) (.sum hv) (by grind),
   fun _ _ _ => sum_is_at_least ((Adds.point i (f i)).add (.point j (f j))) (.sum hv) (by grind)⟩

theorem count_as_quantifiers (hv : v = sum n f) : ∃ i j, (1 ≤ v → 0 ≤ i ∧ i < n ∧ 1 ≤ f i) ∧
    (2 ≤ v → 2 ≤ f i ∨ 0 ≤ j ∧ j < n ∧ i ≠ j ∧ 1 ≤ f j) := by
  by_cases some : ∃ i, 0 ≤ i ∧ i < n ∧ 1 ≤ f i
  · obtain ⟨i, _⟩ := some
    by_cases other : ∃ j, 0 ≤ j ∧ j < n ∧ i ≠ j ∧ 1 ≤ f j
    · obtain ⟨j, _⟩ := other; exact ⟨i, j, by omega⟩
    · have := sum_is_at_least (.sum hv) (.point i (f i)) (by grind); exact ⟨i, i, by omega⟩
  · have := sum_is_at_least (.sum hv) .zero (by grind); exact ⟨0, 0, by omega⟩

/-- `f i` is 1 if item `i` is in the list, and 0 if not. `place i` is the item's position. -/
theorem positions_below {place : Int → Int} (limit : Int) (hv : v = sum n f) (ha : a = sum n g)
    (flag : ∀ i, 0 ≤ i → i < n → f i = 0 ∨ f i = 1) (places : ∀ i, 0 ≤ i → i < n → place i = sum i f)
    (counted : ∀ i, 0 ≤ i → i < n → g i = if place i < limit then f i else 0) : a = max (min limit v) 0 := by
  suffices 0 ≤ v ∧ a = max (min limit v) 0 from this.2
  subst hv ha; induction n using upwards with
  | empty n e => simp only [sum_empty e]; omega
  | step n e ih =>
    have := ih (by grind) (by grind) (by grind)
    have := flag n e (by omega); have := places n e (by omega); have := counted n e (by omega)
    simp only [sum_succ e]; omega

end Library
