import reductions
from reductions import Reduction
from reductions.problems import PublicMNW, RegularSetPacking

THEOREM_20 = reductions.rule("regular-set-packing-to-public-mnw")


class IntendedCertificate(Reduction[RegularSetPacking, PublicMNW]):
    """Assumes that a certificate holds all the padding goods, but a set with every element ties with them."""

    hypotheses = {"the sets are not empty": lambda source: source.sets and all(source.sets)}

    def construct(self, source):
        return THEOREM_20.construct(source)

    def forward(self, source, solution):
        return THEOREM_20.forward(source, solution)

    def backward(self, source, solution):
        return {good for good in solution if good < len(source.sets)}
