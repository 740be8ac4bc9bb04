"""A rule's docstring as a proof: the idea, then paragraphs that begin "Forward:" and "Backward:".

A measure of the source in braces, such as {k}, is filled in for a given instance.
"""

import re
from typing import Any, NamedTuple

from reductions.problems import Problem
from reductions.reduction import Reduction

_SYMBOLS = {
    "goods": "m",
    "clauses": "m",
    "elements": "n",
    "numbers": "n",
    "variables": "n",
    "vertices": "n",
    "edges": "m",
    "sets": "m",
}


class Proof(NamedTuple):
    idea: str
    forward: str
    backward: str

    @property
    def paragraphs(self) -> list[str]:
        return [f"{name}: {text}" for name, text in (("Forward", self.forward), ("Backward", self.backward)) if text]


def proof_of(rule: Reduction[Any, Any], source: Problem | None = None) -> Proof:
    measures = source.measures() if source else {}

    def fill(match: re.Match[str]) -> str:
        if match[1] in measures:
            return str(measures[match[1]])
        return "k" if match[1] == "k" else _SYMBOLS.get(match[1], match[0])

    paragraphs = [re.sub(r"\{(\w+)\}", fill, " ".join(text.split())) for text in rule.description.split("\n\n")]
    sections: dict[str, list[str]] = {"": [], "Forward": [], "Backward": []}
    for paragraph in paragraphs:
        heading, _, rest = paragraph.partition(": ")
        sections[heading if heading in sections else ""].append(rest if heading in sections else paragraph)
    return Proof(*(" ".join(texts) for texts in sections.values()))
