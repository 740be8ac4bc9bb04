"""What the library raises. Every message names its cause."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Something supplied by the caller cannot be used."""


class InvalidInstance(InputError):
    """The fields given do not make an instance of the problem."""

    def __init__(self, cause: str, place: str = "") -> None:
        super().__init__(f"{place}: {cause}" if place else cause)
        self.cause = cause
        self.place = place

    def __reduce__(self) -> tuple[type, tuple[str, str]]:
        return type(self), (self.cause, self.place)

    def within(self, outer: str) -> "InvalidInstance":
        return type(self)(self.cause, outer + self.place)


class NotWhole(InvalidInstance):
    """A number is no integer. Some problems then scale their numbers."""


class InvalidSolution(InputError):
    """What was given does not have the form of a solution."""


class HypothesisError(InputError):
    """A rule was given an instance that breaks one of its named hypotheses."""


class Slip(InputError):
    """A user's code runs, but cannot mean what it does. No verdict or answer may rest on it."""


class TooLarge(InputError):
    """Input, or what would be made of it, is past a stated limit."""


@contextmanager
def refusing_as_invalid() -> Iterator[None]:
    """For a problem's `domain` and `validate`. A `HypothesisError` would excuse the code that made the instance."""
    try:
        yield
    except HypothesisError as error:
        raise InvalidInstance(str(error)) from None
