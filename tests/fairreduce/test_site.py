"""The whole site, which checks every rule and the paper. It is built once, so these tests share a worker."""

import json
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import reductions
from reductions.problems import BUILT_IN
from tests.proved_rules import PROVED

pytestmark = [pytest.mark.extra, pytest.mark.xdist_group("site")]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    subprocess.run([sys.executable, "-m", "fairreduce", "site", "-o", folder], check=True)
    return folder


def test_each_rules_page_shows_its_verdict(page, site):
    for rule in reductions.all_rules():
        page.goto((site / "rules" / f"{rule.id}.html").as_uri())
        verdict = page.locator("a[href='#verified']").text_content()
        assert verdict == "holds" + ", proved for all sizes" * (rule.id in PROVED), rule.id


def test_the_map_leads_to_every_page_and_all_fit_a_phone(page, site):
    page.goto((site / "index.html").as_uri())
    page.locator("svg a", has_text=re.compile("^set-cover$")).click()
    page.get_by_role("link", name="set-cover-to-public-mnw").click()
    assert page.title().startswith("set-cover-to-public-mnw")
    page.set_viewport_size({"width": 390, "height": 800})
    pages = sorted(site.rglob("*.html"))
    assert len(pages) == 3 + len(BUILT_IN) + len(reductions.all_rules())
    for path in pages:
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, path.name
        links = re.findall(r'<a href="([^#"]+)"', path.read_text(encoding="utf-8"))
        assert all((path.parent / link).is_file() for link in links)


def test_the_whole_audit_gives_the_recorded_verdicts(site):
    rows = json.loads((site / "audit.json").read_text())
    assert len(rows) > 40 and [row["verdict"] for row in rows] == [row["recorded"] for row in rows]
    assert ElementTree.parse(site / "graph.svg").find("{*}rect") is not None
    assert (site / "complexity.tex").read_text().count("NP-hard") == 10
