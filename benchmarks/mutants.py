"""The built-in rules and gadgets, changed mechanically in one place at a time."""

import ast
import copy
import importlib
import inspect
import linecache
import sys
from collections import Counter
from types import FunctionType
from typing import NamedTuple

from benchmarks.reporting import ROOT
from reductions import all_rules
from reductions.problems import allocation
from reductions.reduction import code_objects
from verify.checking.subjects.rules import judge
from verify.checking.subjects.rules.rule_subject import RuleSubject

NOT_THE_REDUCTION = ("entries", "__str__")
SWAPS = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq}
DIMENSIONS = {"elements", "variables", "population", "item_count", "agents", "goods"}
FIXED_NUMBERS = (4, 10, 30)


class Mutant(NamedTuple):
    module: str
    function: str
    kind: str
    name: str
    text: str


def is_a_size(node, names):
    """A length, a dimension, or arithmetic on one."""
    if isinstance(node, ast.BinOp):
        sides = (node.left, node.right)
        is_arithmetic = not any(isinstance(side, ast.List | ast.Tuple) for side in sides)
        return is_arithmetic and any(is_a_size(side, names) for side in sides)
    if isinstance(node, ast.Call):
        return ast.unparse(node.func) == "len"
    return isinstance(node, ast.Attribute | ast.Name) and getattr(node, "attr", getattr(node, "id", None)) in names


def sizes_in(function):
    """The largest expressions that are sizes. A name for one is changed where it is set, and in arithmetic."""
    names = DIMENSIONS - {
        argument.arg for argument in function.args.args if ast.unparse(argument) != f"{argument.arg}: int"
    }
    names -= {node.id for node in ast.walk(function) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    local = set()
    for node in ast.walk(function):
        if isinstance(node, ast.Assign):
            pairs = zip(*(getattr(side, "elts", [side]) for side in (node.targets[0], node.value)))
            local |= {
                name.id for name, value in pairs if isinstance(name, ast.Name) and is_a_size(value, names | local)
            }
    found = [n for n in ast.walk(function) if is_a_size(n, names | local if isinstance(n, ast.BinOp) else names)]
    return set(found) - {inner for node in found for inner in ast.walk(node) if inner is not node}


def changes(node, is_size):
    if isinstance(node, ast.Constant) and type(node.value) is int:
        yield "constant", ast.Constant(node.value + 1)
    if isinstance(node, ast.Compare):
        for index, operator in enumerate(node.ops):
            if type(operator) in SWAPS:
                operators = [*node.ops[:index], SWAPS[type(operator)](), *node.ops[index + 1 :]]
                yield "comparison", ast.Compare(node.left, operators, node.comparators)
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub | ast.BitOr):
        yield "dropped term", node.left
    if isinstance(node, ast.BoolOp):
        yield from (("dropped term", value) for value in node.values)
    if is_size:
        yield from (("fixed size", ast.Constant(number)) for number in FIXED_NUMBERS)


def places(tree):
    """Each node in a function's body, with the outermost function that holds it. Gadgets' lemmas are left out."""
    members = [inner for node in tree.body for inner in (node.body if isinstance(node, ast.ClassDef) else [node])]
    functions = [f for f in members if isinstance(f, ast.FunctionDef) and f.name not in NOT_THE_REDUCTION]
    functions = [f for f in functions if not any(ast.unparse(d).startswith("states(") for d in f.decorator_list)]
    return [(node, function) for function in functions for line in function.body for node in ast.walk(line)]


def mutants_of(path):
    tree, seen = ast.parse(path.read_text("utf-8")), Counter()
    module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
    sizes = {function: sizes_in(function) for function in {function for _, function in places(tree)}}
    for index, (node, function) in enumerate(places(tree)):
        for kind, replacement in changes(node, node in sizes[function]):
            changed = copy.deepcopy(tree)
            old = places(changed)[index][0]

            class Replace(ast.NodeTransformer):
                def visit(self, found, old=old, replacement=replacement):
                    return replacement if found is old else self.generic_visit(found)

            name = f"{path.stem}.{function.name}: {ast.unparse(node)} → {ast.unparse(replacement)}"
            seen[name] += 1
            name += f" ({seen[name]})" * (seen[name] > 1)
            yield Mutant(module, function.name, kind, name, ast.unparse(Replace().visit(changed)))


def all_mutants():
    paths = [*sorted((ROOT / "reductions" / "rules").glob("*.py")), *sorted((ROOT / "gadgets").glob("*.py"))]
    return [mutant for path in paths for mutant in mutants_of(path) if rules_served(mutant)]


def _is_called(function, target):
    names = {name for code in code_objects(function.__code__) for name in code.co_names}
    called = [found for name in names if isinstance(found := function.__globals__.get(name), FunctionType)]
    return function is target or any(_is_called(other, target) for other in called)


def _function(mutant):
    module = importlib.import_module(mutant.module)
    owners = [module, *(cls for cls in vars(module).values() if getattr(cls, "__module__", None) == mutant.module)]
    return inspect.unwrap(next(vars(owner)[mutant.function] for owner in owners if mutant.function in vars(owner)))


def rules_served(mutant):
    target, names = _function(mutant), ("construct", "forward", "backward", mutant.function)

    def methods(rule):
        members = (getattr(type(rule), name, None) for name in names)
        return [inspect.unwrap(member) for member in members if isinstance(member, FunctionType)]

    return [rule for rule in all_rules() if any(_is_called(method, target) for method in methods(rule))]


def install(mutant):
    """Change this process for good, and return the rules that it affects as subjects, without their declarations.

    A mutant that is right but breaks a declaration must count as a survivor.
    """
    rules, file = rules_served(mutant), f"<mutant of {mutant.module}>"
    linecache.cache[file] = (len(mutant.text), None, mutant.text.splitlines(keepends=True), file)
    allocation.filled = FunctionType(allocation.filled.__code__, vars(sys.modules["gadgets.padding"]))
    function = _function(mutant)
    name = function.__code__.co_qualname
    function.__code__ = next(c for c in code_objects(compile(mutant.text, file, "exec")) if c.co_qualname == name)
    for rule in rules:
        rule.entries = copy.copy(rule).entries
        rule.size, rule.keeps, rule.labels = {}, {}, lambda _: {}
    _forget_lemmas()
    return [_with_code(RuleSubject(rule), function) for rule in rules]


def _forget_lemmas():
    """They too are declarations to the searches. The prover still gets them, and has to prove them."""
    judge.lemma_obligations = lambda *_: []


def _with_code(subject, function):
    """A user's own helper would be searched for its constants, too."""
    subject.code = [*subject.code, function]
    return subject
