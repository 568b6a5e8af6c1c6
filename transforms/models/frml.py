"""Reads FRML model files: Gekko's and PCIM's, and ModelFlow's dialect with its angle brackets."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from transforms.errors import InputError, listing
from transforms.language.algebra import isolate
from transforms.language.functions import (
    CALENDAR_FUNCTIONS,
    COMMON_FUNCTIONS,
    MODELFLOW_FUNCTIONS,
    level_of,
)
from transforms.language.parser import Dialect, Parser
from transforms.language.tokens import END, Tokens, check_length
from transforms.language.tree import Expr, Num, Var, var, variables
from transforms.models.ces import CES_FUNCTIONS
from transforms.models.model import Equation, Model
from transforms.models.sections import split_sections
from transforms.models.tags import tagged_equation
from transforms.models.varlist import read_varlist

GEKKO = Dialect({**COMMON_FUNCTIONS, **CALENDAR_FUNCTIONS, **CES_FUNCTIONS}, fixed_periods=False)
MODELFLOW = Dialect(
    {**MODELFLOW_FUNCTIONS, **CALENDAR_FUNCTIONS},
    python_powers=True,
    fixed_periods=False,
    always_calls=(*GEKKO.always_calls, "abs", "sqrt", "logit", "tanh", "normcdf", "float"),
)

_FRML = re.compile(r"(?i)\bfrml\b(\s*+\w*+\s*+<)?")
_CODE = re.compile(r"_.(?P<factor>J_|JD|JR|__)(?P<dummy>[D_]).[Z_].*")
_KINDS = {"T": "table", "Y": "reverse", "P": "predict"}
_ENDS = ("$", ";")


def parse_model(text: str, name: str = "the model") -> Model:
    """The model in a FRML text. `name` is what messages call it."""
    check_length(text, name)
    sections = split_sections(text, name)
    starts = list(_FRML.finditer(sections.equations))
    tagged = any(start[1] for start in starts)
    parser = Parser(Tokens(sections.equations, name), MODELFLOW if tagged else GEKKO)
    equations = tuple(_read_statements(parser, _lines(starts)))
    if not equations:
        raise InputError(f"{name} has no equations. Each is written: FRML _I y = c + i;")
    unrun = [
        f"{name}: the Gekko commands under {title.upper()} are not run. Put them in a scenario."
        for title, body in sections.others.items()
        if title != "varlist" and body.strip()
    ]
    model = Model(
        name,
        equations,
        read_varlist(sections.others.get("varlist", "")),
        (*parser.warnings, *unrun, *_shared_terms(equations, name)),
        "ModelFlow" if tagged else "Gekko",
        sections.per_year,
    )
    _refuse_double_definitions(model)
    _refuse_leads(model, parser)
    stale = _tables_read_too_early(model)
    return replace(model, warnings=(*model.warnings, *stale)) if stale else model


def _lines(starts: list[re.Match[str]]) -> Iterator[int]:
    """The line of each FRML. Asking the tokens would mean locating every one of them."""
    line, position = 1, 0
    for start in starts:
        line += start.string.count("\n", position, start.start())
        position = start.start()
        yield line


def _read_statements(parser: Parser, lines: Iterator[int]) -> Iterator[Equation]:
    _read_constants(parser)
    marks: list[str] = []
    while parser.peek() != END:
        if parser.accept(*_ENDS):
            continue
        word = parser.accept("frml", "val", "after", "after2")
        if word == "frml":
            line = next(lines, 0)
            tagged = parser.dialect is MODELFLOW
            yield _read_tagged(parser, line) if tagged else _read_coded(parser, line, bool(marks))
        elif word == "val":
            _read_constant(parser)
        elif not word:
            raise parser.unexpected("FRML")
        elif word in marks:
            raise parser.error(f"{word.upper()} may stand only once.", parser.position - 1)
        else:
            marks.append(word)
        if not parser.accept(*_ENDS):
            raise parser.unexpected("an operator, or the closing '$' or ';'")


def _read_constants(parser: Parser) -> None:
    """A VAL holds in the whole file, also above the line where it stands."""
    items = parser.items
    if not re.search(r"(?i)val\s", parser.tokens.text):
        return
    for position, token in enumerate(items):
        if token.lower() == "val" and items[position - 1] in (*_ENDS, END):
            parser.position = position + 1
            key, value = _read_constant(parser)
            if parser.scalars.setdefault(key, value) != value:
                raise parser.error(f"the constant {key} is given two values.", position)
    parser.position = 0


def _read_constant(parser: Parser) -> tuple[str, Expr]:
    parser.accept("%")
    key = parser.name().lower()
    parser.expect("=")
    return key, Num(parser.number())


def _read_coded(parser: Parser, line: int, after: bool) -> Equation:
    start = parser.position
    code = parser.name().upper()
    if parser.peek() in ("=", "("):
        raise parser.error("an equation needs a code before its left side: FRML _I y = ...", start)
    terms = _CODE.fullmatch(code.ljust(7, "_") if code[0] == "_" else "_" * 7)
    if terms is None:
        raise parser.error(
            f"{code} is not an equation code. Positions 3-4 take J_, JD, JR or __, "
            "position 5 takes D or _, and position 7 takes Z or _.",
            start,
        )
    function, name = "", parser.name()
    if parser.accept("("):
        function, name = name.lower(), parser.name()
        parser.expect(")")
    parser.expect("=")
    right = parser.expression()
    core = level_of(function, var(name), right) if function else right
    if core is None:
        raise parser.error("the left side may be a name, or its log, dlog, dif or pch.", start + 1)
    factor, kind = terms["factor"].strip("_"), _KINDS.get(code[0], "main")
    if kind != "main" and code == name.upper():
        parser.warnings.append(
            f"{parser.tokens.source}, line {line}: {name} is not solved with the model, since its "
            f"code starts with {code[0]}. If it should be, write: FRML _I {name} = ..."
        )
    return Equation(name, core, factor, terms["dummy"] == "D", kind, line, after)


def _read_tagged(parser: Parser, line: int) -> Equation:
    tags = set()
    if parser.peek() not in ("<", "<>"):
        parser.name()
    if parser.accept("<", "<>") == "<":
        while not parser.accept(">"):
            if parser.peek() in (*_ENDS, END):
                raise parser.unexpected("'>'")
            tags.add(parser.take().upper())
    start = parser.position
    left = parser.expression(comparisons=False)
    parser.expect("=")
    right = parser.expression()
    unknown = next((series for series in variables(left) if series.is_current), None)
    if unknown is None or unknown.is_calendar:
        raise parser.error("the left side must hold a series in the current period.", start)
    if tags & {"IMPLICIT", "ENDO"} or unknown.key.endswith("___res"):
        raise parser.error("implicit equations are not supported; solve it for its series.", start)
    if not isinstance(left, Var):
        try:
            right = isolate(left, right, unknown)
        except ValueError as error:
            raise parser.error(f"cannot solve for {unknown.name}: {error}.", start) from None
    return tagged_equation(unknown.name, right, tags, line)


def _shared_terms(equations: tuple[Equation, ...], name: str) -> list[str]:
    """`_GJD x` and `_GJ_ Dx` both generate JDx, and `_G__D u` may meet a variable called Du."""
    generated = [term for equation in equations for term in equation.generated]
    counts = Counter([*map(str.lower, generated), *(equation.key for equation in equations)])
    shared = dict.fromkeys(term for term in generated if counts[term.lower()] > 1)
    remark = f"{name}: a code generates {listing(shared)}, which another equation defines too."
    return [remark] if shared else []


def _tables_read_too_early(model: Model) -> list[str]:
    tables = {equation.key for equation in model.of_kind("table")}
    return [
        f"{model.where(equation)}: {equation.name} reads the bank's figure for {series.name}, "
        "since that is a table variable (its code starts with T), computed after the solution."
        for equation in (model.of_kind("main") if tables else ())
        for series in dict.fromkeys(model.reads[equation.key])
        if series.key in tables and series.is_current
    ]


def _refuse_double_definitions(model: Model) -> None:
    generators = {term.lower(): e for e in model.equations for term in e.generated}
    for equation in model.equations:
        last = model.by_key[equation.key]
        if last is not equation:
            raise InputError(
                f"{model.where(last)}: {last.name} is already on the left side in line "
                f"{equation.line}. A variable can have only one equation."
            )
        if equation.kind == "reverse" and equation.key in generators:
            raise InputError(
                f"{model.where(equation)}: {equation.name} is generated by the code of "
                f"{generators[equation.key].name}, so it cannot have a Y equation too."
            )


def _refuse_leads(model: Model, parser: Parser) -> None:
    for reads in model.reads.values():
        for series in reads:
            if series.lag < 0:
                raise parser.error(
                    f"{series.name}[{-series.lag:+d}] is a lead. Models are solved one period "
                    "at a time, so an equation cannot read the future. Replace it by an "
                    "exogenous series, or by an equation for the expectation.",
                    series.token,
                )
