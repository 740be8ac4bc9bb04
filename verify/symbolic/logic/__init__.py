"""Formulas about instances of any size: terms with quantifiers and sums, what they mean, and how they are printed.

`terms` and `binders` build them, and simplify as they go. `functions`, `rankings` and `cycles` define the unknown
functions in them. `meaning` evaluates them, and `printing` writes them for people.
"""

from verify.symbolic.logic import terms as terms
from verify.symbolic.logic.binders import (
    any_of as any_of,
    assuming as assuming,
    exists as exists,
    first as first,
    for_all as for_all,
    over as over,
    power as power,
    product as product,
    solved as solved,
    substitute as substitute,
    total as total,
)
from verify.symbolic.logic.functions import (
    Function as Function,
    Role as Role,
    position_in as position_in,
    role_of as role_of,
    size_name as size_name,
)
from verify.symbolic.logic.meaning import Point as Point, Table as Table, World as World
from verify.symbolic.logic.printing import text_of as text_of
from verify.symbolic.logic.rankings import (
    ItemFamily as ItemFamily,
    Key as Key,
    Shuffle as Shuffle,
    numbers_of as numbers_of,
    precedes as precedes,
    ranking_of as ranking_of,
    ways_to_precede as ways_to_precede,
)
from verify.symbolic.terms import Bool as Bool, Int as Int, Term as Term
