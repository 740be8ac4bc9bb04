"""Checking a folder of submissions, each in a process of its own. This limits accidents; it is no sandbox."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from reductions.errors import InputError


@dataclass(frozen=True)
class Assignment:
    source: str
    target: str
    needs_maps: bool
    seconds: float
    megabytes: int
    seed: int = 0


@dataclass(frozen=True)
class Grade:
    file: str
    verdict: str
    """holds, refuted, undecided; or rejected, timeout, memory, crashed."""
    reason: str = ""
    counterexample: str = ""
    warnings: str = ""
    seconds: float = 0
    all_sizes: bool = False


@dataclass(frozen=True)
class Feedback:
    """What a page tells the author, beside the grade. The submission's process sends it as JSON."""

    path: Path
    summary: str = ""
    """How far it was proved and searched, and why not for all sizes."""
    obligations: Sequence[str] = ()
    counterexample: dict[str, Any] | None = None


def submissions(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    files = [path for path in folder.rglob("*") if path.suffix.lower() == ".py" and not path.is_dir()]
    visible = sorted(
        path for path in files if not any(part[0] == "." or part[:2] == "__" for part in path.relative_to(folder).parts)
    )
    if not visible:
        raise InputError(f"{folder} holds no .py file")
    return visible


def _end(child: subprocess.Popen[bytes]) -> None:
    """The child, and whatever it started."""
    with suppress(OSError):
        os.killpg(child.pid, signal.SIGKILL) if hasattr(os, "killpg") else child.kill()


def grade_all(
    folder: Path, assignment: Assignment, jobs: int, progress: Callable[[int, int, str], None]
) -> Iterator[tuple[Grade, Feedback]]:
    files, children, stopping = submissions(folder), set[subprocess.Popen[bytes]](), list[bool]()
    # Thread pools reserve address space, which is what the memory limit counts.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "2", "PYTHONDONTWRITEBYTECODE": "1"}

    def grade(file: Path) -> tuple[Grade, Feedback]:
        name, started = file.relative_to(folder).as_posix(), time.monotonic()
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            answer = Path(scratch, "grade.json")
            request = [str(file.resolve()), json.dumps(asdict(assignment)), str(answer)]
            command = [sys.executable, "-P", "-m", "verify.campaigns.grade_one", *request]
            silent = subprocess.DEVNULL
            with subprocess.Popen(
                command,
                stdin=silent,
                stdout=silent,
                stderr=silent,
                cwd=scratch,
                env=environment,
                start_new_session=True,
            ) as child:
                children.add(child)
                try:
                    child.wait(0 if stopping else assignment.seconds)
                    found = json.loads(answer.read_text(encoding="utf-8"))
                except subprocess.TimeoutExpired:
                    found = {"verdict": "timeout", "reason": f"no verdict within {assignment.seconds:g} s"}
                except (OSError, ValueError):
                    found = {
                        "verdict": "crashed",
                        "reason": f"the process ended with code {child.returncode} and no verdict",
                    }
                finally:
                    _end(child)
                    children.discard(child)
        feedback = Feedback(file, **found.pop("feedback", {}))
        return Grade(name, **found, seconds=round(time.monotonic() - started, 1)), feedback

    pool = ThreadPoolExecutor(jobs)
    try:
        for done, result in enumerate(pool.map(grade, files), 1):
            progress(done, len(files), result[0].file)
            yield result
    finally:
        stopping.append(True)
        for child in list(children):
            _end(child)
        pool.shutdown(cancel_futures=True)
