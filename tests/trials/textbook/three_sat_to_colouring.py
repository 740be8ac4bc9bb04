"""3-SAT to 3-Colouring with a palette and two OR gates per clause (Erickson's notes)."""

import networkx as nx

from reductions import Reduction
from reductions.problems import ThreeColouring, ThreeSat

FALSE, TRUE, BASE = 0, 1, 2


def inputs(clause):
    """The three input nodes of a clause; a short clause is padded with the false node."""
    return [f"x{lit}" for lit in clause] + ["F"] * (3 - len(clause))


def add_or_gate(g, a, b, name):
    nx.add_cycle(g, [name + "l", name + "r", name])
    g.add_edge(a, name + "l")
    g.add_edge(b, name + "r")
    g.add_edge(name, "B")


def paint_or_gate(colour, a, b, name):
    if colour[a] == TRUE:
        left, right, out = FALSE, BASE, TRUE
    elif colour[b] == TRUE:
        left, right, out = BASE, FALSE, TRUE
    else:
        left, right, out = TRUE, BASE, FALSE
    colour.update({name + "l": left, name + "r": right, name: out})


class ThreeSatToColouring(Reduction[ThreeSat, ThreeColouring]):
    def construct(self, source):
        g = nx.Graph()
        nx.add_cycle(g, ["F", "T", "B"])
        for v in range(1, source.variables + 1):
            nx.add_cycle(g, [f"x{v}", f"x{-v}", "B"])
        for j, clause in enumerate(source.clauses):
            a, b, c = inputs(clause)
            add_or_gate(g, a, b, f"mid{j}")
            add_or_gate(g, f"mid{j}", c, f"out{j}")
            g.add_edge(f"out{j}", "F")
        return ThreeColouring(graph=g)

    def forward(self, source, solution):
        colour = {"F": FALSE, "T": TRUE, "B": BASE}
        for v in range(1, source.variables + 1):
            colour[f"x{v}"] = TRUE if v in solution else FALSE
            colour[f"x{-v}"] = FALSE if v in solution else TRUE
        for j, clause in enumerate(source.clauses):
            a, b, c = inputs(clause)
            paint_or_gate(colour, a, b, f"mid{j}")
            paint_or_gate(colour, f"mid{j}", c, f"out{j}")
        return tuple(colour[node] for node in self.construct(source).vertices)

    def backward(self, source, solution):
        colour = dict(zip(self.construct(source).vertices, solution))
        return {v for v in range(1, source.variables + 1) if colour[f"x{v}"] == colour["T"]}
