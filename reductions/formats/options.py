"""What a caller may say about a file, and what a reader says back where it had to choose."""

from dataclasses import dataclass

from reductions.errors import InputError
from reductions.limits import brief


@dataclass(frozen=True)
class ReadOptions:
    """Each settles a question that a file's contents can leave open. None leaves it to the reader."""

    encoding: str | None = None
    header: bool | None = None
    """Whether the first line holds names or sizes, and not values."""
    names: str | int | None = None
    """The column with the agents' names: its heading, its number from 1, "first", "last" or "none"."""
    sheet: str | int | None = None
    transpose: bool = False
    """Whether a table has a row for each good."""
    best: str | None = None
    """Which of a PrefLib file's categories is the best: "first" or "last"."""

    def __post_init__(self) -> None:
        if self.best not in (None, "first", "last"):
            raise InputError(f"--best is first or last, not {brief(self.best)}")

    def given(self) -> set[str]:
        """Those that were set, but for the encoding, which fits any text."""
        optional = {"header": self.header, "names": self.names, "sheet": self.sheet, "best": self.best}
        return {name for name, value in optional.items() if value is not None} | (
            {"transpose"} if self.transpose else set()
        )


class Caution(str):
    """A note on something that was left out, or could be meant otherwise. `read` gives it as a warning."""
