"""Reads FRML model files."""

from transforms.language.functions import CALENDAR_FUNCTIONS, COMMON_FUNCTIONS, level_of
from transforms.language.parser import Dialect, Parser
from transforms.language.tokens import END, Tokens
from transforms.language.tree import var
from transforms.models.model import Equation, Model

GEKKO = Dialect({**COMMON_FUNCTIONS, **CALENDAR_FUNCTIONS}, fixed_periods=False)


def parse_model(text: str, name: str) -> Model:
    parser = Parser(Tokens(text, name, r"//[^\n]*"), GEKKO)
    equations = []
    while parser.peek() != END:
        parser.expect("frml")
        code = parser.name().upper().ljust(7, "_")
        function, target = "", parser.name()
        if parser.accept("("):
            function, target = target.lower(), parser.name()
            parser.expect(")")
        parser.expect("=")
        right = parser.expression()
        parser.expect("$", ";")
        core = level_of(function, var(target), right) or right
        equations.append(Equation(target, core, code[2:4].strip("_"), code[4] == "D"))
    return Model(name, tuple(equations))
