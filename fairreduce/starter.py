"""The text of a starter file for a rule."""

from reductions.catalogue import example_of
from reductions.problems import Problem
from reductions.problems.problem import summary_of, values_of

_TEMPLATE = '''\
from reductions import Reduction
from reductions.problems import {imports}

# {source.__name__}: {source_summary}
#   For instance {source_example}
#   A solution is {source_solution}.
# {target.__name__}: {target_summary}
#   For instance {target_example}
#   A solution is {target_solution}.{graphs}


class {source.__name__}To{target.__name__}(Reduction[{source.__name__}, {target.__name__}]):
    """Say in one sentence why the reduction works."""

    def construct(self, source):
        # Read {reads}.
        # return {target.__name__}({writes})
        raise NotImplementedError("construct is not written yet")

    # {maps}

    # def forward(self, source, solution):
    #     """From a solution of the source to one of the target."""

    # def backward(self, source, solution):
    #     """From a solution of the target to one of the source."""
'''


def starter_file(source: type[Problem], target: type[Problem]) -> str:
    first, second = example_of(source), example_of(target)
    maps = "The maps are optional. With them, every certificate is checked too, and proofs reach further."
    return _TEMPLATE.format(
        imports=", ".join(sorted({source.__name__, target.__name__})),
        source=source,
        target=target,
        source_summary=summary_of(source),
        target_summary=summary_of(target),
        source_example=repr(first),
        target_example=repr(second),
        source_solution=first.space().form,
        target_solution=second.space().form,
        graphs="\n# A graph is a networkx.Graph or DiGraph, with any hashable vertices."
        * ("graph" in source.fields | target.fields),
        reads=", ".join(f"source.{name}" for name in values_of(first)),
        writes=", ".join(f"{name}=..." for name in values_of(second)),
        maps="A rule between optimisation problems needs at least the backward map." if source.has_objective else maps,
    )
