"""Terms as standard SMT-LIB. The text that z3 is given is the text that `--smt2` saves."""

from collections.abc import Iterable, Sequence

from reductions.limits import long_integers
from verify.symbolic.terms import Bool, Term, in_order


def name_of(term: Term | int | bool) -> str:
    if isinstance(term, Term):
        return term.args if term.op == "bool" else term.args[0] if term.op == "int" else f"t{term.id}"
    if isinstance(term, bool):
        return "true" if term else "false"
    return str(term) if term >= 0 else f"(- {-term})"


def _sum(parts: Iterable[tuple[Term, int]], constant: int = 0) -> str:
    addends = [name_of(atom) if factor == 1 else f"(* {name_of(factor)} {name_of(atom)})" for atom, factor in parts]
    addends += [name_of(constant)] if constant else []
    return addends[0] if len(addends) == 1 else f"(+ {' '.join(addends)})"


def _body(node: Term) -> str:
    match node.op:
        case "sum":
            return _sum(*node.args)
        case "le" | "eq":
            return f"({'<=' if node.op == 'le' else '='} {_sum(node.args[0])} {name_of(node.args[1])})"
        case "case":
            later = [f"(ite {name_of(condition)} {name_of(value)} " for value, condition in node.args[1:]]
            return "".join(later) + name_of(node.args[0][0]) + ")" * len(later)
        case "not":
            return f"(not {name_of(node.args)})"
    return f"({'*' if node.op == 'mul' else node.op} {' '.join(map(name_of, node.args))})"


def _declaration(node: Term) -> str:
    if node.op == "bool":
        return f"(declare-const {node.args} Bool)\n"
    ends = [(">=", node.low), ("<=", node.high)]
    limits = [f"(assert ({sign} {name_of(node)} {name_of(end)}))" for sign, end in ends if end is not None]
    return f"(declare-const {name_of(node)} Int){''.join(limits)}\n"


def assertion(conditions: Sequence[Bool], declared: dict[Term, None], opaque_products: bool = False) -> str:
    """Commands that assert the conditions. New variables are declared, and added to `declared`."""
    declarations, bindings = [], []
    with long_integers():
        for node in in_order(conditions):
            if node.op not in ("bool", "int") and not (opaque_products and node.op == "mul"):
                bindings.append(f"(let ((t{node.id} {_body(node)}))\n")
            elif node not in declared:
                declared[node] = None
                declarations.append(_declaration(node))
    claim = f"(and true true {' '.join(map(name_of, conditions))})"
    return f"{''.join(declarations)}(assert {''.join(bindings)}{claim}{')' * len(bindings)})\n"


def script(conditions: Sequence[Bool], comment: str, status: str) -> str:
    """A file that any SMT solver can run."""
    # The standard's QF_LIA has no `div` at all, not even by a constant.
    nonlinear = any(node.op in ("mul", "div") for node in in_order(conditions))
    header = "".join(f"; {line.encode('unicode_escape').decode()}\n" for line in comment.splitlines())
    logic = f"(set-logic {'QF_NIA' if nonlinear else 'QF_LIA'})\n(set-info :status {status})\n"
    return f"{header}{logic}{assertion(conditions, {})}(check-sat)\n"
