"""Which rules, built in or written as strangers write them, are proved for all sizes, with the default budget.

With `all-sizes` or `textbook` as an argument, it writes that table alone.
"""

import sys

from benchmarks.reporting import ROOT, publish, table, timed
from reductions import all_rules
from reductions.lemmas import lemmas_of
from reductions.user_files import rule_named
from verify import check

TEXTBOOK = ROOT / "tests" / "trials" / "textbook"


def row(name, rule):
    result, seconds = timed(lambda: check(rule, "all-sizes"))
    why_not = (result.why_not_all_sizes or "").partition(" (")[0].partition("; z3")[0]
    return [
        f"`{name}`",
        "yes" if result.all_sizes else f"no: {why_not}",
        len(lemmas_of(rule)) or "",
        f"{seconds:.1f}",
    ]


def report(rules):
    rows = sorted((row(*named) for named in rules.items()), key=lambda found: found[1] != "yes")
    summary = f"{sum(found[1] == 'yes' for found in rows)} of {len(rows)} rules are proved."
    return f"{summary}\n\n{table(['Rule', 'Proved', 'Lemmas', 'Seconds'], rows)}"


if __name__ == "__main__":
    tables = {
        "all-sizes": {rule.id: rule for rule in all_rules()},
        "textbook": {path.name: rule_named(str(path)) for path in sorted(TEXTBOOK.glob("*.py"))},
    }
    for name in sys.argv[1:] or tables:
        publish(name, report(tables[name]))
