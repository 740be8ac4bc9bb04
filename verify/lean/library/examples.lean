/-- A list as a function of the index. -/
def listed {α} [Inhabited α] (values : List α) (i : Int) : α := values.getD i.toNat default

/-- Whether `test` holds of each index and its value. -/
def each {α} (values : List α) (test : Int → α → Bool) : Bool := values.zipIdx.all fun (value, i) => test i value
