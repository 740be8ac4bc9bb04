"""Why a solver or a check could not finish."""

import traceback
from pathlib import Path
from typing import Any


class Portable(BaseException):
    """For an error whose `__init__` takes more than its message. It is pickled as it stands, without calling that."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (type(self), self.args), vars(self)


def _restored(kind: type[Portable], arguments: tuple[Any, ...]) -> Portable:
    return kind.__new__(kind, *arguments)


class OutOfTime(BaseException):
    """A limit on time or work was reached. It is no `Exception`, so that a user's handler lets it through."""


class SolverFault(RuntimeError):
    """A solver failed, or gave an answer that the problem's definition rejects."""


class OwnFault(SolverFault):
    """fairreduce itself went wrong: it crashed, misread some code, or proved something false."""

    LEAD = "a fault in fairreduce, and not in your code"

    def __str__(self) -> str:
        return f"{self.LEAD}: {super().__str__()}"

    @classmethod
    def from_crash(cls, error: BaseException, part: str) -> "OwnFault":
        """For an error that no user's code raised. It names our line, for a bug report."""
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{'/'.join(Path(frame.filename).parts[-2:])}, line {frame.lineno}"
        return cls(f"{part} raised {type(error).__name__}: {str(error)[:200]} ({place})")


class OutOfEffort(Exception):
    """A solver has used up the counted effort that it was allowed."""


class Stuck(BaseException):
    """Raised inside code that ran for too long. Unlike `OutOfTime`, it can strike anywhere."""


class Unfollowable(Portable):
    """The code did something with an unknown that cannot be followed faithfully."""

    def __init__(self, what: str, place: str | None = None) -> None:
        super().__init__(f"{what} ({place})" if place else what)


class TooManyCases(OutOfTime):
    """A quantifier in a definition ranges over too many solutions to be written out."""
