"""`nrbank report`: the HTML pages, written anew from the warehouse."""

import argparse

from flows.commands.bank_options import add_vintage_options, chosen_vintage, workspace
from flows.pipeline.reporting import rewrite_reports


def configure(parser: argparse.ArgumentParser) -> None:
    add_vintage_options(parser)


def run(args: argparse.Namespace) -> None:
    print(rewrite_reports(workspace(args), chosen_vintage(args)))
