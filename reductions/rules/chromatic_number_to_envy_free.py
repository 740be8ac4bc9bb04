from collections.abc import Sequence

from gadgets.division import watchers
from reductions.labels import fair_division
from reductions.problems import ChromaticNumber, EnvyFree
from reductions.reduction import Reduction, on_first_use


class ChromaticNumberToEnvyFree(Reduction[ChromaticNumber, EnvyFree]):
    """Make goods of the vertices, and let three agents watch each edge. They like its ends, and tokens, one for each.

    Forward: each watcher gets a token, and each of {k} agents who like nothing gets the vertices of one colour.

    Backward: if anyone had two tokens, each edge's watchers would need four, and there are too few. So all but {k}
    agents have one token. Some watcher of an edge has neither end, and so allows no end beside a token, and never both
    ends together. The agents without a token are the colours.
    """

    citation = "After Hosseini, Sikdar, Vaish, Wang and Xia 2020; Aziz, Gaspers, Mackenzie and Walsh 2015"
    size = {"agents": "vertices + 3*edges + 2", "goods": "vertices + 3*edges", "bits": "1"}
    example = on_first_use(lambda: ChromaticNumber(graph={"nodes": range(3), "edges": [[0, 1], [1, 2]]}, k=2))
    labels = fair_division.chromatic_number_to_envy_free

    def construct(self, source: ChromaticNumber) -> EnvyFree:
        n, tokens = len(source.vertices), 3 * len(source.edges)
        if n > 0 and source.k == 0:
            return EnvyFree(values=[[1], [1]])
        rows = watchers(source.vertices, source.edges, tokens)
        return EnvyFree(values=[[0] * (n + tokens)] * min(source.k, n) + rows)

    def forward(self, source: ChromaticNumber, solution: Sequence[int]) -> list[int]:
        used, first = sorted(set(solution)), min(source.k, len(source.vertices))
        return [used.index(colour) for colour in solution] + list(range(first, first + 3 * len(source.edges)))

    def backward(self, source: ChromaticNumber, solution: Sequence[int]) -> list[int]:
        n = len(source.vertices)
        has_token = solution[n:]
        return [
            0 if owner in has_token else owner - sum(other < owner for other in has_token) for owner in solution[:n]
        ]
