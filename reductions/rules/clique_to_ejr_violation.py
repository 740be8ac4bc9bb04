from typing import Any

from gadgets.voters import with_bystanders
from reductions.labels import fair_division
from reductions.problems import Clique, EjrViolation
from reductions.reduction import Reduction, on_first_use


class CliqueToEjrViolation(Reduction[Clique, EjrViolation]):
    """Make a voter of each edge, who approves every vertex but its ends, so that a clique's edges agree on the rest.

    With three extra vertices, ℓ lie outside a clique. The committee has two halves of ℓ − 1: the edges approve one,
    and the bystanders the other and all vertices. Neither kind fills ℓ quotas alone.

    Forward: the vertices outside the clique are approved by the bystanders and by the clique's edges, which makes
    exactly ℓ quotas.

    Backward: a violation takes voters of both kinds, so it consists of at least ℓ vertices. At most {k} are left,
    and they hold as many edges as a clique has. So testing EJR is coNP-hard.
    """

    citation = "After Aziz, Brill, Conitzer, Elkind, Freeman and Walsh 2017"
    size = {"candidates": "3*vertices + 4", "voters": "2*(edges + 1)*(vertices + 1)"}
    example = on_first_use(lambda: Clique(graph={"nodes": range(4), "edges": [[0, 1], [1, 2], [0, 2], [2, 3]]}, k=3))
    labels = fair_division.clique_to_ejr_violation

    def construct(self, source: Clique) -> EjrViolation:
        n, edges, inside = len(source.vertices), source.edges, source.k * (source.k - 1) // 2
        if source.k > n or inside > len(edges) or source.k <= 1:
            return EjrViolation(candidates=2, ballots=[[0]] if source.k <= min(n, 1) else [], committee=[1])
        outside, quota = n + 3 - source.k, len(edges) + 1
        first, second = (range(start, start + outside - 1) for start in (n + 3, n + 2 + outside))
        names = [*source.vertices, None, None, None]
        ballots = [[*(c for c, name in enumerate(names) if name not in edge), *first] for edge in edges]
        ballots = with_bystanders(ballots, [*range(n + 3), *second], outside, quota, inside)
        return EjrViolation(candidates=n + 1 + 2 * outside, ballots=ballots, committee=[*first, *second])

    def forward(self, source: Clique, solution: frozenset[Any]) -> list[int]:
        clique = [index for index, vertex in enumerate(source.vertices) if vertex in solution][: source.k]
        return [0] if source.k <= 1 else [index for index in range(len(source.vertices) + 3) if index not in clique]

    def backward(self, source: Clique, solution: frozenset[int]) -> list[Any]:
        return [vertex for index, vertex in enumerate(source.vertices) if index not in solution or source.k <= 1][
            : source.k
        ]
