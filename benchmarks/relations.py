"""Garg and Sharma's table of which fairness notion implies which, for additive goods and equal entitlements.

With words as arguments, it tries only the statements whose names hold one, and publishes nothing.
"""

import json
import re
import sys
from concurrent.futures import ProcessPoolExecutor

from benchmarks.reporting import DATA, ROOT, publish, table, timed
from reductions.problems import PrivateMNW
from reductions.user_files import load_file
from verify import Claim
from verify.checking import ClaimSubject, Options, conclude, run_in_order

NOTIONS = load_file(ROOT / "examples" / "notions.py").module.NOTIONS
SECONDS, EFFORT_FOR_AN_IMPLICATION = 60, 0.2
HOLD_ADDITIVE = (None, "additive", "submod", "subadd", "superadd", "singleItem")
RESTRICTIONS = {
    ("twoAg", True): ("2 agents", lambda it: len(it.values) == 2),
    ("identical", True): ("equal agents", lambda it: all(row == it.values[0] for row in it.values)),
    ("valuation", "singleItem"): ("1 good", lambda it: it.sizes["goods"] == 1),
    ("marginal", "dblStrMono"): ("positive values", lambda it: all(v > 0 for row in it.values for v in row)),
    **dict.fromkeys(
        [("marginal", "binary"), ("marginal", "tribool")],
        ("0/1 values", lambda it: all(v <= 1 for row in it.values for v in row)),
    ),
}


def is_ours(entry, *formulas):
    setting, names = entry["under"], re.findall(r"\w+", " ".join(formulas))
    is_of_goods = not re.match("neg|nonpos|mixed|pm1", setting.get("marginal", ""))
    return is_of_goods and setting.get("valuation") in HOLD_ADDITIVE and set(names) <= set(NOTIONS)


def published():
    """Implications with their restrictions, and non-implications, for which the search gets no hint."""
    data = json.loads((DATA / "fairness" / "relations.json").read_text("utf-8"))
    implications = [
        (entry["from"], entry["to"], tuple(pair for pair in entry["under"].items() if pair in RESTRICTIONS))
        for entry in data["implications"]
        if is_ours(entry, entry["from"], entry["to"])
    ]
    others = [
        (entry["satisfies"], entry["butNot"], ())
        for entry in data["counterExamples"]
        if is_ours(entry, entry["satisfies"], entry["butNot"]) and entry["under"]["eqEnt"]
        if entry["under"]["valuation"] in ("additive", "singleItem")
    ]
    return list(dict.fromkeys(implications)), list(dict.fromkeys(others))


def name_of(statement):
    premise, consequence, setting = statement
    text = f"{premise} ⇒ {consequence}".replace("|", " or ").replace("+", " and ")
    return text + "".join(f", {RESTRICTIONS[pair][0]}" for pair in setting)


def claim_of(statement):
    premise, consequence = ([[NOTIONS[n] for n in way.split("+")] for way in side.split("|")] for side in statement[:2])

    def meets(ways, instance, owners):
        return any(all(notion(instance, owners) for notion in way) for way in ways)

    class Implication(Claim[PrivateMNW]):
        solutions = "feasible"
        hypotheses = {"no multiplicities": lambda it: it.multiplicities is None} | dict(
            map(RESTRICTIONS.get, statement[2])
        )

        def conclusion(self, instance, owners):
            return not meets(premise, instance, owners) or meets(consequence, instance, owners)

    return Implication()


def checked(statement, options):
    subject = ClaimSubject(claim_of(statement))
    result, seconds = timed(lambda: conclude(subject, options, run_in_order(subject, options), options.seconds / 5))
    failure = result.counterexample
    print(name_of(statement), result.verdict, f"{seconds:.0f} s", failure or result.reason or "", file=sys.stderr)
    size = failure and f"{len(failure.source.values)} agents, {failure.source.item_count} goods"
    return result.verdict, result.all_sizes, size, seconds


if __name__ == "__main__":
    wanted = sys.argv[1:] or [""]
    implications, others = ([s for s in found if any(word in name_of(s) for word in wanted)] for found in published())
    with ProcessPoolExecutor(2) as pool:
        hunts = list(pool.map(checked, others, [Options(time_limit=SECONDS)] * len(others)))
        tests = list(pool.map(checked, implications, [Options(effort=EFFORT_FOR_AN_IMPLICATION)] * len(implications)))
    verdicts = [verdict for verdict, *_ in tests]
    assert "refuted" not in verdicts
    rows = [
        [name_of(statement).replace("⇒", "⇏"), size if size and seconds <= SECONDS else "missed", f"{seconds:.0f}"]
        for statement, (_, _, size, seconds) in zip(others, hunts)
    ]
    summary = (
        f"Of {len(tests)} published implications, none is refuted: {verdicts.count('holds')} hold, "
        f"{sum(test[1] for test in tests)} of them for all sizes, and the verdict is undecided "
        f"for {verdicts.count('undecided')}. "
        f"A counterexample is found for {sum(row[1] != 'missed' for row in rows)} of {len(rows)} non-implications."
    )
    if not sys.argv[1:]:
        publish("relations", f"{summary}\n\n{table(['Published', 'Counterexample found', 'Seconds'], rows)}")
