"""A file of finished jobs, so that a campaign that was killed can go on."""

from __future__ import annotations

import hashlib
import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from reductions.errors import InputError
from reductions.formats.json_types import Json, JsonObject
from reductions.limits import long_integers


class Journal:
    """A line of JSON that names the campaign, then a line for each job. A line that was cut off is dropped."""

    def __init__(self, file: IO[bytes], path: Path, campaign: str) -> None:
        from importlib.metadata import version  # Slow to import, and most runs have no journal.

        self._file = file
        digest = hashlib.sha256(f"{version('fairreduce')}\n{campaign}".encode(errors="replace")).hexdigest()
        header = json.dumps({"format": 1, "journal": digest}).encode()
        file.seek(0)
        *lines, unfinished = file.read().split(b"\n")
        if lines[:1] != [header] and (lines or not header.startswith(unfinished)):
            raise InputError(
                f"{path} is not the journal of this command, with these files and this release; name another"
            )
        try:
            with long_integers():
                self.results: JsonObject = dict(map(json.loads, lines[1:]))
        except (ValueError, TypeError):
            raise InputError(f"{path} is damaged; remove it to start again") from None
        file.truncate(sum(len(line) + 1 for line in lines))
        if not lines:
            self._append(header)

    def _append(self, line: bytes) -> None:
        self._file.write(line + b"\n")
        self._file.flush()
        os.fsync(self._file.fileno())

    def record(self, key: str, result: Json) -> None:
        with long_integers():
            self._append(json.dumps([key, result]).encode())


@contextmanager
def open_journal(path: Path | None, campaign: str) -> Iterator[Journal | None]:
    """`campaign` is text that changes whenever the jobs would."""
    if path is None:
        yield None
        return
    try:
        file = path.open("a+b")
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    with file:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"{path} is in use by another run") from None
        yield Journal(file, path, campaign)
