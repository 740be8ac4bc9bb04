"""Small commands, whose time goes mostly on imports, and the files that they read."""

import json

_VALUES = [[(agent * 7 + good * good) % 10 for good in range(10)] for agent in range(4)]
FILES = {
    "goods.json": json.dumps({"problem": "public-mnw", "values": _VALUES, "k": 4}),
    "goods.csv": "agent,a,b,c,d\nx,3,1,0,2\ny,0,2,3,1\nz,1,1,1,4\n",
    "numbers.json": json.dumps({"problem": "partition", "numbers": [3, 1, 1, 2, 2, 1]}),
    "formula.cnf": "p cnf 12 4\n1 2 3 0\n-4 5 -6 0\n7 -8 9 0\n10 11 -12 0\n",
    "cycle.col": "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n",
}
WITHOUT_A_GRAPH = [
    "solve goods.json",
    "solve goods.csv --problem public-mnw --k 2",
    "solve numbers.json",
    "solve formula.cnf",
    "reduce goods.json --rule public-mnw-to-decision-mnw",
]
WITH_A_GRAPH = [
    "solve cycle.col --problem vertex-cover --k 3",
    "reduce formula.cnf --problem 3-sat --rule 3-sat-to-independent-set",
    "reduce numbers.json --to equal-partition",  # The graph of rules.
]


def write_files(folder):
    for name, text in FILES.items():
        (folder / name).write_text(text, "utf-8")
