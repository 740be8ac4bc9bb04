/-! ### Named items

A rule may build vertices, clauses or other items in nested loops. Such an item is named by the list of its loops'
indices. The items are numbered in the order of their names. -/

structure Names where
  list : List (List Int)
  sorted : list.Pairwise (· < ·)

namespace Names

/-- One item if `present` holds, and otherwise none. -/
def item (present : Bool) : Names := ⟨if present then [[]] else [], by split <;> simp⟩

/-- The items of `body i` for each `i`, with `i` put before their names. -/
def loop (n : Int) (body : Int → Names) : Names where
  list := (upTo n).flatMap fun i => (body i).list.map (i :: ·)
  sorted := List.pairwise_flatMap.2 ⟨fun i _ => by simpa [List.pairwise_map] using (body i).sorted,
    List.pairwise_map.2 (List.pairwise_lt_range.imp (by simp +contextual [List.cons_lt_cons_iff]))⟩

/-- The items of each family in turn, with the family's number put before their names. -/
def families (parts : List Names) : Names := loop parts.length fun k => parts.getD k.toNat (item false)

def count (names : Names) : Int := names.list.length

/-- The name of the item with this number, or `[]` if there is none. -/
def name (names : Names) (number : Int) : List Int := if 0 ≤ number then names.list.getD number.toNat [] else []

def number (names : Names) (name : List Int) : Int := names.list.idxOf name

end Names
