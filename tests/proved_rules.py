"""The built-in rules that are proved for all sizes."""

PROVED = [
    *("set-cover-to-public-mnw", "equal-partition-to-public-mnw", "equal-partition-to-public-leximin"),
    *("monotone-sat-to-public-leximin", "monotone-sat-to-public-leximin-small-k", "partition-to-equal-partition"),
    *("private-mnw-to-public-mnw", "private-leximin-to-public-leximin", "private-mnw-to-decision-mnw"),
    *("private-leximin-to-decision-leximin", "partition-to-private-mnw", "partition-to-private-leximin"),
    *("3-sat-to-3-colouring", "3-sat-to-independent-set", "independent-set-to-clique", "subset-sum-to-knapsack"),
    *("independent-set-to-vertex-cover", "vertex-cover-to-dominating-set", "vertex-cover-to-monotone-sat"),
    *("vertex-cover-to-set-cover", "subset-sum-to-partition", "exact-cover-to-subset-sum"),
    *("regular-set-packing-to-public-mnw", "3-colouring-to-chromatic-number", "3-sat-to-nae-3-sat"),
    *("chromatic-number-to-clique-cover", "clique-to-set-packing", "hamiltonian-cycle-to-travelling-salesman"),
    *("partition-to-bin-packing", "vertex-cover-to-feedback-arc-set", "vertex-cover-to-feedback-vertex-set"),
    *("sat-to-0-1-programming", "set-cover-to-hitting-set"),
    *("partition-to-envy-free", "partition-to-pareto-improvement", "vertex-cover-to-chamberlin-courant"),
]

CHECKED_BY_LEAN = [
    *("set-cover-to-public-mnw", "monotone-sat-to-public-leximin-small-k", "partition-to-equal-partition"),
    *("partition-to-private-mnw", "3-sat-to-independent-set", "independent-set-to-clique", "subset-sum-to-knapsack"),
    *("independent-set-to-vertex-cover", "vertex-cover-to-monotone-sat", "vertex-cover-to-set-cover"),
    *("subset-sum-to-partition", "3-colouring-to-chromatic-number", "chromatic-number-to-clique-cover"),
    *("clique-to-set-packing", "partition-to-bin-packing", "sat-to-0-1-programming", "set-cover-to-hitting-set"),
    *("partition-to-pareto-improvement", "partition-to-envy-free"),
]
"""Those of them whose Lean file is accepted."""
