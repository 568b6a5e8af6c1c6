"""A position in a list of tokens, with the small readers that every grammar here needs."""

import re

import pandas as pd

from transforms.errors import InputError, did_you_mean
from transforms.language.tokens import END, Tokens, is_name, is_number, is_string
from transforms.periods import match_period

_PLACEHOLDER = re.compile(r"\{%?(\w+)\}")
_ONE_BANK = " There is only one bank here, so write x for Gekko's @x and bank:x."


def fill_in(text: str, strings: dict[str, str]) -> str:
    """The text with each known `{name}` replaced by that string."""
    return _PLACEHOLDER.sub(lambda found: strings.get(found[1].lower(), found[0]), text)


class Cursor:
    def __init__(self, tokens: Tokens, per_year: int = 1) -> None:
        self.tokens = tokens
        self.items = tokens.items
        self.position = 0
        self.per_year = per_year
        self.strings: dict[str, str] = {}

    def peek(self, ahead: int = 0) -> str:
        return self.items[self.position + ahead]

    def take(self) -> str:
        token = self.items[self.position]
        self.position += token != END
        return token

    def accept(self, *words: str) -> str:
        """Take the next token if it is one of these, in any case; else give the empty string."""
        word = self.items[self.position].lower()
        if word in words:
            self.position += 1
            return word
        return ""

    def expect(self, *words: str) -> str:
        word = self.accept(*words)
        if not word:
            raise self.unexpected(" or ".join(f"'{word}'" for word in words))
        return word

    def error(self, message: str, position: int | None = None) -> InputError:
        return self.tokens.error(self.position if position is None else position, message)

    def unexpected(self, wanted: str) -> InputError:
        found = f"'{self.peek()[:40]}'" if self.peek() else "the end of the text"
        hint = _ONE_BANK * (self.peek() in ("@", ":"))
        return self.error(f"expected {wanted}, but found {found}.{hint}")

    def name(self) -> str:
        if not is_name(self.peek()):
            raise self.unexpected("a name")
        name = self.take()
        if "{" in name:
            name = fill_in(name, self.strings)
            if unknown := _PLACEHOLDER.search(name):
                hint = did_you_mean(unknown[1], self.strings)
                raise self.error(f"no string is called {unknown[1]}.{hint}", self.position - 1)
        return name

    def string(self) -> str:
        """The next token's text if it is quoted; else the empty string."""
        return fill_in(self.take()[1:-1], self.strings) if is_string(self.peek()) else ""

    def sentence(self) -> str:
        """Quoted text, which may go on in further quotes."""
        pieces = []
        while is_string(self.peek()):
            pieces.append(self.string())
        if not pieces:
            raise self.unexpected("a text in quotes")
        return " ".join(pieces)

    def number(self) -> float:
        sign = -1.0 if self.accept("-", "+") == "-" else 1.0
        if not is_number(self.peek()):
            raise self.unexpected("a number")
        return sign * float(self.take())

    def period(self) -> pd.Period:
        text = self.peek()
        short = re.match(r"\d{1,3}(?!\d)", text)
        if short and int(short[0]) < 200:
            text = f"{1900 + int(short[0])}{text[short.end() :]}"
        subperiod = self.peek(1) == ":"
        if subperiod:
            text += {1: "a", 4: "q", 12: "m"}[self.per_year] + self.peek(2)
        period = match_period(text)
        if period is None:
            raise self.unexpected("a period such as 2020 or 2020q1")
        self.position += 3 if subperiod else 1
        return period
