"""Headless Chromium clicks through the pages, and what they show is compared with the library."""

import json
import random
import re

import pytest

import reductions
from fairreduce.pages.rule_page import rule_page
from reductions import InputError
from reductions.formats.document import instance_from_json
from reductions.lemmas import lemmas_of
from reductions.problems.allocation import Allocation
from reductions.problems.editing import controls_of, edited, random_edits
from reductions.problems.problem import is_as_good
from reductions.user_files import rule_named
from tests.cases import case
from verify import solve
from verify.generation import RandomChooser
from verify.teaching import lesson_for

HOSTILE = "<script>window.ran = 1</script>"
SCENE = ".scene:not([hidden])"
EACH_KIND = [
    *("3-sat-to-3-colouring", "3-sat-to-nae-3-sat", "vertex-cover-to-feedback-arc-set", "partition-to-max-cut"),
    *("hamiltonian-cycle-to-travelling-salesman", "chromatic-number-to-clique-cover", "max-cut-to-qubo"),
    *("exact-cover-to-steiner-tree", "partition-to-bin-packing", "subset-sum-to-job-sequencing"),
    *("3-dimensional-matching-to-regular-set-packing", "vertex-cover-to-chamberlin-courant"),
    *("private-leximin-to-public-leximin", "public-mnw-to-decision-mnw-counter"),
]
ONLY_K4_IS_CUBIC = ["vertex-cover-to-private-mnw"]
NOTHING_SMALL_BREAKS = [*ONLY_K4_IS_CUBIC, "max-cut-to-qubo"]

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

EDIT = """(values) => values.forEach((value, slot) => {
  const control = document.querySelector(`.scene:not([hidden]) [data-control="${slot}"]`);
  if (control.role === "switch") {
    if ((control.ariaChecked === "true") !== (value === "1")) control.dispatchEvent(new Event("click"));
  } else if (control.value !== value) {
    control.value = value;
    control.dispatchEvent(new Event("input"));
  }
})"""


@pytest.fixture
def opened(page, tmp_path):
    def open_rule(id, with_proof=False):
        rule, path = reductions.rule(id), tmp_path / f"{id}.html"
        path.write_text(rule_page(lesson_for(rule, None, 0.01, in_a_sweep=with_proof)), encoding="utf-8")
        page.goto(path.as_uri())
        return rule

    return open_rule


def text_of(page, selector):
    return page.locator(f"{SCENE} {selector}").text_content()


def shown(page, problem, side):
    fields = json.loads(text_of(page, f".json[data-side={side}]"))
    return instance_from_json(fields, [problem])


def digits_of(instance, solution):
    return list(map(int, instance.space().digits(instance.space().parse(solution))))


def expected_status(instance, solution, best):
    if not instance.is_feasible(solution):
        return "✗ Not feasible"
    if instance.is_question:
        return "✓ A certificate" if instance.accepts(solution) else "✗ Misses the threshold"
    return "✓ Optimal" if is_as_good(instance, solution, instance.objective(best)) else "✗ Feasible, but not optimal"


def assert_tries_agree(page, rule):
    rng, source = random.Random(0), shown(page, rule.source, "source")
    target = rule.construct(source)
    assert shown(page, rule.target, "target") == target
    for side, instance, other in (("source", source, target), ("target", target, source)):
        space, best, direction = (
            instance.space(),
            solve(instance).solution,
            "forward" if side == "source" else "backward",
        )
        drawn = (space.drawn_digits(RandomChooser(rng)) for _ in range(3 * (0 not in space.radices)))
        for solution in [*map(space.from_digits, drawn), *[best] * (best is not None)]:
            lines, image = page.evaluate(PICK, [side, digits_of(instance, solution)])
            said = dict(lines)
            assert said["status"] == expected_status(instance, solution, best)
            broken = [text for text, holds, *_ in instance.constraints(solution) if not holds]
            assert [re.match("Broken: “(.*)”", text)[1] for kind, text in lines if kind == "broken"] == broken[:6]
            if isinstance(instance, Allocation):
                assert said["utilities"].split(": ")[1] == ", ".join(map(str, instance.utilities(solution)))
                welfare = str(instance.objective(solution))
                assert "about" in welfare or said["welfare"] == f"Welfare: {welfare}"
            if instance.accepts(solution) and getattr(rule, f"has_{direction}"):
                mapped = getattr(rule, direction)(source, solution)
                if mapped is not None and not other.violations(mapped):
                    assert image == digits_of(other, mapped)


def assert_answer_agrees(page, side, instance):
    """Returns whether the page solved it."""
    answer = text_of(page, f"figure[data-side={side}] .answer")
    if "too large" not in answer and instance.is_question:
        assert answer == f"Answer: {solve(instance).status}"
    elif answer.startswith("Optimum") and "about" not in (best := str(instance.objective(solve(instance).solution))):
        assert answer == f"Optimum: {best}"
    return "too large" not in answer


def assert_edits_agree(page, rule):
    """Random edits give the library's target, or are refused by both."""
    source, rng, built = shown(page, rule.source, "source"), random.Random(0), set()
    addresses = [tuple(control["address"]) for control in json.loads(text_of(page, "> script"))["controls"]]
    controls = sorted(
        (c for c in controls_of(source) if c.address in addresses), key=lambda c: addresses.index(c.address)
    )
    for attempt in range(40):
        values = random_edits(controls, rng, 1 + attempt % 3)
        page.evaluate(EDIT, [str(values.get(control.address, control.value)) for control in controls])
        try:
            target = rule.construct(changed := edited(source, values))
        except InputError:
            assert page.locator(f"{SCENE} .refusal").is_visible()
            continue
        if "This page follows the rule for numbers up to" not in text_of(page, ".refusal"):
            assert (shown(page, rule.source, "source"), shown(page, rule.target, "target")) == (changed, target)
            assert assert_answer_agrees(page, "source", changed)
            assert_answer_agrees(page, "target", target)
            if len(built := built | {changed}) == 2:
                break
    return built - {source}


@pytest.mark.parametrize("rule", [case(r, is_extra=r.id not in EACH_KIND, id=r.id) for r in reductions.all_rules()])
def test_a_rules_page_shows_the_librarys_numbers_before_and_after_edits(page, opened, rule):
    opened(rule.id)
    assert_tries_agree(page, rule)
    if rule.example.is_question:
        assert text_of(page, "figure[data-side=source] .answer") == "Answer: yes"
        page.get_by_role("button", name="A no-instance").click()
        assert solve(shown(page, rule.source, "source")).status == "no"
        assert_tries_agree(page, rule)
        page.get_by_role("button", name="A yes-instance").click()
    assert assert_edits_agree(page, rule) or rule.id in ONLY_K4_IS_CUBIC
    assert page.locator(".breakage .here").count() > 0 or rule.id in NOTHING_SMALL_BREAKS


def test_a_student_toggles_an_edge_and_a_member_picks_a_literal_and_types_a_number(page, opened):
    def assert_rebuilt(rule, **fields):
        source = rule.example.replace(**fields)
        assert source != rule.example and shown(page, rule.target, "target") == rule.construct(source)

    rule = opened("independent-set-to-clique")
    (graph := rule.example.graph.copy()).remove_edge(*(edge := rule.example.edges[0]))
    page.get_by_role("switch", name="edge {} to {}".format(*edge)).press("Space")
    assert_rebuilt(rule, graph=graph)

    rule = opened("set-cover-to-public-mnw")
    page.get_by_role("switch", name="sets 0 has 0").click()
    assert_rebuilt(rule, sets=[rule.example.sets[0] ^ {0}, *rule.example.sets[1:]])

    rule = opened("3-sat-to-3-colouring")
    page.get_by_label("clauses 0 0").select_option(label="¬x2")
    assert_rebuilt(rule, clauses=[(-2, *rule.example.clauses[0][1:]), *rule.example.clauses[1:]])

    rule = opened("subset-sum-to-partition")
    page.get_by_label("numbers 0").fill(str(10**25))
    assert_rebuilt(rule, numbers=[10**25, *rule.example.numbers[1:]])
    page.get_by_label("numbers 0").fill("-1")
    assert text_of(page, ".refusal") == "A number here must be at least 0."


def test_a_proved_rule_shows_its_code_its_obligations_and_its_lemmas(page, opened):
    rule = opened("private-mnw-to-public-mnw", with_proof=True)
    assert "def construct(self, source" in text_of(page, ".listing")
    text = " ".join(page.locator("body").text_content().split())
    assert all(" ".join(lemma.text.split()).lower() in text.lower() for lemma in lemmas_of(rule))
    assert "proved for all sizes" in text


def test_pointing_steps_clicks_and_the_keyboard(page, opened):
    opened("private-mnw-to-public-mnw")
    source, target = (page.locator(f"figure[data-side={side}]") for side in ("source", "target"))
    source.get_by_text("good 1").hover()
    assert target.locator("th.lit").all_text_contents() == [
        "good 1 for agent 0",
        "good 1 for agent 1",
        "guards of good 1 ×2",
    ]
    page.mouse.move(0, 0)
    page.get_by_role("button", name="Add the copies").focus()
    page.keyboard.press("Enter")
    assert target.locator("tbody th.later").count() == 3 and target.locator("thead .later").count() == 0
    source.locator("th", has_text="good 0").focus()
    assert source.locator("th.lit").all_text_contents() == ["good 0"]
    target.get_by_text("good 0 for agent 1").click()
    assert "“at most k goods are chosen” (chosen: 4, k: 3)" in page.locator(".result .broken").inner_text()
    page.get_by_label("good 0 for agent 0").press("Space")
    assert page.locator(".picker select").first.input_value() == "agent 1"
    page.get_by_text("Take away the guard agents").click()
    assert page.locator(".breakage .here").is_visible()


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
        assert_tries_agree(page, rule)
        assert assert_edits_agree(page, rule)


def test_without_a_file_the_terminal_gets_the_lesson(cli):
    shown = cli("explain", "set-cover-to-public-mnw", "--effort", 0.02).out
    assert all(part in shown for part in ("A yes-instance", "A no-instance", "Forward:", "incidence table", "holds"))


def test_each_submission_gets_a_page_of_feedback(page, cli, save, root, tmp_path):
    save("class/ada.py", (root / "examples/partition_to_subset_sum.py").read_text())
    save("class/late/bo.py", f"# {HOSTILE}\n" + (root / "examples/wrong/rounded_half.py").read_text())
    options = ["--source", "partition", "--target", "subset-sum", "--pages", "out", "--json"]
    grades = cli("grade", "class", *options, code=1).json
    assert [(grade["verdict"], grade["all_sizes"]) for grade in grades] == [("holds", True), ("refuted", False)]
    page.goto((tmp_path / "out/index.html").as_uri())
    page.get_by_role("link", name="late/bo.py").click()
    assert page.evaluate("window.ran") is None and HOSTILE in page.locator("pre").last.text_content()
    assert page.locator("figure").count() == 2 and "no-instance" in page.locator(".here").text_content()
    page.goto((tmp_path / "out/ada.py.html").as_uri())
    assert "proved for all sizes" in page.locator("body").text_content()


def test_a_box_shows_all_its_digits_and_is_marked_if_they_are_no_number(page, opened):
    opened("partition-to-bin-packing")
    first, second = (page.locator(f"{SCENE} input[data-control]").nth(place) for place in (0, 1))
    first.fill("123456789012")
    second.fill("-3")
    assert first.evaluate("box => box.scrollWidth <= box.clientWidth")
    assert [box.get_attribute("aria-invalid") for box in (first, second)] == ["false", "true"]
