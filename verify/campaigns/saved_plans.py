"""Tasks as a journal holds them: `[method, details]`. Journals of earlier runs must resume, so this form is fixed."""

from __future__ import annotations

from typing import assert_never

from reductions.errors import InputError
from reductions.formats.json_types import Json
from reductions.limits import brief
from verify.checking.tasks.kinds import (
    AllSizesTask,
    Band,
    CompleteGraphsTask,
    ExhaustiveTask,
    RandomTask,
    RareAnswerTask,
    SymbolicTask,
    Task,
    WideFamily,
    WideTask,
)


def task_to_json(task: Task) -> Json:
    details: Json
    match task:
        case ExhaustiveTask(bands):
            details = [[band.shape, band.limit, band.above] for band in bands]
        case RandomTask(start, stop):
            details = [start, stop]
        case CompleteGraphsTask():
            details = {"graphs": "complete"}
        case RareAnswerTask(answer):
            details = answer
        case WideTask():
            details = [task.stream, task.work]
        case SymbolicTask() | AllSizesTask():
            details = None
        case _:
            assert_never(task)
    return [task.method, details]


def task_from_json(saved: Json) -> Task:
    match saved:
        case ["exhaustive", list(bands)]:
            return ExhaustiveTask([Band(*band) for band in bands])
        case ["random", [int(start), int(stop)]]:
            return RandomTask(start, stop)
        case ["random", {"graphs": "complete"}]:
            return CompleteGraphsTask()
        case ["random", "yes" | "no" as answer]:
            return RareAnswerTask("yes" if answer == "yes" else "no")
        case ["wide", [int(stream), int(work) | float(work)]] if stream >= 0:
            family = next(family for family in reversed(WideFamily) if family.value <= stream)
            return WideTask(family, work, stream - family.value)
        case ["symbolic", None]:
            return SymbolicTask()
        case ["all-sizes", None]:
            return AllSizesTask()
    raise InputError(f"the journal holds an unknown task, {brief(saved)}; remove the journal to start again")
