"""How much a check does at an effort of 1, and how long it may take.

Budgets count work, in units of roughly a second, so that a seed repeats its report. The time limits are a safety net.
"""

DEFAULT_COUNT = 300
SWEEP_EFFORT = 0.4
"""The share of the usual budgets that each statement gets when the whole paper is checked."""
CATALOGUE_EFFORT, CATALOGUE_COUNT = 0.12, 100
"""The effort and the count for each rule when the whole catalogue is checked."""
SHORT_PROOF_EFFORT = 0.15
"""The least effort for the all-sizes method when many subjects are checked at once."""
LONG_PROOF_EFFORT = 1.5
"""The least effort for all-sizes on a rule that has lemmas, or is known to have a long proof."""

ALL_SIZES_WORK = 8.0
EFFORT_BESIDE_A_PROOF, COUNT_BESIDE_A_PROOF = 0.2, 100
"""A rule that is proved for all sizes is searched briefly, for its declarations and as a check on the prover."""
EXHAUSTIVE_INSTANCES = 2_000
"""How many tiny instances the exhaustive method examines. A larger instance counts as several."""
EXHAUSTIVE_WORK = 3.0
ENOUGH_OF_EACH = 8
"""A check that ran out of time holds only if it met each answer this often."""
RARE_ANSWER_WORK = 3.0
"""For finding instances with an answer that no tiny instance has."""
RANDOM_WASTE = 0.6
"""The work that may go into failed draws, for each hundred instances of the random method."""
PROOF_WORK, PROOF_WORK_TO_MEET_BOTH_ANSWERS, SHARE_OF_ONE_SHAPE = 3.5, 10.0, 0.3
WIDE_WORK = 5.0
WIDE_SOLVING, WIDE_HUNT, WIDE_REPAIR = 0.06, 0.04, 0.15
"""The wide method's work to solve one instance, to search one map, and to get instances of one shape from a solver."""
WIDE_LARGEST_TARGET = 40_000
"""In machine words. A larger target is skipped, and one of over a fifth of this is not solved."""

WHOLE_CHECK_SECONDS, GIVEN_SHAPE_SECONDS = 25, 60
SHARE_FOR_ALL_SIZES = 0.5
"""The most of a check's time that all-sizes may take. The other methods share what it leaves."""
SHARES_OF_TIME = {"exhaustive": 4, "random": 3, "symbolic": 6, "wide": 9}
"""A method may also use what those before it left."""
SHARE_FOR_CONCLUDING = 0.2
GRACE_SECONDS = 1.0
"""How long past its time a worker is left alive."""
STUCK_SECONDS = 1.5
"""Code that has been on one small instance for this long when its time ends is taken not to return."""
