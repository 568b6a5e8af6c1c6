"""Exact derivatives, and solving an equation for one of its variables."""

from transforms.language.tree import (
    ONE,
    WHOLE_SERIES_FUNCTIONS,
    ZERO,
    At,
    Bin,
    Call,
    Expr,
    Neg,
    Num,
    Var,
    call,
    substitute,
    variables,
    walk,
)


def _plus(a: Expr, b: Expr) -> Expr:
    return b if a == ZERO else a if b == ZERO else a + b


def _minus(a: Expr, b: Expr) -> Expr:
    return a if b == ZERO else -b if a == ZERO else a - b


def _times(a: Expr, b: Expr) -> Expr:
    return ZERO if ZERO in (a, b) else b if a == ONE else a if b == ONE else a * b


def _over(a: Expr, b: Expr) -> Expr:
    return a if a == ZERO or b == ONE else a / b


def derivative(expr: Expr, unknown: Var) -> Expr:
    """With respect to one series at one lag. At a kink it is that of the branch in force."""
    match expr:
        case Var():
            return ONE if expr == unknown else ZERO
        case Neg(arg):
            return _minus(ZERO, derivative(arg, unknown))
        case Bin(op, a, b):
            return _of_operator(op, a, b, derivative(a, unknown), derivative(b, unknown))
        case Call(function, args):
            return _of_function(function, args, [derivative(arg, unknown) for arg in args])
    return ZERO


def _of_operator(op: str, a: Expr, b: Expr, da: Expr, db: Expr) -> Expr:
    match op:
        case "+":
            return _plus(da, db)
        case "-":
            return _minus(da, db)
        case "*":
            return _plus(_times(da, b), _times(a, db))
        case "/":
            return _over(_minus(da, _times(a / b, db)), b)
        case "%":
            return _minus(da, _times((a - Bin("%", a, b)) / b, db))
        case "**":
            lowered = Num(b.value - 1) if isinstance(b, Num) else b - ONE
            return _plus(_times(b * a**lowered, da), _times(a**b * call("log", a), db))
    return ZERO


def _of_function(function: str, args: tuple[Expr, ...], slopes: list[Expr]) -> Expr:
    if all(slope == ZERO for slope in slopes):
        return ZERO
    match function:
        case "log":
            return slopes[0] / args[0]
        case "exp":
            return _times(call("exp", args[0]), slopes[0])
        case "abs":
            return call("recode", Bin("<", args[0], ZERO), -slopes[0], slopes[0])
        case "min" | "max":
            return call("recode", Bin("<=" if function == "min" else ">=", *args), *slopes)
        case "recode":
            return call("recode", args[0], *slopes[1:])
    raise ValueError(f"{function} has no derivative")


def isolate(left: Expr, right: Expr, unknown: Var) -> Expr:
    """What `unknown` must be for `left = right` to hold. An even root is taken positive.

    Operations are undone from the outside in; what remains must be linear in the unknown, or a
    ratio of linear terms. Raises ValueError with the reason otherwise.
    """

    def holds(expr: Expr) -> bool:
        return unknown in variables(expr)

    if not holds(left) and not holds(right):
        raise ValueError(f"{unknown.name} does not occur in the equation in the current period")
    for node in walk(left - right):
        spans_periods = isinstance(node, At) or (
            isinstance(node, Call) and node.function in WHOLE_SERIES_FUNCTIONS
        )
        if spans_periods and holds(node):
            raise ValueError(f"{unknown.name} occurs in a fixed period or a chain")
    if holds(left) and holds(right):
        return _linear_root(left - right, unknown)
    side, value = (left, right) if holds(left) else (right, left)
    while side != unknown:
        match side:
            case Bin("/", a, b) if holds(a) and holds(b):
                return _linear_root(a - value * b, unknown)
            case Bin(_, a, b) if holds(a) and holds(b):
                return _linear_root(side - value, unknown)
            case Bin(op, a, b) if op in ("+", "-", "*", "/", "**"):
                side, value = (a, _left(op, value, b)) if holds(a) else (b, _right(op, value, a))
            case Neg(arg):
                side, value = arg, -value
            case Call("log" | "exp" as function, (arg,)):
                side, value = arg, call("exp" if function == "log" else "log", value)
            case _:
                raise ValueError(f"{unknown.name} is inside an operation that cannot be undone")
    return value


def _left(op: str, value: Expr, right: Expr) -> Expr:
    if op == "**":
        return value ** (ONE / right)
    return Bin({"+": "-", "-": "+", "*": "/", "/": "*"}[op], value, right)


def _right(op: str, value: Expr, left: Expr) -> Expr:
    if op == "**":
        return call("log", value) / call("log", left)
    return Bin(op, left, value) if op in "-/" else _left(op, value, left)


def _linear_root(expr: Expr, unknown: Var) -> Expr:
    slope = derivative(expr, unknown)
    jumps = any(
        isinstance(node, Bin)
        and node.op not in ("+", "-", "*", "/", "**")
        and unknown in variables(node)
        for node in walk(expr)
    )
    if jumps or slope == ZERO or unknown in variables(slope):
        raise ValueError(f"{unknown.name} occurs more than once, and not linearly")
    return -substitute(expr, lambda series: ZERO if series == unknown else series) / slope
