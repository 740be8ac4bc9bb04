"""Python's operators, for both readers. `a + b` has `Operator.ADD`, and `a < b` has `Operator.LT`.

There is none for `!=`, `is not` and `not in`, which are read as `not (a == b)` and so on.
"""

from enum import StrEnum


class Operator(StrEnum):
    """Each is named as in the `operator` module, so `f"__{op}__"` is its special method, except for `is` and `in`."""

    ADD = "add"
    SUB = "sub"
    MUL = "mul"
    MATMUL = "matmul"
    TRUEDIV = "truediv"
    FLOORDIV = "floordiv"
    MOD = "mod"
    POW = "pow"
    LSHIFT = "lshift"
    RSHIFT = "rshift"
    AND = "and"
    OR = "or"
    XOR = "xor"
    LT = "lt"
    LE = "le"
    GT = "gt"
    GE = "ge"
    EQ = "eq"
    IS = "is"
    IN = "in"
    NEG = "neg"
    POS = "pos"
    INVERT = "invert"
    ABS = "abs"
