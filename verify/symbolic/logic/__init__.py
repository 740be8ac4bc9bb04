"""Statements about all sizes: terms with quantifiers and sums, the facts assumed of them, and a search for proofs."""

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
from verify.symbolic.logic.meaning import World as World
from verify.symbolic.logic.rankings import (
    Key as Key,
    Run as Run,
    Shuffle as Shuffle,
    numbers_of as numbers_of,
    ranking_of as ranking_of,
    ways_to_precede as ways_to_precede,
)
from verify.symbolic.logic.terms import Bool as Bool, Function as Function, Int as Int, Term as Term
from verify.symbolic.logic.unrolling import (
    NotSettled as NotSettled,
    Tables as Tables,
    values_that_meet as values_that_meet,
)
from verify.symbolic.proofs import digits as digits, facts as facts
from verify.symbolic.proofs.counts import with_quantifiers as with_quantifiers
from verify.symbolic.proofs.ranges import in_boxes as in_boxes
from verify.symbolic.search import counting_arguments as arguments
from verify.symbolic.search.searching import Attempt as Attempt, Search as Search, rewritten as rewritten
from verify.symbolic.search.sum_bounds import Examples as Examples, has_a_sum as has_a_sum
