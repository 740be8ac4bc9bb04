"""Type variables for constructions that serve Nash welfare and leximin alike."""

from typing import TypeVar

from reductions.problems.allocation import PrivateGoods, PublicDecisions, PublicGoods

Private = TypeVar("Private", bound=PrivateGoods)
Public = TypeVar("Public", bound=PublicGoods)
Decisions = TypeVar("Decisions", bound=PublicDecisions)
