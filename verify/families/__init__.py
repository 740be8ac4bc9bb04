"""Reading Python with the sizes left unknown: a list is a family of items over indices, and a loop runs once."""

from verify.families.attributes import attribute as attribute
from verify.families.blocks import each as each, every as every
from verify.families.branching import Branch as Branch, Way as Way
from verify.families.context import Duty as Duty, now as now
from verify.families.equality import NAME_AS_NUMBER as NAME_AS_NUMBER, NAME_PROVISOS as NAME_PROVISOS
from verify.families.exploring import readings as readings
from verify.families.iteration import item_of as item_of, items as items, truth as truth
from verify.families.library import models as models
from verify.families.operators import compared as compared, kind_of as kind_of
from verify.families.plain_values import Decoder as Decoder, Sample as Sample
from verify.families.records import KNOWN_CLASSES as KNOWN_CLASSES
from verify.families.spaces import (
    any_solution as any_solution,
    space_of as space_of,
    standard_form as standard_form,
    unknowns_of as unknowns_of,
)
from verify.families.unknowns import Source as Source
from verify.families.values import (
    Lazy as Lazy,
    Quotient as Quotient,
    Record as Record,
    Text as Text,
    by_cases as by_cases,
)
