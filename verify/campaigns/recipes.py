"""Recipes: descriptions of a subject that can be sent to another process or machine, which then loads it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

from reductions.errors import InputError
from reductions.formats.text import read_text
from reductions.user_files import names_file, rule_named, rules_named, split_reference
from verify.checking import RuleSubject, Subject
from verify.runtime import Stuck, place_of_error, watchdog

_SECONDS_TO_LOAD = 10


@dataclass(frozen=True)
class Recipe:
    reference: str
    """An id, or a user's file and a name in it."""
    text: str | None = None
    """The contents of that file, which a worker may not be able to read."""

    def subject(self) -> Subject:
        return _subject(self)

    def load(self) -> Subject:
        return RuleSubject(rule_named(self.reference, self.text))


@cache
def _subject(recipe: Recipe) -> Subject:
    return recipe.load()


def text_of(reference: str) -> str | None:
    return read_text(split_reference(reference)[0]) if names_file(reference) else None


@contextmanager
def loading(reference: str) -> Iterator[None]:
    """Limit the time for loading a user's file, since that runs its code."""
    try:
        with watchdog(_SECONDS_TO_LOAD):
            yield
    except Stuck as stop:
        raise InputError(
            f"{reference}: loading the file did not end within {_SECONDS_TO_LOAD} s ({place_of_error(stop)}); "
            'move slow work under `if __name__ == "__main__":`'
        ) from None


def rule_recipes(reference: str) -> list[Recipe]:
    text = text_of(reference)
    with loading(reference):
        return [Recipe(single, text) for single in rules_named(reference, text)]
