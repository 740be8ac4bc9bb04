"""What the tree takes, and how it is called."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from threadpoolctl import threadpool_limits

from reductions.errors import InputError
from reductions.problems import Problem
from reductions.problems.allocation import Allocation, PublicGoods
from reductions.problems.spaces import Solution
from reductions.problems.welfare import Leximin
from verify.solving.base import Search, Solver
from verify.solving.branching.covering import as_coverage
from verify.solving.branching.tree import Certified, Tree
from verify.solving.encodings import has_own_encoding
from verify.solving.program import Program

MAX_OPTIONS, MAX_ENTRIES, MAX_ROWS = 4_000, 20_000_000, 200_000


class BranchAndBound(Solver):
    name = "branch-and-bound"
    _tree: Tree | None = None
    """Kept, so that a search which takes turns with other solvers loses no work."""

    def refusal(self, instance: Problem) -> str | None:
        if coverage := as_coverage(instance):
            return self.refusal(coverage[0])
        if not isinstance(instance, Allocation) or not instance.item_count or not has_own_encoding(instance):
            return "it needs agents and goods, or a covering problem"
        radices, rows = instance.space().radices, len(instance.utility_weights)
        options = len(radices) if isinstance(instance, PublicGoods) else sum(radices)
        if options > MAX_OPTIONS or rows > MAX_ROWS or rows * options > MAX_ENTRIES:
            return f"it takes {MAX_OPTIONS:,} options, {MAX_ROWS:,} kinds of agent and {MAX_ENTRIES:,} values at most"
        bits = max(instance.fields["values"].numbers(instance.values)).bit_length() + instance.item_count.bit_length()
        weight_bits = instance.population.bit_length()
        if weight_bits > 50 or (bits + weight_bits > 52 if instance.order is Leximin else bits > 400):
            return "its values are too large"
        if isinstance(instance, PublicGoods) and min(sum(instance.prices), instance.allowance) * options >= 2**52:
            return "its costs are too large"
        if instance.threshold is not None and (
            instance.threshold == 0 or instance.threshold == (0,) * instance.population
        ):
            return "every feasible solution reaches the threshold"
        if isinstance(instance.threshold, tuple) and instance.threshold[-1].bit_length() + weight_bits > 52:
            return "its threshold is too large"
        return None

    def reads(self, instance: Problem) -> bool:
        return not has_own_encoding(instance)

    def find(self, search: Search) -> None:
        if coverage := as_coverage(search.instance):
            inner = replace(search, instance=coverage[0], on_improvement=None)
            try:
                self.find(inner)
            finally:
                search.effort = inner.effort
            if inner.best is not None:
                search.offer(coverage[1].solution(Program(inner.instance).true_variables(inner.best)))
            return
        # On matrices this small, BLAS threads gain nothing, and lose much when the cores are busy.
        with suppress(Certified), threadpool_limits(1):
            if self._tree is None or self._tree.search is not search:
                self._tree = Tree(search, with_ties=False)
            list(self._tree.run())

    def find_all(self, search: Search) -> Iterator[Solution]:
        if not isinstance(search.instance, Allocation):
            raise InputError(f"{self.name} lists all solutions of the allocation models only; try --solver auto")
        self.find(search)
        if search.best is None:
            return
        tree, instance = Tree(search, with_ties=True), search.instance
        tree.consider(tree.options.chosen_in(search.best)[None, :])
        for block in tree.run():
            for solution in map(tree.options.solution, block):
                if instance.accepts(solution) and (
                    search.value is None or instance.objective(solution) >= search.value
                ):
                    yield solution
