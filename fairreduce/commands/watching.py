"""`check --watch`: the same check again on each save.

Every run is a process of its own, so that it sees the files afresh and can be stopped when they change again.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from fairreduce.terminal.output import say
from reductions import InputError
from reductions.user_files import names_file, split_reference

MEMORY = "FAIRREDUCE_LAST_COUNTEREXAMPLES"
"""The variable that names the file in which a run finds the last counterexamples, and leaves its own."""
_SECONDS_BETWEEN_LOOKS = 0.2


def remembered() -> dict[str, object]:
    """By the reference to each rule."""
    with suppress(KeyError, OSError, ValueError):
        return dict(json.loads(Path(os.environ[MEMORY]).read_text(encoding="utf-8")))
    return {}


def remember(counterexamples: dict[str, object]) -> None:
    if MEMORY in os.environ:
        Path(os.environ[MEMORY]).write_text(json.dumps(remembered() | counterexamples), encoding="utf-8")


def _stamps(files: Sequence[Path]) -> dict[Path, tuple[int, int]]:
    """Of the files, and of the modules beside them, which they may import."""
    stamps = {}
    for path in {*files, *(module for file in files for module in file.parent.glob("*.py"))}:
        with suppress(OSError):  # An editor may remove a file for a moment while it saves.
            stamps[path] = (path.stat().st_mtime_ns, path.stat().st_size)
    return stamps


def _stop(run: subprocess.Popen[bytes]) -> None:
    if run.poll() is None:
        with suppress(OSError):
            os.killpg(run.pid, signal.SIGKILL) if hasattr(os, "killpg") else run.kill()
        run.wait()


def watch(references: Sequence[str], arguments: Sequence[str]) -> None:
    """Until Ctrl-C. `arguments` are those of the command, without --watch."""
    files = [Path(split_reference(reference)[0]) for reference in references if names_file(reference)]
    if not files or not all(file.is_file() for file in files):
        raise InputError("--watch needs Python files that exist")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with tempfile.TemporaryDirectory() as folder, suppress(KeyboardInterrupt):
        environment = os.environ | {MEMORY: str(Path(folder, "last.json")), "PYTHONDONTWRITEBYTECODE": "1"}
        while True:
            seen, is_running = _stamps(files), True
            say(f"── {time.strftime('%H:%M:%S')} checking")
            sys.stdout.flush()
            command = [sys.executable, "-P", "-m", "fairreduce", *arguments]
            run = subprocess.Popen(command, stdin=subprocess.DEVNULL, env=environment, start_new_session=True)
            try:
                while _stamps(files) == seen:
                    if is_running and not (is_running := run.poll() is None):
                        say("Waiting for the next save. Ctrl-C ends.")
                        sys.stdout.flush()
                    time.sleep(_SECONDS_BETWEEN_LOOKS)
            finally:
                _stop(run)
            time.sleep(_SECONDS_BETWEEN_LOOKS)
