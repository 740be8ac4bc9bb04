from itertools import combinations
from xml.etree import ElementTree

import pytest

import reductions
from fairreduce.drawing.catalogue_map import catalogue_map
from fairreduce.drawing.figures import instance_latex, instance_svg
from reductions.catalogue import example_of
from reductions.problems import BUILT_IN, PublicMNW
from verify import check, solve

HOSTILE = "<script>window.ran = 1</script>"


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


def test_no_two_boxes_of_the_map_overlap_and_it_fits_a_screen_unscaled():
    found = catalogue_map()
    assert {box.id for box in found.boxes} == set(BUILT_IN) and found.width <= 1400
    for a, b in combinations(found.boxes, 2):
        assert abs(a.x - b.x) >= (a.width + b.width) / 2 or abs(a.y - b.y) >= (a.height + b.height) / 2
