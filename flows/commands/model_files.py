"""The files that the `model` commands read and write."""

import argparse
import logging
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from flows.commands.bank_options import workspace
from flows.pipeline.request import locate, path_or_name
from raw.formats.dataset import Dataset
from raw.formats.text import read_text
from raw.formats.write import write_file
from transforms.errors import InputError
from transforms.library import builtin_names, builtin_text
from transforms.models.frml import parse_model
from transforms.models.model import Model
from transforms.models.varlist import read_varlist
from transforms.recipes.method import FileCollector, Method

MAX_WARNINGS = 10

log = logging.getLogger("nrbank")


def _source(given: str, kind: str) -> Path | str:
    return path_or_name(locate(given, builtin_names(kind), kind))


def load_model(given: str) -> Model:
    """A file, or a built-in name."""
    source = _source(given, "models")
    if isinstance(source, Path):
        model = _described(parse_model(read_text(source), source.name), source.parent)
    else:
        model = parse_model(builtin_text("models", source), source)
    warn(model.warnings)
    return model


def _described(model: Model, folder: Path) -> Model:
    """As in Gekko, a model without a variable list takes the varlist.dat beside it."""
    path = folder / "varlist.dat"
    if not model.info and path.is_file():
        try:
            return replace(model, info=read_varlist(read_text(path)))
        except InputError as error:
            warn([str(error)])
    return model


def load_scenario(given: str) -> Method:
    """A file, or a built-in name."""
    collector = FileCollector(read_text)
    return Method((collector.add("scenarios", _source(given, "scenarios")),), collector.files)


def warn(remarks: Iterable[str]) -> None:
    distinct = list(dict.fromkeys(remarks))
    for remark in distinct[:MAX_WARNINGS]:
        log.warning("warning: %s", remark)
    if len(distinct) > MAX_WARNINGS:
        log.warning("warning: %d more are not shown.", len(distinct) - MAX_WARNINGS)


def refuse_overwriting(args: argparse.Namespace, outputs: Iterable[Path | None]) -> None:
    given = (args.bank, args.model, *getattr(args, "scenario", ()))
    inputs = [Path(name) for name in given if name and Path(name).exists()]
    records = [kept.folder.resolve() for kept in (workspace(args).store, workspace(args).landing)]
    for path in filter(None, outputs):
        if any(map(path.resolve().is_relative_to, records)):
            raise InputError(f"{path} is among the workspace's records. Write it elsewhere.")
        if path.exists() and any(map(path.samefile, inputs)):
            raise InputError(f"{path} is an input too. Write to another file.")


def write_bank(path: Path, bank: pd.DataFrame, source: Dataset, model: Model, danish: bool) -> None:
    """Write a bank made from `source`, with its labels and the model's."""
    info = {**model.info, **source.info}
    write_file(path, replace(source, bank=bank, info=info, released=None), danish=danish)
    log.info("Wrote %s series to %s.", f"{bank.shape[1]:,}", path)
