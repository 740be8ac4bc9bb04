/-! ## Notation

All numbers are whole. An index runs from 0 to just below its limit: `all n fun i => …` is "for each 0 ≤ i < n". -/

/-- Whether `0 ≤ i < n`. -/
@[grind] def below (i n : Int) : Bool := decide (0 ≤ i) && decide (i < n)

def upTo (n : Int) : List Int := (List.range n.toNat).map Int.ofNat
def all (n : Int) (p : Int → Bool) : Bool := (upTo n).all p
def any (n : Int) (p : Int → Bool) : Bool := !all n fun i => !p i
def sum (n : Int) (f : Int → Int) : Int := ((upTo n).map f).sum
def product (n : Int) (f : Int → Int) : Int := ((upTo n).map f).prod

/-- The least index at which `p` holds, or 0 if there is none. -/
def firstIndex (n : Int) (p : Int → Bool) : Int := ((upTo n).find? p).getD 0

/-- Python's `a // b` for a positive `b`. -/
def quotient (a b : Int) : Int := if 0 < b then a / b else 0
