"""The recipes, editions, models, scenarios and tables that ship in `builtin/`."""

import re
from importlib.resources import files

from transforms.errors import InputError, did_you_mean, listing

SUFFIXES = {
    "editions": ".txt",
    "recipes": ".gcm",
    "models": ".frm",
    "scenarios": ".gcm",
    "specifications": ".est",
    "tables": ".csv",
}

# Built-in models share equations through this comment, which Gekko would pass over.
_INCLUDE = re.compile(r"^// include (parts/\w+\.frm)$", re.MULTILINE)
_ROOT = files("transforms") / "builtin"


def builtin_names(kind: str) -> list[str]:
    folder, suffix = _ROOT / kind, SUFFIXES[kind]
    names = (entry.name for entry in folder.iterdir()) if folder.is_dir() else ()
    return sorted(name.removesuffix(suffix) for name in names if name.endswith(suffix))


def builtin_text(kind: str, name: str) -> str:
    """The file's text. A model comes whole, with the parts that it shares written in."""
    names = builtin_names(kind)
    if name not in names:
        raise InputError(
            f"{name} is not one of the built-in {kind} ({listing(names, 20)})."
            + did_you_mean(name, names)
        )
    return _assembled(kind, name + SUFFIXES[kind])


def _assembled(kind: str, path: str) -> str:
    text = (_ROOT / kind).joinpath(*path.split("/")).read_text(encoding="utf-8")
    return _INCLUDE.sub(lambda found: _assembled(kind, found[1]), text)


def edition_recipes(edition: str) -> list[str]:
    """An edition is a list of recipes, one name a line."""
    lines = builtin_text("editions", edition).splitlines()
    return [name for line in lines if (name := line.partition("//")[0].strip())]
