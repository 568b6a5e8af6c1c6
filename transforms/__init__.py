"""Pure computation: the formula language, recipes, chain-linking, models and estimation."""

__version__ = "0.1.0"
