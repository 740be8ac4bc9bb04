"""The reader for one fixed size: it runs Python code on inputs whose sizes are known and whose contents are unknowns.

Loops are unrolled, so the result is a formula without quantifiers, for `verify.symbolic.smt`. If `chosen` is a set that
holds 0, 1 and 2 under the unknown conditions p, q and r:

    all(u in chosen or v in chosen for u, v in [(0, 1), (1, 2)])        (p or q) and (q or r)

Where it can, the reader runs both sides of a branch and merges their values. Where it cannot, it forks: the code is run
again for each way through it. What it does not understand is given to CPython with plain values, or refused.

| Part | Job |
|---|---|
| `problems` | the way in: unknown instances and solutions, and questions about them (`Asker`) |
| `paths` | forking: one run for each feasible way through the code (`Explorer`) |
| `guards`, `conditions` | merging: the condition under which the current line runs |
| `code` | evaluating expressions, statements and calls (`follow`) |
| `values` | numbers, collections and graphs that hold unknowns, and Python's operators on them |
| `library` | models of `sum`, `sorted`, itertools, networkx and other functions that are not read |
"""

from verify.symbolic.fixed_size.code.calls import follow as follow
from verify.symbolic.fixed_size.library.models import stands_in_for as stands_in_for
from verify.symbolic.fixed_size.paths import (
    SMALL_BOUND as SMALL_BOUND,
    Explorer as Explorer,
    NeedsBound as NeedsBound,
    Path as Path,
    Question as Question,
)
from verify.symbolic.fixed_size.problems.choosing import SymbolicChooser as SymbolicChooser
from verify.symbolic.fixed_size.problems.layouts import WRITTEN_OUT as WRITTEN_OUT, Digits as Digits, Layout as Layout
from verify.symbolic.fixed_size.problems.questions import (
    Asker as Asker,
    Candidate as Candidate,
    layout_of as layout_of,
    one_of_them as one_of_them,
)
from verify.symbolic.fixed_size.values.boundary import settled as settled, under as under
from verify.symbolic.fixed_size.values.graphs import Network as Network, as_network as as_network
from verify.symbolic.fixed_size.values.kinds import Cases as Cases, entries as entries, spread as spread, truth as truth
from verify.symbolic.fixed_size.values.merging import OneOf as OneOf
from verify.symbolic.fixed_size.values.numbers import (
    SymbolicInt as SymbolicInt,
    number_term as number_term,
    wrap as wrap,
)
from verify.symbolic.fixed_size.values.operators import kind_of as kind_of
from verify.symbolic.fixed_size.values.ratios import as_ratio as as_ratio, is_rational as is_rational
from verify.symbolic.fixed_size.values.sets import is_set as is_set
from verify.symbolic.fixed_size.values.texts import Text as Text
