"""The options shared by every command that reads or writes a data file."""

import argparse
from dataclasses import fields

from raw.formats.dataset import ReadOptions
from transforms.periods import FREQUENCY_NAMES

_DECIMALS = {"point": ".", "comma": ","}
_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "blank": " "}
_FREQUENCIES = {name[0]: name for name in FREQUENCY_NAMES.values()}


def _add_choice(
    group: argparse._ArgumentGroup, flag: str, words: dict[str, str], summary: str
) -> None:
    """An option whose values may be given as a word or as themselves: `comma` or `,`."""
    group.add_argument(
        flag,
        type=lambda text: words.get(text.lower(), text.lower()),
        choices=list(words.values()),
        metavar="|".join(max(pair, key=len) for pair in words.items()),
        help=summary,
    )


def add_read_options(parser: argparse.ArgumentParser) -> None:
    """The options that settle what a file leaves open."""
    group = parser.add_argument_group("reading files (needed only when a message asks for one)")
    _add_choice(group, "--decimal", _DECIMALS, "the decimal mark")
    _add_choice(group, "--separator", _SEPARATORS, "what stands between the cells")
    _add_choice(group, "--frequency", _FREQUENCIES, "the series to take from a file with several")
    group.add_argument("--layout", choices=["down", "across"], help="the way the periods run")
    group.add_argument("--sheet", help="a workbook's sheet, by name or number")
    group.add_argument("--encoding", help="a code page other than UTF or 1252, such as cp850")


def read_options(args: argparse.Namespace) -> ReadOptions:
    """The options that `add_read_options` added."""
    return ReadOptions(
        **{option.name: getattr(args, option.name) for option in fields(ReadOptions)}
    )


def add_write_options(parser: argparse.ArgumentParser) -> None:
    """The options of `write_file`."""
    parser.add_argument(
        "--danish",
        action="store_true",
        help="write CSV for Danish Excel, with semicolons and decimal commas",
    )
