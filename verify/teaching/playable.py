"""One end of a rule as terms: its instance, what its constraints say of any solution, and where the map sends that.

They are traced from the library's own code, so the page has no second copy of any definition.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from reductions.problems import Groups, Orders, Problem
from reductions.problems.allocation import Allocation
from reductions.problems.problem import sizes_of
from verify.symbolic.fixed_size import (
    Asker,
    Layout,
    Question,
    SymbolicChooser,
    entries,
    is_rational,
    layout_of,
    settled,
    truth,
)
from verify.symbolic.smt import Bool, terms
from verify.teaching.programs import Inputs, Marked, Tree, instance_tree, record, terms_in, tree_of

Solution = TypeVar("Solution")


def _plain(solution: Solution) -> Solution:
    """This function is not read, so calling it gives the solution its value."""
    return solution


def _constraint(condition: Bool, text: Any, holds: Any, figures: Any = ()) -> dict[str, Tree]:
    named = [[settled(name), tree_of(figures.get(name))] for _, name, _ in entries(figures)]
    return {"text": tree_of(text), "there": Marked(condition), "holds": Marked(truth(holds)), "figures": named}


class End:
    """With `one_by_one`, code is run on one plain solution after another, which suits code that cannot be followed."""

    def __init__(self, row: str, instance: Problem, asker: Asker, inputs: Inputs, one_by_one: bool) -> None:
        self._instance, self._asker, self._one_by_one = instance, asker, one_by_one
        self.layout: Layout = asker.explorer.all_paths(lambda: layout_of(instance), asker.path)[0].result
        chooser = SymbolicChooser(f"{row}{inputs.variable_count}_")  # Each case of the rule has variables of its own.
        self._candidate = asker.unknown(self.layout, chooser)
        waiting = list(chooser.variables)
        for place, most in enumerate(self.layout.radices):
            count = 0 if most is not None and most < 2 else 1 if not waiting[0].is_truth or most is None else most - 1
            inputs.note(row, place, [waiting.pop(0) for _ in range(count)])
        self.data: dict[str, Tree] = asker.computed(self._described)

    def _described(self) -> dict[str, Tree]:
        layout, sizes = self.layout, sizes_of(self._instance)
        return {
            "instance": instance_tree(self._instance),
            "sizes": record({name: tree_of(size) for name, size in sizes.items()}),
            # A subset's places hold its items; any other space's hold the number of options.
            "places": [
                [Marked(there), tree_of(held)] for there, held in zip(layout.places.conditions, layout.places.values)
            ],
            "items": tree_of(getattr(layout.space, "items", None)),
            "exists": Marked(self._candidate.exists),
        }

    def _cases(self, question: Question, finish: Callable[[Any], dict[str, Tree]]) -> list[dict[str, Any]]:
        """One for each path. That of a path on which the code raises holds only its condition."""
        paths = self._asker.paths(question, finish, self._candidate.exists)
        return [{"when": Marked(terms.conjunction(path.own_conditions)), **(path.result or {})} for path in paths]

    def trace_constraints(self) -> None:
        instance, unknown, one_by_one = self._instance, self._candidate.solution, self._one_by_one
        score = instance.utilities if isinstance(instance, Allocation) else instance.objective
        cases = self._cases(
            lambda: (list(instance.constraints(x := _plain(unknown) if one_by_one else unknown)), score(x)),
            self._judgement,
        )
        met = (
            terms.conjunction(
                [case["when"].term, *(terms.implication(c["there"].term, c["holds"].term) for c in case["constraints"])]
            )
            for case in cases
            if "constraints" in case
        )
        feasible = Marked(terms.conjunction([self._candidate.exists, terms.disjunction(met)]))
        searched = [feasible, *terms_in([[case["when"], case.get("score")] for case in cases])]
        self.data |= {"judge": cases, "feasible": feasible, "searched": searched}

    def _judgement(self, found: tuple[Any, Any]) -> dict[str, Tree]:
        constraints = [_constraint(condition, *constraint) for condition, constraint, _ in entries(found[0])]
        is_shown = isinstance(self._instance, Allocation) or is_rational(found[1])
        return {"constraints": constraints, "score": tree_of(found[1] if is_shown else None)}

    def trace_map(self, mapping: Callable[[Any, Any], Any], other: End) -> None:
        source, unknown, one_by_one = self._asker.path.result[0], self._candidate.solution, self._one_by_one
        self.data["map"] = self._cases(
            lambda: mapping(source, _plain(unknown) if one_by_one else unknown), other._image
        )

    def _image(self, image: Any) -> dict[str, Tree]:
        """Finding an unknown item's place costs many terms, and the page can do it once the item is known."""
        if isinstance(self.layout.space, Orders | Groups) and image is not None:
            return {"solution": tree_of(image)}
        return {"digits": list(map(Marked, self.layout.digits_of(image)))}
