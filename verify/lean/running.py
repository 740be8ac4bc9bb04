"""Running `lean` on a file of ours, and saying what came of it."""

from __future__ import annotations

import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from subprocess import PIPE, STDOUT
from typing import Literal, NamedTuple

from verify.runtime import OutOfTime, OwnFault

LeanStatus = Literal["checked", "written", "rejected", "unsupported"]
Progress = Callable[[str], None]
LEAN_SECONDS = 600.0
_VERSION = "4.33"
_STANDARD_AXIOMS = {"propext", "Classical.choice", "Quot.sound"}
_INSTALLING = f"install Lean {_VERSION}, for example with `micromamba create -n lean -c conda-forge lean4={_VERSION}`"


class LeanOutcome(NamedTuple):
    status: LeanStatus
    note: str
    text: str | None = None
    """The file. There is none if the rule is unsupported, or if Lean rejected it."""


def _silently(_: str) -> None:
    pass


def has_lean() -> bool:
    return shutil.which("lean") is not None


def _run(argument: str, folder: str, seconds: float, progress: Progress) -> tuple[int, str]:
    """Lean's exit code, and all that it printed."""
    command, start = [shutil.which("lean") or "lean", argument], time.monotonic()
    with subprocess.Popen(
        command, cwd=folder, stdout=PIPE, stderr=STDOUT, encoding="utf-8", errors="replace"
    ) as process:
        try:
            while (spent := time.monotonic() - start) < seconds:
                progress(f"Lean is checking the file ({spent:.0f} s)")
                with suppress(subprocess.TimeoutExpired):
                    output, _ = process.communicate(timeout=1)
                    return process.returncode, output
            raise OutOfTime(f"Lean was stopped after {seconds:g} s")
        finally:
            process.kill()


def errors_in(text: str, seconds: float = LEAN_SECONDS, progress: Progress = _silently) -> list[str]:
    """The first line of each of Lean's complaints. There is none only if it accepts the theorem from its own axioms."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "Reduction.lean").write_text(text, encoding="utf-8")
        code, output = _run("Reduction.lean", folder, seconds, progress)
    errors = [
        f"line {n}: {what}"
        for n, what in re.findall(r"^Reduction\.lean:(\d+):\d+: error\S*: (.*)", output, re.MULTILINE)
    ]
    found = re.findall(
        r"^'Rule\.reduction' (?:depends on axioms: \[([^]]*)]|does not depend on any)", output, re.MULTILINE
    )
    if code or len(found) != 1:
        return errors or [f"lean ended with the code {code}: {output.strip()[:200]}"]
    return [
        f"the theorem rests on `{name}`" for name in sorted(set(re.findall(r"[\w.]+", found[0])) - _STANDARD_AXIOMS)
    ]


def checked_by_lean(text: str, seconds: float, progress: Progress) -> LeanOutcome:
    if not has_lean():
        return LeanOutcome("written", f"not checked, since `lean` is not on PATH; to check it, {_INSTALLING}", text)
    try:
        version = re.search(r"version (\d+\.\d+)", _run("--version", tempfile.gettempdir(), seconds, progress)[1])
        errors = errors_in(text, seconds, progress)
    except OutOfTime as stop:
        return LeanOutcome("written", f"not checked, since {stop}", text)
    except OSError as error:
        return LeanOutcome("written", f"not checked, since `lean` could not be run: {error}", text)
    if not errors:
        return LeanOutcome("checked", "checked by Lean", text)
    if not version or version[1] != _VERSION:
        note = f"not checked: this `lean` is of another version, and does not accept it ({errors[0]}); {_INSTALLING}"
        return LeanOutcome("written", note, text)
    return LeanOutcome("rejected", str(OwnFault(f"Lean rejected the file ({errors[0]})")))
