"""Timing, and writing a benchmark's table into its place in docs/benchmarks.md."""

import re
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent
DATA = ROOT.parent / "shared" / "data"
PAGE = ROOT / "docs" / "benchmarks.md"
RIVALS = ROOT / ".venv-rivals"


def timed(function):
    start = time.perf_counter()
    result = function()
    return result, time.perf_counter() - start


def table(header, rows):
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [header, ["---"] * len(header), *rows])


def publish(name, text, page=PAGE):
    print(text)
    marked = re.compile(rf"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    page.write_text(marked.sub(lambda match: f"{match[1]}{text}\n{match[2]}", page.read_text("utf-8")), "utf-8")


def rival(script, *arguments, seconds):
    """The last line that a script prints in the other tools' own environment, or None if it runs out of time."""
    python = RIVALS / "bin" / "python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", RIVALS], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", "abcvoting", "highspy", "pyscipopt"], check=True)
    command = [python, Path(__file__).parent / "rivals" / script, *map(str, arguments)]
    try:
        return subprocess.run(command, capture_output=True, text=True, timeout=seconds, check=True).stdout.splitlines()[
            -1
        ]
    except subprocess.TimeoutExpired:
        return None
