"""The manual's code runs, and its commands print the lines that it shows."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.forked_command import run_command
from verify.campaigns.auditing import PAPER

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(python|console)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def outcome_of(command, folder):
    if re.fullmatch(r"fairreduce [^|<>&]*", command):
        return run_command(shlex.split(command)[1:], folder, "")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    finished = subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, text=True)
    return finished.returncode, finished.stdout, finished.stderr


def assert_prints(command, shown, folder):
    code, output, errors = outcome_of(command, folder)
    printed = [" ".join(line.split()) for line in (output + errors).splitlines()]
    assert code == any("refuted" in line for line in shown) or command.startswith("cadical"), printed
    for line in filter(str.strip, shown):
        pattern = ".*".join(map(re.escape, " ".join(line.split()).split("…")))
        assert any(re.fullmatch(pattern, found) for found in printed), (line, printed)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    if "$ cadical" in page.read_text(encoding="utf-8") and not shutil.which("cadical"):
        pytest.skip("the stand-alone SAT solver cadical is not installed")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for kind, text in blocks(page):
        if kind == "console":
            for command, *shown in (part.splitlines() for part in re.split(r"(?m)^\$ ", text)[1:]):
                assert_prints(command, shown, tmp_path)
        elif named := re.match(r"# file: (\S+)", text):
            (tmp_path / named[1]).write_text(text, encoding="utf-8")
        else:
            exec(text, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, _, anchor in (link.partition("#") for link in re.findall(r"\]\(([^)\s]+)\)", page.read_text("utf-8"))):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_audit_page_lists_every_statement_with_its_verdict():
    text = (ROOT / "docs" / "audit.md").read_text(encoding="utf-8")
    assert all(f"| {statement.says} | {statement.recorded} |" in text for statement in PAPER)
