"""Headless Chromium clicks through the pages, and what they show is compared with the library."""

import json
import random
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from playwright.sync_api import sync_playwright

import reductions
from fairreduce.drawing.figures import instance_latex, instance_svg
from reductions.catalogue import example_of
from reductions.problems import BUILT_IN, PublicMNW
from reductions.problems.allocation import Allocation
from reductions.problems.problem import is_as_good
from reductions.user_files import rule_named
from verify import check, solve
from verify.generation import RandomChooser
from verify.teaching.examples import examples_for

# The site is built once, so its tests share a worker.
pytestmark = pytest.mark.xdist_group("site")
HOSTILE = "<script>window.ran = 1</script>"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    subprocess.run([sys.executable, "-m", "fairreduce", "site", "-o", folder, "--effort", "0.02"], check=True)
    return folder


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])


@pytest.fixture
def page(browser):
    page, trouble = browser.new_page(), []
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("request", lambda request: request.url.startswith("file:") or trouble.append(request.url))
    yield page
    page.close()
    assert trouble == []


PICK = """([side, digits]) => {
  const scene = document.querySelector(".scene:not([hidden])");
  const controls = (name) => [...scene.querySelectorAll(`.picker[data-side=${name}] :is(input, select)`)];
  controls(side).forEach((c, i) => (c[c.type === "checkbox" ? "checked" : "selectedIndex"] = digits[i]));
  scene.querySelector(`.picker[data-side=${side}]`).dispatchEvent(new Event("change"));
  const other = controls(side === "source" ? "target" : "source");
  const shown = [...scene.querySelectorAll(`.result[data-side=${side}] :is(p, li)`)];
  const lines = shown.map((e) => [e.className, e.textContent]);
  return [lines, other.map((c) => (c.type === "checkbox" ? Number(c.checked) : c.selectedIndex))];
}"""


def expected_status(instance, solution, best):
    if not instance.is_feasible(solution):
        return "✗ Not feasible"
    if instance.is_question:
        return "✓ A certificate" if instance.accepts(solution) else "✗ Misses the threshold"
    return "✓ Optimal" if is_as_good(instance, solution, instance.objective(best)) else "✗ Feasible, but not optimal"


def assert_tries_agree(page, rule, example):
    rng = random.Random(0)
    ends = [
        ("source", example.source, example.target, rule.forward),
        ("target", example.target, example.source, rule.backward),
    ]
    for side, instance, other, mapping in ends:
        space, best = instance.space(), solve(instance).solution
        picks = [space.drawn_digits(RandomChooser(rng)) for _ in range(5)]
        for digits in picks + ([] if best is None else [list(map(int, space.digits(best)))]):
            solution, (lines, image) = space.from_digits(digits), page.evaluate(PICK, [side, digits])
            shown = dict(lines)
            assert shown["status"] == expected_status(instance, solution, best)
            if not instance.is_feasible(solution):
                broken = [text.replace("Broken:", "it is not so that") for kind, text in lines if kind == "broken"]
                assert broken == instance.violations(solution)[:6]
            if isinstance(instance, Allocation):
                assert shown["utilities"].split(": ")[1] == ", ".join(map(str, instance.utilities(solution)))
                assert (
                    "about" in (welfare := str(instance.objective(solution)))
                    or shown["welfare"] == f"Welfare: {welfare}"
                )
            if instance.accepts(solution) and (mapped := mapping(example.source, solution)) is not None:
                assert other.violations(mapped) or image == list(
                    map(int, other.space().digits(other.space().parse(mapped)))
                )


@pytest.mark.parametrize("rule", reductions.all_rules(), ids=lambda rule: rule.id)
def test_a_rules_page_shows_the_librarys_numbers(page, site, rule):
    page.goto((site / "rules" / f"{rule.id}.html").as_uri())
    examples = examples_for(rule)
    assert [example.source_solution is not None for example in examples] == [True, False][
        : 1 + rule.example.is_question
    ]
    for index, example in enumerate(examples):
        if index:
            page.get_by_role("button", name="A no-instance").click()
        assert_tries_agree(page, rule, example)
    assert page.locator(".breakage").count() == page.locator(".breakage .here").count() > 0


def test_pointing_steps_clicks_and_the_keyboard(page, site):
    page.goto((site / "rules" / "private-mnw-to-public-mnw.html").as_uri())
    source, target = (page.locator(f"figure[data-side={side}]") for side in ("source", "target"))
    source.get_by_text("good 1").hover()
    assert target.locator("th.lit").all_text_contents() == [
        "good 1 for agent 0",
        "good 1 for agent 1",
        "guards of good 1 ×2",
    ]
    page.get_by_role("button", name="Add the copies").focus()
    page.keyboard.press("Enter")
    assert target.locator("tbody th.later").count() == 3 and target.locator("thead .later").count() == 0
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    assert source.locator("th.lit").all_text_contents() == ["good 0"]
    target.get_by_text("good 0 for agent 1").click()
    assert "at most k goods are chosen (chosen: 4, k: 3)" in page.locator(".result .broken").inner_text()
    page.get_by_label("good 0 for agent 0").press("Space")
    assert page.locator(".picker select").first.input_value() == "agent 1"
    page.get_by_text("Take away the guard agents").click()
    assert page.locator(".breakage .here").is_visible()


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


def test_an_agent_named_script_stays_text(page, cli, save, tmp_path):
    instance = save(
        "a.json", {"problem": "private-mnw", "values": [[2**70, 1], [1, 3]], "agents": [HOSTILE, '" onfocus="x']}
    )
    chain = ["private-mnw-to-public-mnw", "public-mnw-to-decision-mnw-counter"]
    cli("explain", *chain, "--instance", instance, "--effort", 0.02, "-o", "page.html")
    page.goto((tmp_path / "page.html").as_uri())
    assert page.evaluate("window.ran") is None and page.locator("th", has_text=HOSTILE).count() >= 2
    assert f"product {3 * 2**70}" in page.locator(".result .welfare").first.inner_text()


def test_a_users_rules_get_pages_and_a_wrong_one_its_counterexample(page, cli, root, tmp_path):
    cli("explain", root / "examples/wrong/never_opposite.py", "-o", "wrong.html")
    page.goto((tmp_path / "wrong.html").as_uri())
    assert "This rule is wrong" in page.content() and page.locator("figure").nth(1).locator(".vertex").count() == 2
    for name in ("hitting_set.py", "solutions/6_whole_reduction.py"):
        cli("explain", root / "examples" / name, "--effort", 0.02, "-o", "mine.html")
        page.goto((tmp_path / "mine.html").as_uri())
        rule = rule_named(str(root / "examples" / name))
        assert_tries_agree(page, rule, examples_for(rule)[0])


def test_without_a_file_the_terminal_gets_the_lesson(cli):
    shown = cli("explain", "set-cover-to-public-mnw", "--effort", 0.02).out
    assert all(part in shown for part in ("A yes-instance", "A no-instance", "Forward:", "incidence table", "holds"))


@pytest.mark.parametrize("problem", BUILT_IN.values())
def test_every_problem_is_drawn_as_svg_latex_and_html(problem):
    example = example_of(problem)
    assert len(ElementTree.fromstring(instance_svg(example)).findall(".//{*}text")) >= 3
    assert instance_latex(example).startswith(r"\begin{tabular}") and instance_latex(example).isascii()
    assert ("<svg" if "graph" in problem.fields else "<table") in example._repr_html_()


def test_names_stay_text_in_figures_and_notebooks():
    instance = PublicMNW(values=[[1]], k=1, agents=[HOSTILE], goods=["50% & \\input"])
    assert HOSTILE in [text.text for text in ElementTree.fromstring(instance_svg(instance)).findall("{*}text")]
    assert r"50\% \& \textbackslash{}input" in instance_latex(instance)
    rule = reductions.rule("set-cover-to-public-mnw")
    for shown in (instance, solve(instance), rule, check(rule, "random", count=10)):
        assert "<script>" not in shown._repr_html_() and "<table" in shown._repr_html_()
