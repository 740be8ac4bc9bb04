"""The table in docs/audit.md."""

from benchmarks.reporting import ROOT, publish, table
from fairreduce.terminal.audit import coverage_summary
from verify.campaigns.auditing import audit_all, statements_named
from verify.checking import SWEEP_EFFORT, Options
from verify.workers.pools import workers

if __name__ == "__main__":
    with workers(2) as pool:
        results = audit_all(statements_named(None), Options(effort=SWEEP_EFFORT, is_sweep=True), pool, lambda *_: None)
    rows = [
        [f"`{r.id}`" + ", repaired" * (r.variant == "repaired"), r.statement, r.verdict, coverage_summary(r)]
        for r in results
    ]
    publish("audit", table(["PaperStatement", "Says", "Verdict", "Covered"], rows), ROOT / "docs" / "audit.md")
