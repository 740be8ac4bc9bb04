"""A journal's plan names the same tasks as when it was written."""

import json

import pytest

from reductions import InputError
from verify.campaigns.saved_plans import task_from_json, task_to_json
from verify.checking.tasks.kinds import (
    Band,
    CompleteGraphsTask,
    ExhaustiveTask,
    RandomTask,
    RareAnswerTask,
    SymbolicTask,
    WideFamily,
    WideTask,
)

SAVED = {
    '["exhaustive", [[{"numbers": 2}, 3, 2]]]': ExhaustiveTask([Band({"numbers": 2}, 3, 2)]),
    '["random", [100, 200]]': RandomTask(100, 200),
    '["random", {"graphs": "complete"}]': CompleteGraphsTask(),
    '["random", "yes"]': RareAnswerTask("yes"),
    '["random", "no"]': RareAnswerTask("no"),
    '["symbolic", null]': SymbolicTask(),
    '["wide", [7, 0.5]]': WideTask(WideFamily.MIXED, 0.5, number=7),
    '["wide", [1000001, 0.5]]': WideTask(WideFamily.SLENDER, 0.5, number=1),
    '["wide", [2000000, 0.5]]': WideTask(WideFamily.PLANTED, 0.5),
    '["wide", [3000000, 0.5]]': WideTask(WideFamily.LARGE_NUMBERS, 0.5),
    '["wide", [4000000, 0.5]]': WideTask(WideFamily.SPARSE, 0.5),
    '["wide", [5000000, 0.5]]': WideTask(WideFamily.NEARLY_FULL, 0.5),
    '["wide", [6000000, 0.5]]': WideTask(WideFamily.GIANT, 0.5),
}


@pytest.mark.parametrize(("text", "task"), SAVED.items())
def test_a_task_keeps_its_saved_form(text, task):
    assert task_from_json(json.loads(text)) == task
    assert json.dumps(task_to_json(task)) == text


def test_an_unknown_task_is_refused():
    with pytest.raises(InputError, match="unknown task"):
        task_from_json(["wide", "everything"])
