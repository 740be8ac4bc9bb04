"""Hard instances with known answers, and ways to measure how hard they are."""

from verify.generation.answering import Maker as Maker, smallest_instances as smallest_instances
from verify.generation.catalogue import constructed as constructed, families_of as families_of
from verify.generation.drawing import (
    HeavyChooser as HeavyChooser,
    RandomChooser as RandomChooser,
    TailChooser as TailChooser,
    UniformChooser as UniformChooser,
    at_the_boundary as at_the_boundary,
    is_yes as is_yes,
    random_dimensions as random_dimensions,
    random_instance as random_instance,
    with_extras as with_extras,
    with_far_parameter as with_far_parameter,
    with_other_vertex_names as with_other_vertex_names,
    with_tight_threshold as with_tight_threshold,
)
from verify.generation.hardness import UNITS as UNITS, hardest as hardest
from verify.generation.repair import instances_inside as instances_inside
from verify.generation.requests import Request as Request, generated_json as generated_json
from verify.generation.suites import without_answer as without_answer, write_suite as write_suite
from verify.generation.sweeps import Point as Point, Sweep as Sweep
from verify.generation.wide import (
    NearlyFullChooser as NearlyFullChooser,
    SpreadChooser as SpreadChooser,
    WideChooser as WideChooser,
    bloc_election as bloc_election,
    few_agent_dimensions as few_agent_dimensions,
    nudged as nudged,
    slender_dimensions as slender_dimensions,
    suggested_dimensions as suggested_dimensions,
    thin_dimensions as thin_dimensions,
    wide_dimensions as wide_dimensions,
    wide_shape as wide_shape,
)
