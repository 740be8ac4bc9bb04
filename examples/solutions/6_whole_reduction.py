from reductions import Reduction
from reductions.problems import DominatingSet, SetCover


class Neighbourhoods(Reduction[DominatingSet, SetCover]):
    """Each vertex is an element, and also the set of itself and its neighbours."""

    def construct(self, source):
        index = {vertex: i for i, vertex in enumerate(source.vertices)}
        sets = [[index[u] for u in (v, *source.graph[v])] for v in source.vertices]
        return SetCover(elements=len(index), sets=sets, k=source.k)

    def forward(self, source, solution):
        return {source.vertices.index(vertex) for vertex in solution}

    def backward(self, source, solution):
        return {source.vertices[j] for j in solution}
