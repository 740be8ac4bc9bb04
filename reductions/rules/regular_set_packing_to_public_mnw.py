from gadgets.incidence import member_rows
from gadgets.padding import with_padding_goods
from reductions.labels import allocations
from reductions.problems import PublicMNW, RegularSetPacking
from reductions.proofs.even_utilities import EvenUtilities
from reductions.properties import ZERO_ONE


class RegularSetPackingToPublicMNW(EvenUtilities):
    """Elements are agents and sets are goods; the product is largest when no two chosen sets overlap.

    Forward: take the {k} disjoint sets and all n padding goods. Each covered agent gets n + 1 and every other agent
    gets n, which is exactly the threshold.

    Backward: no choice gives a larger sum of utilities than that one, and whole numbers with that sum have so large
    a product only when they differ by at most 1 (Lemma 19). So every padding good is chosen, and no agent is covered
    twice. Sets that are empty or hold everything can tie with other goods; then any k sets will do.
    """

    citation = "Garg, Kulkarni and Murhekar, Theorem 20"
    size = {"agents": "elements + 1", "population": "elements + 1", "goods": "sets + elements"}
    size |= {"allowance": "k + elements", "bits": "1"}
    keeps = ZERO_ONE | {"k ≥ n unless there is no element": lambda s, t: t.k >= t.population or not s.elements}
    example = RegularSetPacking(elements=4, sets=[[0, 1], [1, 2], [2, 3]], k=2)
    labels = allocations.regular_set_packing_to_public_mnw

    def construct(self, source: RegularSetPacking) -> PublicMNW:
        n, m, r = source.elements, len(source.sets), source.k
        covered = r * source.sizes["width"]
        values = with_padding_goods(member_rows(range(n), source.sets), n)
        if n == 0:
            return PublicMNW(values=[[0] * m], k=min(r, m), threshold=int(r > m))
        if r > m or covered > n:
            return PublicMNW(values=values, k=n, threshold=n**n + 1)
        return PublicMNW(values=values, k=r + n, threshold=(n + 1) ** covered * n ** (n - covered))

    def forward(self, source: RegularSetPacking, solution: frozenset[int]) -> frozenset[int]:
        m = len(source.sets)
        return frozenset(j for j in range(m + source.elements) if j >= m or j in solution)

    def backward(self, source: RegularSetPacking, solution: frozenset[int]) -> frozenset[int]:
        if source.sizes["width"] in (0, source.elements):
            return frozenset(range(source.k))
        return frozenset(j for j in solution if j < len(source.sets))
