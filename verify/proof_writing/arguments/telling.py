"""An ordered argument, in sentences. Steps that only unpack nested quantifiers are told as one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from string import ascii_lowercase
from typing import NamedTuple

from verify.proof_writing.arguments.inferences import Citing, Inference, Instance, NoSlack, Restating, Summing, Witness
from verify.proof_writing.arguments.ordering import Argument, ArgumentStep, Split
from verify.proof_writing.arguments.reasons import REASONS
from verify.proof_writing.arguments.sums import are_opposite, tell_summing
from verify.proof_writing.arguments.witnesses import consequences, grouped
from verify.proof_writing.document.blocks import Block, Display, Indented, Inline, listed
from verify.proof_writing.document.formulas import FALSE, TRUE, Number, Power, relation
from verify.proof_writing.notation.scopes import IndexScope
from verify.proof_writing.page import LONGEST_FORMULA, Page, Prose
from verify.proof_writing.reasoner import leaves_of
from verify.symbolic.logic import assuming, terms
from verify.symbolic.logic.binders import at
from verify.symbolic.terms import Bool, ForAll, Int

_FEW_INSTANCES, _WITH = 6, " with "


class _Taken(NamedTuple):
    """A claim about all indices, and the values that its first few indices were given."""

    claim: Bool
    indices: tuple[Int, ...]


@dataclass
class _Place:
    """Where in an argument the telling is."""

    denial: Bool
    is_supposed: bool = False
    """Until a step uses the denial of the claim, the argument is told as a direct one."""
    scope: IndexScope = field(default_factory=IndexScope)
    prose: Prose = field(default_factory=Prose)
    taken: dict[Bool, _Taken] = field(default_factory=dict)
    """Where each conclusion, or quantifier in one, comes from, if it was not shown."""


def _steps_in(argument: Argument) -> Iterator[ArgumentStep]:
    yield from argument.steps
    if isinstance(argument.end, Split):
        yield from _steps_in(argument.end.holding)
        yield from _steps_in(argument.end.failing)


class Telling:
    """Tells the argument for one claim."""

    def __init__(self, page: Page, claim: Bool, arithmetic: Sequence[Bool]) -> None:
        """`arithmetic` holds what z3 showed about products of unknowns."""
        self._page, self._notation, self._arithmetic, self._claim = page, page.notation, set(arithmetic), claim
        self._instantiated: set[Bool] = set()
        self._marks = (f"({letter * times})" for times in count(1) for letter in ascii_lowercase)

    def blocks(self, argument: Argument) -> list[Block]:
        self._instantiated = {one.claim for one, _ in _steps_in(argument) if isinstance(one, Instance)}
        labels = dict(self._page.labels)
        self._tell(argument, place := _Place(terms.negation(self._claim), is_supposed=self._claim is False))
        if self._claim is False and (argument.steps or isinstance(argument.end, Split)):
            place.prose.say("So this case cannot occur.")
        self._page.labels = labels
        return place.prose.blocks

    def _tell(self, argument: Argument, place: _Place) -> None:
        groups, told = grouped(argument.steps), set[Inference]()
        last: list[_Taken] = []
        for number, group in enumerate(groups):
            inference, grounds = group[0]
            if place.denial in grounds and not place.is_supposed:
                place.prose.say("Suppose not." if place.prose.is_empty else "Suppose that the claim fails.")
                place.is_supposed = True
            match inference:
                case Witness():
                    self._witnesses(group, place)
                case Instance():
                    later = [one for other in groups[number + 1 :] for one, _ in other]
                    is_last = not isinstance(argument.end, Split) and all(isinstance(o, Instance) for o in later)
                    last += self._instance(inference, later, place, is_last)
                case Summing() if inference not in told:
                    twins = [
                        one for one, _ in argument.steps if isinstance(one, Summing) and are_opposite(inference, one)
                    ]
                    twins = [one for one in twins if self._notation.reasoner.follows(grounds, one.test)]
                    told.update(twins)
                    tell_summing(inference, grounds, "=" if twins else "≤", self._page, place.prose, place.scope)
                case Restating() if label := self._page.cited(grounds):
                    self._page.label(inference.conclusion, label)
                case Restating() if inference.conclusion in self._instantiated:
                    self._state(["That is, "], inference.conclusion, place)
                case Citing():
                    cited = self._page.cited(grounds)
                    lead = f"By {cited}, and since" if cited else "Since"
                    self._state([f"{lead} {REASONS[inference.name]}, "], inference.conclusion, place)
                case NoSlack():
                    self._no_slack(inference, grounds, place)
        if isinstance(argument.end, Split):
            self._split(argument.end, place)
        else:
            self._close(argument.end, last, place, is_alone=not groups)

    def _state(self, lead: Sequence[Inline], claim: Bool, place: _Place) -> None:
        """A claim about all indices gets a mark if a later step takes it at some index."""
        short = self._notation.claims.shortened(claim, place.scope)
        if (shown := self._notation.claims.as_it_stands(short, place.scope)) == TRUE:
            if lead[-1] == _WITH:
                place.prose.say(*lead[:-1], ".")
            return
        if shown == FALSE:  # The reader should see why.
            shown = self._notation.claims.as_it_stands(claim, IndexScope(place.scope.letters))
        used = [leaf for leaf in leaves_of(short) if leaf in self._instantiated and leaf in terms.conjuncts(short)]
        if len(used) == 1 and shown.size <= LONGEST_FORMULA:
            place.prose.say(*lead)
            place.prose.add(Display([shown, "."], self._page.label(used[0], next(self._marks))))
        else:
            place.prose.say(*lead, shown, ".")

    def _source(self, claim: Bool, all_indices: Sequence[tuple[Int, ...]], scope: IndexScope) -> list[Inline]:
        """As in "(2) for i, j and for j, i"."""
        plain = tuple(one for one in scope.known if not any(isinstance(leaf, ForAll) for leaf in leaves_of(one)))
        source = self._page.labels.get(claim) or self._notation.claim(claim, replace(scope, known=plain))
        source = "the validity of the instance" if source == TRUE else source
        parts: list[Inline] = [source] if isinstance(source, str) else ["the fact that ", source, ", taken"]
        for number, indices in enumerate(all_indices):
            parts += [" and for " if number else " for ", *listed(self._notation.numbers.each(indices, scope), ", ")]
        return parts

    def _instance(self, instance: Instance, later: Sequence[Inference], place: _Place, is_last: bool) -> list[_Taken]:
        """Tell it, unless a later sentence will. What is returned is left to the closing one."""
        before = place.taken.get(instance.claim, _Taken(instance.claim, ()))
        taken, conclusion = _Taken(before.claim, (*before.indices, instance.index)), instance.conclusion
        inner = [leaf for leaf in leaves_of(conclusion) if isinstance(leaf, ForAll)]
        nested = [leaf for leaf in inner if leaf in self._instantiated]
        if nested and (len(inner) == 1 or (before.claim in self._page.labels and is_last)):
            place.taken |= dict.fromkeys(nested, taken)
        elif any(isinstance(one, Witness) and one.premise is conclusion for one in later):
            place.taken[conclusion] = taken
        elif is_last and not nested:
            return [taken]
        else:
            source = self._source(taken.claim, [taken.indices], place.scope)
            self._state(["By ", *source, ", "], conclusion, place)
        return []

    def _witnesses(self, group: Sequence[ArgumentStep], place: _Place) -> None:
        ranges: list[Inline] = []
        found: list[Bool] = []
        witnesses, outer = [one for one, _ in group if isinstance(one, Witness)], place.scope
        for one in witnesses:
            stop = self._notation.numbers.of(one.claim.length, place.scope)
            place.scope = place.scope.naming(one.index).knowing(terms.within(one.index, one.claim.length))
            ranges.append(relation(place.scope.letters[one.index], "<", stop))
            found = [assuming(part, {one.claim: False}) for part in found] + [terms.negation(at(one.claim, one.index))]
        cited = self._page.cited(group[0].grounds)
        lead: list[Inline] = [f"By {cited}, " if cited else "Then "]
        if taken := place.taken.get(witnesses[0].premise):
            lead = ["By ", *self._source(taken.claim, [taken.indices], outer), ", "]
        is_least = any(one.earlier is not True for one in witnesses)
        there = "there are " if ranges[1:] else "there is a least " if is_least else "there is "
        least = ", each as small as possible," * (is_least and len(ranges) > 1)
        self._state([*lead, there, *listed(ranges), least, _WITH], whole := terms.conjunction(found), place)
        if forced := consequences(whole, [one.conclusion for one in witnesses], self._notation, place.scope):
            place.prose.say("By the definitions, this means that ", *listed(forced), ".")

    def _no_slack(self, inference: NoSlack, grounds: Sequence[Bool], place: _Place) -> None:
        notation, scope = self._notation, place.scope
        if unsaid := [one for one in inference.positive if not notation.reasoner.follows(scope.known, one)]:
            place.prose.say("Then ", *listed([notation.claim(one, scope) for one in unsaid]), ".")
        mean, bound = notation.numbers.each(inference.most, scope)
        others = self._page.cited(ground for ground in grounds if ground is not inference.bound)
        equations = listed([notation.claims.as_it_stands(one, scope) for one in terms.conjuncts(inference.conclusion)])
        place.prose.say(f"By {others}, " if others else "We have ", relation(Power(mean, Number(2)), "≤", bound), ".")
        place.prose.say(
            f"So there is no slack in {self._page.cited([inference.bound])}, which forces ", *equations, "."
        )

    def _close(self, grounds: Sequence[Bool], last: Sequence[_Taken], place: _Place, is_alone: bool) -> None:
        by_source: dict[Bool | str, list[_Taken]] = {}
        for taken in last:
            by_source.setdefault(self._page.labels.get(taken.claim, taken.claim), []).append(taken)
        sources = [
            self._source(own[0].claim, list(dict.fromkeys(taken.indices for taken in own)), place.scope)
            for own in by_source.values()
        ]
        others = (one for one in grounds if self._page.labels.get(one) not in by_source)
        sources += [[cited]] if (cited := self._page.cited(others)) else []
        cites = [part for source in sources for part in (", together with ", *source)][1:]
        how = "." if self._arithmetic.isdisjoint(grounds) else ", by multiplying out."
        how = ", as going through the possible values shows." if len(last) > _FEW_INSTANCES else how
        if self._claim is False and is_alone and not place.scope.known:
            place.prose.say("This case cannot occur", *([", given ", *cites] if cites else []), how)
        elif place.is_supposed or place.denial not in grounds:
            place.prose.say(*(["This contradicts ", *cites] if cites else ["This is a contradiction"]), how)
        elif is_alone and not place.scope.known:
            place.prose.say(*(["This follows from ", *cites] if cites else ["This holds by the definitions"]), how)
        else:
            place.prose.say(*(["With ", *cites, ", the claim follows"] if cites else ["The claim follows"]), how)

    def _split(self, split: Split, place: _Place) -> None:
        condition, opposite = split.condition, terms.negation(split.condition)
        if isinstance(condition, ForAll) and place.denial not in split.failing.needs:
            label = next(self._marks)
            place.prose.say("We show that")
            place.prose.add(Display([self._notation.claim(condition, place.scope), "."], label))
            self._inside(split.failing, _Place(opposite, scope=place.scope, taken=dict(place.taken)), place)
            self._page.label(condition, label)
            self._tell(split.holding, place)
            return
        cases = [(condition, split.holding), (opposite, split.failing)]
        if not isinstance(condition, ForAll):
            cases.sort(key=lambda pair: pair[1].length)
        for number, (side, case) in enumerate(cases):
            inner = replace(place, prose=Prose(), scope=place.scope.knowing(side), taken=dict(place.taken))
            if number and isinstance(condition, ForAll):
                inner.prose.say("Now assume the opposite.")
            else:
                lead = "Now assume that " if number else "First assume that "
                inner.prose.say(lead, self._notation.claim(side, place.scope), ".")
            self._inside(case, inner, place)

    def _inside(self, argument: Argument, inner: _Place, outer: _Place) -> None:
        labels = dict(self._page.labels)
        self._tell(argument, inner)
        self._page.labels = labels
        outer.prose.add(Indented(inner.prose.blocks))
