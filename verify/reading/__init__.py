"""Reading Python code, and following it on unknowns."""

from verify.reading import plain_networkx as plain_networkx
from verify.reading.arguments import Keywords as Keywords, bound_arguments as bound_arguments
from verify.reading.boundary import settled as settled, under as under
from verify.reading.calls import follow as follow, is_to_be_read as is_to_be_read
from verify.reading.choosing import SymbolicChooser as SymbolicChooser
from verify.reading.graphs import as_network as as_network
from verify.reading.layouts import WRITTEN_OUT as WRITTEN_OUT, Digits as Digits, Layout as Layout
from verify.reading.models import stands_in_for as stands_in_for
from verify.reading.numbers import SymbolicInt as SymbolicInt, number_term as number_term, wrap as wrap
from verify.reading.operators import kind_of as kind_of
from verify.reading.paths import (
    SMALL_BOUND as SMALL_BOUND,
    Explorer as Explorer,
    NeedsBound as NeedsBound,
    Path as Path,
)
from verify.reading.questions import (
    Asker as Asker,
    Candidate as Candidate,
    layout_of as layout_of,
    one_of_them as one_of_them,
)
from verify.reading.ratios import as_ratio as as_ratio, is_rational as is_rational
from verify.reading.sets import is_set as is_set
from verify.reading.source import definition_of as definition_of, names_in as names_in, own_nodes as own_nodes
from verify.reading.values import OneOf as OneOf, Text as Text, entries as entries, spread as spread, truth as truth
