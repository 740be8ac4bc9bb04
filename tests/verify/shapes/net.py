"""Comparing what a check says that it covered with what it met."""

from itertools import product

from reductions.problems.chooser import OutsideShape
from reductions.problems.shapes import draw
from tests.verify.shapes.words import includes
from verify.checking.entry import checked
from verify.checking.subjects.subject import NO_HINTS, Finding, Subject
from verify.checking.tasks.options import Options
from verify.runtime import Deadline
from verify.symbolic.fixed_size import Explorer, SymbolicChooser, follow, under
from verify.symbolic.smt import Limits, Model, open_session


class Recorder(Subject):
    """A subject that holds of every instance, and notes those that it is shown."""

    def __init__(self, problem, **settings):
        super().__init__(problem.id, problem, **settings)
        self.met = set()

    def examine(self, instance, effort, hints=NO_HINTS):
        self.met.add(instance)
        return Finding("checked")


def spoken_of(problem, candidates, effort=0.3, shape=None, **settings):
    """Those of the candidates that the exhaustive method's words include. It must have met each."""
    subject = Recorder(problem, **settings)
    result = checked(subject, Options(("exhaustive",), effort=effort, shape=shape, safety_limit=600))
    said = {result.proved, result.coverage[0].sizes.removeprefix("every instance with ")} - {None, "no shape"}
    included = {instance: words for words in said for instance in candidates if includes(words, instance)}
    missed = [f"{instance} is among {words}" for instance, words in included.items() if instance not in subject.met]
    assert not missed, missed[0]
    return list(included)


def instances_of_unknowns(problem, shape, bound):
    """Every instance that the unknowns in a proof of this shape can stand for."""
    found, choosers = set(), []

    def drawn():
        choosers.append(chooser := SymbolicChooser("v", bound))
        return follow(lambda: draw(problem, shape, chooser))

    with open_session(Limits(Deadline())) as session:
        for path in Explorer(session, bound).paths(drawn):
            if isinstance(path.error, OutsideShape):
                continue
            assert (path.error, path.lost) == (None, None)
            unknowns = choosers[-1].variables
            for values in product(*((False, True) if v.is_truth else range(v.high + 1) for v in unknowns)):
                model = Model(dict(zip(unknowns, values)))
                if all(map(model.value, path.conditions)):
                    found.add(under(model, path.result))
    return found
