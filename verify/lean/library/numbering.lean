/-! ### The numbers of named items -/

namespace Library
open Names
variable {names : Names} {a b : List Int} {n : Int} {body : Int → Names} {s : Bool}

theorem mem_item : a ∈ (item s).list ↔ a = [] ∧ s = true := by cases s <;> simp [item]

theorem mem_loop : a ∈ (loop n body).list ↔ ∃ i r, a = i :: r ∧ 0 ≤ i ∧ i < n ∧ r ∈ (body i).list := by
  simp only [loop, List.mem_flatMap, List.mem_map, mem_upTo]; grind

theorem in_item (h : s = true) : [] ∈ (item s).list := mem_item.2 ⟨rfl, h⟩

theorem in_loop {i : Int} (h : (below i n && s) = true) (k : s = true → a ∈ (body i).list) : i :: a ∈ (loop n body).list :=
  mem_loop.2 ⟨i, a, rfl, by grind, by grind, k (by grind)⟩

theorem in_family {parts : List Names} (k : Int) (inside : below k parts.length = true)
    (h : a ∈ (parts.getD k.toNat (item false)).list) : k :: a ∈ (families parts).list :=
  in_loop (s := true) (by simpa using inside) fun _ => h

theorem each_item {P : List Int → Prop} (h : s = true → P []) : ∀ a ∈ (item s).list, P a := by grind [mem_item]

theorem each_loop {P : List Int → Prop} (h : ∀ i, 0 ≤ i → i < n → ∀ a ∈ (body i).list, P (i :: a)) :
    ∀ a ∈ (loop n body).list, P a := fun _ m => by
  obtain ⟨i, r, rfl, low, high, m⟩ := mem_loop.1 m; exact h i low high r m

theorem each_name {parts : List Names} (names : Names) (P : List Int → Prop) (number : Int) (ks : List Int)
    (hn : names = families parts) (e : upTo parts.length = ks)
    (none : P []) (h : ks.foldr (fun k rest => (∀ a ∈ (parts.getD k.toNat (item false)).list, P (k :: a)) ∧ rest) True) :
    P (names.name number) := by
  subst hn
  have each : ∀ k ∈ ks, ∀ a ∈ (parts.getD k.toNat (item false)).list, P (k :: a) := by
    clear e; induction ks with
    | nil => simp
    | cons k ks ih => exact List.forall_mem_cons.2 ⟨h.1, ih h.2⟩
  have (names : Names) : names.name number = [] ∨ names.name number ∈ names.list := by
    by_cases number.toNat < names.list.length <;> by_cases 0 ≤ number <;> simp [name, *]
  rcases this (families parts) with empty | inside
  · exact empty ▸ none
  · exact each_loop (fun k low high => each k (e ▸ mem_upTo.2 ⟨low, high⟩)) _ inside

theorem name_number (h : a ∈ names.list) : names.name (names.number a) = a := by
  simp [name, number, List.idxOf_lt_length_of_mem h]

theorem number_bounds (h : a ∈ names.list) : 0 ≤ names.number a ∧ names.number a < names.count := by
  have := List.idxOf_lt_length_of_mem h; unfold number count; omega

def before : List Int → List Int → Bool
  | i :: a, j :: b => decide (i < j) || (decide (i = j) && before a b)
  | [], _ :: _ => true
  | _, [] => false

theorem before_iff : before a b = true ↔ a < b := by
  fun_induction before a b <;> simp [List.cons_lt_cons_iff, *]

theorem number_order (ha : a ∈ names.list) (hb : b ∈ names.list) :
    names.number a < names.number b ↔ before a b = true := by
  have rises {a b} (ha : a ∈ names.list) (hb : b ∈ names.list) (h : names.list.idxOf a < names.list.idxOf b) : a < b := by
    simpa using List.pairwise_iff_getElem.1 names.sorted _ _
      (List.idxOf_lt_length_of_mem ha) (List.idxOf_lt_length_of_mem hb) h
  rw [before_iff]
  refine ⟨fun h => rises ha hb (by unfold number at h; omega), fun h => ?_⟩
  by_cases e : names.number a = names.number b
  · have := name_number ha; rw [e, name_number hb] at this; exact absurd (this ▸ h) (List.lt_irrefl _)
  · exact Decidable.by_contra fun k => List.lt_asymm h (rises hb ha (by unfold number at e k; omega))

theorem numbers : upTo names.count = names.list.map names.number := by
  have distinct : names.list.Nodup := names.sorted.imp fun h e => absurd (e ▸ h) (List.lt_irrefl _)
  apply List.ext_getElem <;> simp [upTo, count, number, distinct.idxOf_getElem]

def allOf (names : Names) (p : List Int → Bool) : Bool := names.list.all p
def sumOf (names : Names) (f : List Int → Int) : Int := (names.list.map f).sum
def productOf (names : Names) (f : List Int → Int) : Int := (names.list.map f).prod

theorem count_as_sum {v} (h : v = sum names.count fun _ => 1) : names.count = v := by
  rw [h, sum_constant]; unfold count; omega

theorem allOf_item {p} : allOf (item s) p = (!s || p []) := by cases s <;> simp [allOf, item]
theorem sumOf_item {f} : sumOf (item s) f = if s then f [] else 0 := by cases s <;> simp [sumOf, item]
theorem productOf_item {f} : productOf (item s) f = if s then f [] else 1 := by cases s <;> simp [productOf, item]

theorem allOf_loop {p} : allOf (loop n body) p = all n fun i => allOf (body i) fun a => p (i :: a) := by
  simp [allOf, loop, all, Function.comp_def]
theorem sumOf_loop {f} : sumOf (loop n body) f = sum n fun i => sumOf (body i) fun a => f (i :: a) := by
  simp only [sumOf, loop, sum]; induction upTo n <;> simp [Function.comp_def, *]
theorem productOf_loop {f} : productOf (loop n body) f = product n fun i => productOf (body i) fun a => f (i :: a) := by
  simp only [productOf, loop, product]; induction upTo n <;> simp [Function.comp_def, *]

variable {parts : List Names} {ks : List Int}

theorem all_names {p} (names : Names) (h : s = all names.count p) (hn : names = families parts) (e : upTo parts.length = ks) :
    s = ks.all fun k => allOf (parts.getD k.toNat (item false)) fun a => p (names.number (k :: a)) := by
  have : s = allOf names fun a => p (names.number a) := by simp [h, all, allOf, numbers, Function.comp_def]
  rw [this, ← e]; conv => lhs; arg 1; rw [hn]
  exact allOf_loop

theorem sum_names {v f} (names : Names) (h : v = sum names.count f) (hn : names = families parts) (e : upTo parts.length = ks) :
    v = (ks.map fun k => sumOf (parts.getD k.toNat (item false)) fun a => f (names.number (k :: a))).sum := by
  have : v = sumOf names fun a => f (names.number a) := by simp [h, sum, sumOf, numbers, Function.comp_def]
  rw [this, ← e]; conv => lhs; arg 1; rw [hn]
  exact sumOf_loop

theorem product_names {v f} (names : Names) (h : v = product names.count f) (hn : names = families parts)
    (e : upTo parts.length = ks) :
    v = (ks.map fun k => productOf (parts.getD k.toNat (item false)) fun a => f (names.number (k :: a))).prod := by
  have : v = productOf names fun a => f (names.number a) := by simp [h, product, productOf, numbers, Function.comp_def]
  rw [this, ← e]; conv => lhs; arg 1; rw [hn]
  exact productOf_loop

end Library

/-- Writes a quantifier, a sum or a product over named items as one for each of their loops. -/
macro "by_families" : tactic => `(tactic| simp only [List.all_cons, List.all_nil, List.map, List.sum_cons, List.sum_nil,
  List.prod_cons, List.prod_nil, Int.reduceToNat, List.getD_cons_zero, List.getD_cons_succ, Library.allOf_loop,
  Library.allOf_item, Library.sumOf_loop, Library.sumOf_item, Library.productOf_loop, Library.productOf_item])
