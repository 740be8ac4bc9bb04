"""Models of fairreduce's own functions that make instances and solutions, and of its checks on size.

`space.parse(value)` gives the solution, and raises on the paths where the value has the wrong form. `require_room_for`
does nothing here: it guards the machine's memory, and has no part in a proof.
"""

from __future__ import annotations

import itertools
from fractions import Fraction
from types import GeneratorType
from typing import Any

from reductions.limits import require_count
from reductions.problems import Problem
from reductions.problems.plain_parser import listed
from reductions.problems.scaling import fraction_of
from reductions.problems.spaces import Space, hashable_members, without_negatives, without_repeats
from reductions.reduction import Chain, require_room_for
from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.library.models import MODELS, models, stands_in_for
from verify.symbolic.fixed_size.problems.choosing import SymbolicChooser
from verify.symbolic.fixed_size.problems.instances import initialise
from verify.symbolic.fixed_size.problems.layouts import Layout
from verify.symbolic.fixed_size.values.boundary import holds_unknowns, settled
from verify.symbolic.fixed_size.values.kinds import NOT_MODELLED, IterableValue, NotModelled
from verify.symbolic.fixed_size.values.merging import OneOf
from verify.symbolic.fixed_size.values.operators import kind_of
from verify.symbolic.stand_ins import plain_toolkit

MODELS[Problem.__init__] = initialise
MODELS[require_room_for] = MODELS[require_count] = lambda size, what: None
MODELS.update({method: method for method in (SymbolicChooser.number, SymbolicChooser.amount, SymbolicChooser.flag)})
stands_in_for(Chain.stages)(plain_toolkit.stages)
stands_in_for(itertools.compress)(plain_toolkit.compress)


@models(SymbolicChooser.among)
def _among(chooser: SymbolicChooser, options: IterableValue) -> Any:
    return chooser.among(settled(options))


@models(listed)
def _listed(value: Any) -> Any:
    is_a_list = not isinstance(value, OneOf) and kind_of(value) in (list, tuple, set, frozenset, GeneratorType)
    return current().call(list, (value,), {}) if is_a_list else NOT_MODELLED


@models(hashable_members)
def _hashable_members(members: IterableValue) -> IterableValue:
    current().call(set, (members,), {})
    return members


@models(without_repeats, without_negatives)
def _as_it_is(values: Any) -> Any:
    """These change no space's set of solutions, and a `Layout` does not need them."""
    return values if holds_unknowns(values) else NotImplemented


@models(Space.parse)
def _parse(space: Space, solution: Any) -> Any:
    layout = Layout(space)
    return layout.solution(layout.digits_of(solution))


@models(fraction_of)
def _fraction_of(value: Any, slack: int = 0) -> Fraction | NotModelled:
    """A float is never unknown, so Python can do this, and under any guard."""
    return fraction_of(value, slack) if isinstance(value, float) else NOT_MODELLED
