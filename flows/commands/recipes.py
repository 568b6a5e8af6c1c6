"""`nrbank recipes`: the built-in files, to read or to copy."""

import argparse

from raw.sources.config import builtin_sources
from transforms.errors import InputError, did_you_mean, listing
from transforms.figures import format_table
from transforms.library import SUFFIXES, builtin_names, builtin_text

# How a file that is only there to be included says so.
PART = "Part of other recipes: "


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "name", nargs="?", metavar="NAME", help="print this one, as jun14_sector or jun14.frm"
    )


def _files() -> dict[str, tuple[str, str]]:
    """Each file's kind and text, by file name."""
    library = {
        name + suffix: (kind, builtin_text(kind, name))
        for kind, suffix in SUFFIXES.items()
        for name in builtin_names(kind)
    }
    return library | {f"{name}.toml": ("sources", text) for name, text in builtin_sources().items()}


def run(args: argparse.Namespace) -> None:
    files = _files()
    if args.name is None:
        rows = [
            (kind, name, text.partition("\n")[0].lstrip("/# "))
            for name, (kind, text) in files.items()
        ]
        rows.sort(key=lambda row: row[2].startswith(PART))
        rows = [
            ("parts", name, what.removeprefix(PART))
            if what.startswith(PART)
            else (kind, name, what)
            for kind, name, what in rows
        ]
        print(format_table(("Kind", "File", "What it is"), rows))
        return
    found = [name for name in files if args.name.lower() in (name, name.rpartition(".")[0])]
    found = [name for name in found if files[name][0] == "recipes"] or found
    if not found:
        raise InputError(f"No built-in file is called {args.name}.{did_you_mean(args.name, files)}")
    if len(found) > 1:
        raise InputError(f"{args.name} could be {listing(found)}. Name one of these.")
    print(files[found[0]][1], end="")
