"""Lists of series, with Gekko's wildcards, ranges, set operators and affixes."""

from fnmatch import fnmatchcase

from transforms.language.tokens import END
from transforms.language.tree import Expr, Neg, Var, var
from transforms.recipes.context import Context


def read_list(context: Context) -> tuple[Expr, ...]:
    """The right side of a LIST statement."""
    parser = context.parser
    items = read_items(context)
    while parser.peek() in ("&", "+", "-", "*"):
        parser.accept("&")
        operator = parser.expect("+", "-", "*")
        other = read_items(context)
        if operator == "+":
            items = list(dict.fromkeys(items + other))
        else:
            members = set(other)
            items = [item for item in items if (item in members) == (operator == "*")]
    while affix := parser.accept("prefix", "suffix", "strip"):
        parser.expect("=")
        text = parser.string() or parser.name()
        items = [_renamed(item, affix, text) for item in items]
    return tuple(items)


def read_items(context: Context) -> list[Expr]:
    """Names, `-names`, lists and `[patterns]`, between commas."""
    parser = context.parser
    items: list[Expr] = []
    while True:
        negated = parser.accept("-")
        found: list[Expr]
        if parser.peek() == "#":
            found = list(parser.list_items())
        elif parser.peek() == "[":
            found = _matching(context)
        else:
            found = [] if parser.accept("null") else [var(parser.string() or parser.name())]
        items += [Neg(item) for item in found] if negated else found
        if not parser.accept(","):
            return items


def read_names(context: Context) -> list[str]:
    """As `read_items`, where a minus would mean nothing."""
    start = context.parser.position
    items = read_items(context)
    names = [item.name for item in items if isinstance(item, Var)]
    if len(names) < len(items):
        raise context.parser.error("a name with a minus cannot stand here.", start)
    return names


def _matching(context: Context) -> list[Expr]:
    parser = context.parser
    start = parser.position
    parser.expect("[")
    pattern = ""
    while parser.peek() not in ("]", ";", END):
        pattern += parser.take().lower()
    parser.expect("]")
    first, is_range, last = pattern.partition("..")
    keys = [
        key
        for key in sorted(context.known)
        if "~" not in key and (first <= key <= last if is_range else fnmatchcase(key, pattern))
    ]
    if not keys:
        raise parser.error(f"no series matches [{pattern}].", start)
    return [var(context.known[key]) for key in keys]


def _renamed(item: Expr, affix: str, text: str) -> Expr:
    if isinstance(item, Neg):
        return Neg(_renamed(item.arg, affix, text))
    assert isinstance(item, Var)
    if affix == "strip":
        start = item.key.find(text.lower())
        return item if start < 0 else var(item.name[:start] + item.name[start + len(text) :])
    return var(text + item.name if affix == "prefix" else item.name + text)
