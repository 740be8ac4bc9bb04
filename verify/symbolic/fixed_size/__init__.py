"""Reading Python code, and following it on unknowns."""

from verify.symbolic.fixed_size.code.calls import follow as follow
from verify.symbolic.fixed_size.library.models import stands_in_for as stands_in_for
from verify.symbolic.fixed_size.paths import (
    SMALL_BOUND as SMALL_BOUND,
    Explorer as Explorer,
    NeedsBound as NeedsBound,
    Path as Path,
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
from verify.symbolic.fixed_size.values.graphs import as_network as as_network
from verify.symbolic.fixed_size.values.kinds import entries as entries, spread as spread, truth as truth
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
