"""Reading Python with the sizes left unknown: a list is a family of items over indices, and a loop runs once."""

from verify.symbolic.all_sizes.branching import Branch as Branch, Way as Way
from verify.symbolic.all_sizes.exploring import readings as readings
from verify.symbolic.all_sizes.library.registry import models as models
from verify.symbolic.all_sizes.problems.instances import checked_constraint as checked_constraint
from verify.symbolic.all_sizes.problems.samples import Decoder as Decoder, Sample as Sample
from verify.symbolic.all_sizes.problems.spaces import (
    SolutionPart as SolutionPart,
    any_solution as any_solution,
    parts_of_solution as parts_of_solution,
    require_within_cap as require_within_cap,
    space_of as space_of,
    standard_form as standard_form,
)
from verify.symbolic.all_sizes.problems.unknowns import unknown_instance as unknown_instance
from verify.symbolic.all_sizes.reader import (
    Basis as Basis,
    Oracle as Oracle,
    ProofObligation as ProofObligation,
    now as now,
)
from verify.symbolic.all_sizes.values.attributes import attribute as attribute, frozen as frozen
from verify.symbolic.all_sizes.values.blocks import each as each, every as every
from verify.symbolic.all_sizes.values.cases import by_cases as by_cases
from verify.symbolic.all_sizes.values.equality import (
    NAME_AS_NUMBER as NAME_AS_NUMBER,
    NAME_PROVISOS as NAME_PROVISOS,
    in_a_definition as in_a_definition,
    in_a_target as in_a_target,
)
from verify.symbolic.all_sizes.values.iteration import item_of as item_of, items as items, truth as truth
from verify.symbolic.all_sizes.values.kinds import (
    Native as Native,
    PendingIterator as PendingIterator,
    Record as Record,
    SymbolicDict as SymbolicDict,
    SymbolicFraction as SymbolicFraction,
    SymbolicText as SymbolicText,
    Value as Value,
)
from verify.symbolic.all_sizes.values.operators import compared as compared, kind_of as kind_of
from verify.symbolic.all_sizes.values.records import KNOWN_CLASSES as KNOWN_CLASSES
