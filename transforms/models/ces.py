"""Gekko's helpers for two-factor CES cost functions, and the demands that follow from them."""

from collections.abc import Mapping

from transforms.language.functions import Function
from transforms.language.tree import ONE, Expr, call


def _unit_cost(p1: Expr, p2: Expr, w1: Expr, w2: Expr, sigma: Expr) -> Expr:
    power = ONE - sigma
    return (w1 * p1**power + w2 * p2**power) ** (ONE / power)


def _relative_cost(p1: Expr, p2: Expr, share: Expr, sigma: Expr) -> Expr:
    """Prices and the result are relative to a base year, in which factor 1 had this cost share."""
    return _unit_cost(p1, p2, share, ONE - share, sigma)


def _relative_demand(y: Expr, own: Expr, other: Expr, share: Expr, sigma: Expr) -> Expr:
    return y * (_relative_cost(own, other, share, sigma) / own) ** sigma


def _weight(phi: Expr, sigma: Expr) -> Expr:
    return (ONE + call("exp", -phi / sigma)) ** -sigma


def _average_cost(p1: Expr, p2: Expr, kappa: Expr, phi: Expr, sigma: Expr) -> Expr:
    return _unit_cost(p1, p2, _weight(phi, sigma), _weight(-phi, sigma), sigma) / kappa


def _demand(y: Expr, own: Expr, other: Expr, kappa: Expr, phi: Expr, sigma: Expr) -> Expr:
    cost = _average_cost(own, other, ONE, phi, sigma)
    return _weight(phi, sigma) * y / kappa * (cost / own) ** sigma


CES_FUNCTIONS: Mapping[str, Function] = {
    "ces_uc": Function("eeee", _relative_cost),
    "ces_xl": Function("eeeee", _relative_demand),
    "ces_xr": Function("eeeee", lambda y, p1, p2, w, s: _relative_demand(y, p2, p1, ONE - w, s)),
    "ces_ac": Function("eeeee", _average_cost),
    "ces_costs": Function("eeeeee", lambda y, *rest: y * _average_cost(*rest)),
    "ces_factor1": Function("eeeeee", _demand),
    "ces_factor2": Function("eeeeee", lambda y, p1, p2, k, phi, s: _demand(y, p2, p1, k, -phi, s)),
}
