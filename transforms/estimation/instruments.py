"""Which regressors are instrumented and by what, and the tests of that choice."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from transforms.bank import Values
from transforms.errors import InputError, listing
from transforms.estimation.diagnostics import Diagnostic, added_terms
from transforms.estimation.least_squares import independent, projection
from transforms.estimation.sample import Sample, is_deterministic
from transforms.estimation.specification import Term
from transforms.language.tree import moving_series


@dataclass(frozen=True)
class Instruments:
    endogenous: tuple[Term, ...]
    exogenous: tuple[Term, ...]
    """The other regressors, which are their own instruments."""
    outside: tuple[Term, ...]
    redundant: tuple[Term, ...]

    @property
    def terms(self) -> tuple[Term, ...]:
        return self.exogenous + self.outside


def choose_instruments(sample: Sample) -> Instruments | None:
    """None where no regressor needs an instrument."""
    spec = sample.specification
    endogenous = _stated(sample) if spec.endogenous else _implied(sample)
    exogenous = tuple(term for term in spec.regressors if term not in endogenous)
    listed = tuple(term for term in spec.instruments if not _among(term, exogenous, sample))
    if not endogenous:
        if listed:
            raise InputError(
                "No regressor would be instrumented: each is a lag, a dummy, a trend or one of the "
                "instruments. Name the endogenous ones with --endogenous, or give no instruments."
            )
        return None
    kept = independent(sample.matrix(exogenous + listed))
    outside = tuple(term for n, term in enumerate(listed, len(exogenous)) if n in kept)
    redundant = tuple(term for n, term in enumerate(listed, len(exogenous)) if n not in kept)
    chosen = Instruments(endogenous, exogenous, outside, redundant)
    _refuse_unidentified(chosen, sample)
    return chosen


def _among(term: Term, others: tuple[Term, ...], sample: Sample) -> bool:
    """By the figures, since `dlog(x)` and `dif(log(x))` are one term."""
    column = sample.column(term)
    return any(np.allclose(column, sample.column(other), 1e-11, 0) for other in others)


def _stated(sample: Sample) -> tuple[Term, ...]:
    spec = sample.specification
    for term in spec.endogenous:
        if not _among(term, spec.regressors, sample):
            raise InputError(
                f"{term.label} is named as endogenous, but is not one of the regressors "
                f"({_labels(spec.regressors)})."
            )
        if _among(term, spec.instruments, sample):
            raise InputError(f"{term.label} cannot be both endogenous and an instrument.")
    return tuple(term for term in spec.regressors if _among(term, spec.endogenous, sample))


def _implied(sample: Sample) -> tuple[Term, ...]:
    spec, per_year = sample.specification, sample.scope.per_year

    def is_predetermined(term: Term) -> bool:
        return _among(term, spec.instruments, sample) or all(
            series.periods_back(per_year) > 0 or is_deterministic(series, sample)
            for series in moving_series(term.expr)
        )

    return tuple(t for t in spec.regressors if spec.instruments and not is_predetermined(t))


def _refuse_unidentified(chosen: Instruments, sample: Sample) -> None:
    if len(chosen.terms) >= len(sample.periods):
        raise InputError(
            f"Not enough observations: {len(sample.periods)} for "
            f"{len(chosen.terms) + len(chosen.redundant)} instruments, the exogenous regressors "
            "included. Lengthen the sample or drop instruments."
        )
    if len(chosen.outside) < len(chosen.endogenous):
        idle = f" Adding nothing to the others: {_labels(chosen.redundant)}."
        raise InputError(
            f"Too few instruments: {len(chosen.endogenous)} endogenous "
            f"({_labels(chosen.endogenous)}), but {len(chosen.outside)} from outside the equation"
            f" ({_labels(chosen.outside) or 'none'}).{idle if chosen.redundant else ''}\n"
            "Add instruments, or list the exogenous regressors among them."
        )
    regressors = sample.matrix(chosen.exogenous + chosen.endogenous)
    fitted = projection(regressors, sample.matrix(chosen.terms))
    vanishes = np.linalg.norm(fitted, axis=0) < 1e-10 * np.linalg.norm(regressors, axis=0)
    if vanishes.any() or len(independent(fitted)) < fitted.shape[1]:
        raise InputError(
            f"The instruments ({_labels(chosen.outside)}) do not identify "
            f"{_labels(chosen.endogenous)}: the first stage's fitted values are collinear with "
            "the other regressors. Choose other instruments."
        )


def instrument_tests(chosen: Instruments, sample: Sample, u: Values) -> list[Diagnostic]:
    z, own = sample.matrix(chosen.terms), sample.matrix(chosen.exogenous)
    outside, endogenous = sample.matrix(chosen.outside), sample.matrix(chosen.endogenous)
    tests = [
        added_terms(f"First-stage F, {term.label}", sample.column(term), own, outside)
        for term in chosen.endogenous
    ]
    if len(chosen.endogenous) > 1:
        tests.append(_cragg_donald(endogenous, own, z))
    spare = len(chosen.outside) - len(chosen.endogenous)
    sargan = len(u) * float(u @ projection(u, z) / (u @ u))
    tests.append(
        Diagnostic("Sargan", sargan, (spare,))
        if spare
        else Diagnostic("Sargan", note="exactly identified")
    )
    return [*tests, _hausman(u, np.column_stack([own, endogenous]), projection(endogenous, z))]


def _cragg_donald(endogenous: Values, own: Values, z: Values) -> Diagnostic:
    """Each first stage can be strong, and the regressors still not be told apart."""
    rest = endogenous - projection(endogenous, own)
    rest /= np.linalg.norm(rest, axis=0)
    explained = projection(rest, z)
    share = float(linalg.svdvals(projection(linalg.orth(rest), explained)).min()) ** 2
    if share > 1 - 1e-12:
        return Diagnostic("Cragg-Donald", note="the first stage fits exactly")
    df = (len(z) - z.shape[1]) / (z.shape[1] - own.shape[1])
    return Diagnostic("Cragg-Donald", df * share / (1 - share))


def _hausman(u: Values, x: Values, fitted: Values) -> Diagnostic:
    test = added_terms("Hausman", u, x, fitted)
    if test.note:
        return test
    tested, df = test.df
    return Diagnostic(test.name, test.statistic * tested * len(u) / df, (tested,))


def _labels(terms: tuple[Term, ...]) -> str:
    return listing(term.label for term in terms)
