"""The command in a process of its own, forked from one that has already imported it. That saves a second a run."""

import atexit
import multiprocessing
import os
import sys
import tempfile
from pathlib import Path

_CONTEXT = multiprocessing.get_context("forkserver" if sys.platform == "linux" else "spawn")
_CONTEXT.set_forkserver_preload(["fairreduce.cli", "verify.campaigns.auditing"])


def _run(arguments, folder, streams):
    from fairreduce.cli import main

    os.chdir(folder)
    for number, (name, mode) in enumerate([("stdin", "r"), ("stdout", "w"), ("stderr", "w")]):
        with open(streams / name, mode) as file:
            os.dup2(file.fileno(), number)
        setattr(sys, name, open(number, mode, encoding="utf-8", closefd=False))  # noqa: SIM115
    sys.argv = ["fairreduce", *arguments]
    try:
        main()
    finally:
        atexit._run_exitfuncs()


def run_command(arguments, folder, stdin):
    """Its exit code, and what it wrote to standard output and to standard error."""
    with tempfile.TemporaryDirectory() as name:
        (streams := Path(name)).joinpath("stdin").write_text(stdin, encoding="utf-8")
        process = _CONTEXT.Process(target=_run, args=(arguments, folder, streams))
        process.start()
        process.join()
        return process.exitcode, *((streams / name).read_text(encoding="utf-8") for name in ("stdout", "stderr"))
