"""What to estimate, read from an equation such as `y = x1, x2[-1]` or from a `.est` file."""

from dataclasses import dataclass, replace

from transforms.errors import InputError
from transforms.language.parser import Parser
from transforms.language.tokens import END, RECIPE_COMMENTS, Tokens
from transforms.language.tree import Expr, Var, shift, substitute, variables, walk
from transforms.library import builtin_text
from transforms.periods import When

MAX_TERMS = 200
MAX_NODES = 200

_OPTIONS = {
    "estimate": "the equation",
    "instruments": "the instruments",
    "endogenous": "the endogenous terms",
}


@dataclass(frozen=True)
class Term:
    label: str
    """As the user wrote it."""
    expr: Expr


@dataclass(frozen=True)
class Specification:
    left: Term
    regressors: tuple[Term, ...] = ()
    instruments: tuple[Term, ...] = ()
    endogenous: tuple[Term, ...] = ()
    constant: bool = True
    first: When = None
    last: When = None
    name: str = ""
    warnings: tuple[str, ...] = ()

    @property
    def explained(self) -> Var | None:
        """The series that the equation determines: the first current one on its left side."""
        current = (s for s in variables(self.left.expr) if s.is_current and not s.is_calendar)
        return next(current, None)


class SpecificationReader:
    """Collects a specification from a file's statements, from options, or from both."""

    def __init__(self, per_year: int = 1) -> None:
        self.per_year = per_year
        self._draft = Specification(Term("", Expr()))
        self._defined: dict[str, Expr] = {}

    def result(self, name: str = "") -> Specification:
        if not self._draft.left.label:
            raise InputError(f"{name} has no equation. Write one as: estimate y = x1, x2[-1];")
        return replace(self._draft, name=name)

    def read_option(self, statement: str, text: str) -> None:
        """One statement's content, given apart from any file. An empty list clears the file's."""
        if statement != "estimate" and not text.strip():
            kept = () if statement == "instruments" else self._draft.instruments
            self._draft = replace(self._draft, instruments=kept, endogenous=())
            return
        parser = Parser(Tokens(text, _OPTIONS[statement]), per_year=self.per_year)
        self._statement(statement, parser)
        parser.accept(";")
        if parser.peek() != END:
            raise parser.unexpected("an operator, or a comma before the next term")

    def read_file(self, text: str, source: str) -> None:
        parser = Parser(Tokens(text, source, RECIPE_COMMENTS), per_year=self.per_year)
        words = "estimate", "instruments", "endogenous", "noconstant", "time", "series", "include"
        while parser.peek() != END:
            self._statement(parser.expect(*words), parser)
            parser.expect(";")

    def _statement(self, word: str, parser: Parser) -> None:
        draft = self._draft
        match word:
            case "estimate":
                draft = self._equation(parser)
            case "instruments":
                draft = replace(draft, instruments=self._terms(parser))
            case "endogenous":
                draft = replace(draft, endogenous=self._terms(parser))
            case "noconstant":
                draft = replace(draft, constant=False)
            case "time":
                draft = replace(draft, first=parser.period(), last=parser.period())
            case "series":
                name = parser.name()
                parser.expect("=")
                self._defined[name.lower()] = self._term(parser).expr
            case "include":
                self._include(parser)
                draft = self._draft
        self._draft = replace(draft, warnings=(*draft.warnings, *parser.warnings))
        parser.warnings.clear()

    def _include(self, parser: Parser) -> None:
        name = parser.name()
        try:
            text = builtin_text("specifications", name)
        except InputError as error:
            raise parser.error(str(error), parser.position - 1) from None
        self.read_file(text, name)

    def _equation(self, parser: Parser) -> Specification:
        if self._draft.left.label:
            raise parser.error("a specification holds one equation; give this one its own file.")
        left = self._term(parser)
        if not parser.accept("="):
            return replace(self._draft, left=left)
        regressors = self._terms(parser)
        parser.warnings += [
            f"{term.label} is one regressor with one coefficient. Commas separate regressors, "
            "and brackets mark a sum as meant."
            for term in regressors
            if _is_bare_sum(term.label)
        ]
        return replace(self._draft, left=left, regressors=regressors)

    def _terms(self, parser: Parser) -> tuple[Term, ...]:
        terms = [self._term(parser)]
        while parser.accept(","):
            if len(terms) == MAX_TERMS:
                raise parser.error(f"a list may have at most {MAX_TERMS} terms.")
            terms.append(self._term(parser))
        return tuple(terms)

    def _term(self, parser: Parser) -> Term:
        start = parser.position
        expr = parser.expression()
        if any(series.key in self._defined for series in variables(expr)):
            sizes = (sum(1 for _ in walk(self._definition(node))) for node in walk(expr))
            if sum(sizes) > MAX_NODES:
                raise parser.error(f"written out, this has more than {MAX_NODES} parts.", start)
            try:
                expr = substitute(expr, self._written_out)
            except ValueError as error:
                raise parser.error(f"{error}.", start) from None
        return Term(parser.tokens.between(start, parser.position), expr)

    def _definition(self, node: Expr) -> Expr:
        return self._defined.get(node.key, node) if isinstance(node, Var) else Expr()

    def _written_out(self, series: Var) -> Expr:
        if series.key not in self._defined:
            return series
        definition = self._defined[series.key]
        return definition if series.is_current else shift(definition, series.lag, series.years)


def _is_bare_sum(label: str) -> bool:
    """`y = a + b` is how other programs spell two regressors."""
    depth = 0
    for token in Tokens(label, label).items:
        depth += (token in ("(", "[")) - (token in (")", "]"))
        if token == "+" and depth == 0:
            return True
    return False
