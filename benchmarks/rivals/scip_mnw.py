"""A plain floating-point model of MNW in SCIP: positive agents first, then secants of the logarithm.

Reads rows of values over 0/1 options, and prints the seconds, whether it finished, and the chosen options.
"""

import json
import math
import sys
import time
from pathlib import Path

from pyscipopt import Model, quicksum

given, limit = json.loads(Path(sys.argv[1]).read_text()), float(sys.argv[2])
start, model = time.perf_counter(), Model()
model.hideOutput()
x = [model.addVar(vtype="B") for _ in range(given["options"])]
for group in given["groups"]:
    model.addCons(quicksum(x[v - 1] for v in group) == 1)
for terms, _, most in given["rows"]:
    model.addCons(quicksum(c * x[v - 1] for c, v in terms) <= most)
positives, logarithms = [], []
for terms, weight in zip(given["utilities"], given["weights"]):
    utility, positive, logarithm = model.addVar(), model.addVar(vtype="B"), model.addVar()
    model.addCons(utility == quicksum(c * x[v - 1] for c, v in terms))
    model.addCons(positive <= quicksum(x[v - 1] for _, v in terms))
    for at in range(1, sum(c for c, _ in terms) + 2, 2):
        slope = math.log(1 + 1 / at)
        model.addCons(logarithm <= math.log(at) + slope * (utility + 1 - positive - at))
    positives.append(weight * positive)
    logarithms.append(weight * logarithm)
for objective in (quicksum(positives), quicksum(logarithms)):
    model.setParam("limits/time", max(limit - (time.perf_counter() - start), 0))
    model.setObjective(objective, "maximize")
    model.optimize()
    finished = model.getStatus() == "optimal"
    if not finished:
        break
    best, chosen = model.getObjVal(), [v for v, variable in enumerate(x, 1) if model.getVal(variable) > 0.5]
    model.freeTransform()
    model.addCons(objective >= best - 0.5)
print(json.dumps([time.perf_counter() - start, finished, chosen if finished else None]))
