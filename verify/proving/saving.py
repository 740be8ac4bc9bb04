"""Writing a proof for all sizes as SMT-LIB files, one for each step, so that another solver can confirm it."""

from __future__ import annotations

import re
from pathlib import Path

from reductions.formats.text import make_folder, write_text
from verify.runtime import Deadline
from verify.symbolic.logic import text_of
from verify.symbolic.proofs import Proof, query_of
from verify.symbolic.proofs.ground import one_line
from verify.symbolic.statement import ProvedStatement


def _logic(step: Proof, query: str) -> str:
    """The standard's linear logics have no `div`, not even by a constant."""
    return "QF_NRA" if step.is_over_reals else "QF_UFNIA" if re.search(r"\((div|mod|abs) ", query) else "QF_UFLIA"


def save_queries(proved: ProvedStatement, folder: str) -> None:
    make_folder(folder)
    title, seen = proved.statement.scripts.title, set[Proof]()
    proofs = zip(proved.statement.obligations, proved.trimmed(Deadline()).proofs)
    steps = [(obligation, step) for (_, obligation), proof in proofs for step in proof.steps(seen)]
    for number, (obligation, step) in enumerate(steps):
        stem, query = re.sub(r"[^\w=,-]+", "_", f"{title[:120]}_all-sizes_{number}"), query_of(step, is_explained=True)
        remarks = [f"{title}: {obligation.text}", f"this step shows: {text_of(step.claim)}"]
        remarks.append("unsat: it holds for all sizes")
        header = "".join(f"; {one_line(remark)}\n" for remark in remarks)
        header += f"(set-logic {_logic(step, query)})\n(set-info :status unsat)\n"
        write_text(Path(folder, f"{stem}.smt2"), f"{header}{query}\n(check-sat)\n")
