"""Checks a covering solution, with no trust in the solver."""

from ctypes import addressof, byref, c_double, c_void_p, cast, sizeof
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _library as c
from ._arguments import address, doubles, real, seconds
from ._calls import call
from ._certificate import Certificate
from ._cover import Solution
from ._problem import PLACED
from ._questions import LeastCover, resized

VALUE_ROUNDING = 1e-13  # of the covered weight and the cost
GAP_ROUNDING = 1e-9
HOLDS, FAILS = range(2)


@dataclass(frozen=True)
class Verification:
    """What was proved. It is true unless rejected or undecided.

    `verdict` is optimal, bounded, feasible (no certificate), rejected or
    undecided. `value` is recomputed, and `bound` is proved; each is NaN
    where it is not. For a LeastCover the bound is its lower end.
    """

    verdict: str
    value: float = np.nan
    bound: float = np.nan
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.reason is None


def _placed(ellipses: Any) -> NDArray[np.void]:
    try:
        index, *columns = (doubles(f"ellipses' {name}", ellipses[name])
                           for name in ("index", "theta", "cx", "cy"))
    except (KeyError, IndexError) as error:
        raise ValueError("the ellipses need the fields index, cx, cy and "
                         f"theta ({error})") from None
    placed = np.empty(len(index), PLACED)
    sound = np.isin(index, range(c.MAX_SHAPES))
    placed["shape"] = np.where(sound, index, c.MAX_SHAPES)
    placed["theta"], placed["cx"], placed["cy"] = columns
    return placed


def _check_value(ellipses: Any, value: float, view: Any,
                 share: float | None = None) -> Verification:
    placed = _placed(ellipses)
    given = byref(view), address(placed), len(placed)
    error = c.native.ell_placement_error(*given)
    if error:
        return Verification("rejected", reason=error.decode())
    shapes = view.arrays[1][placed["shape"]]
    for name, axis in zip("ab", shapes.T):
        if not np.array_equal(ellipses[name], axis):
            return Verification("rejected", reason=f"an ellipse's {name} is "
                                "not that of its shape")
    coverage, states = c.Coverage(), np.empty(view.point_count, np.intc)
    if c.native.ell_verify_coverage(byref(coverage), address(states), *given):
        return Verification("undecided", reason="a point is too near a border")
    slack = VALUE_ROUNDING * (coverage.weight + coverage.cost)
    if not abs(value - coverage.value) <= slack:
        return Verification("rejected", coverage.value, reason=(
            f"the solution states the value {value}, but its "
            f"ellipses give {coverage.value}"))
    if share is not None and not c.native.ell_reaches_share(
            byref(view), address(states), share, 0):
        return Verification("rejected", coverage.value,
                            reason=f"it falls short of the share {share}")
    return Verification("feasible", coverage.value)


def _failure(result: Any, value: float) -> Verification:
    return Verification("rejected" if result.verdict == FAILS else "undecided",
                        value, reason=result.reason.decode())


def _check_least(answer: LeastCover, gap: float | None,
                 options: Any) -> Verification:
    is_fewest = answer.question == "fewest"
    given = answer.problem, answer.question
    view = resized(*given, answer.k, answer.scale).struct()
    counted = _check_value(answer.ellipses, answer.weight, view, answer.share)
    if not counted or answer.certificate is None:
        return counted
    optimal = answer.status == "optimal" and gap is None
    if not 0 <= answer.gap <= (0 if optimal else 1 if gap is None else gap):
        return Verification("rejected", counted.value,
                            reason=f"its ends leave a gap of {answer.gap:g}")
    bound = answer.k_bound if is_fewest else answer.scale_bound
    result = c.Optimality(HOLDS)
    if bound > 0:
        lesser = resized(*given, answer.k_bound - 1, answer.scale_bound)
        view = lesser.struct()
        extras = lesser.add_sites(c.ProofExtras(sizeof(c.ProofExtras)))
        c.native.ell_verify_shortfall(
            byref(result), byref(view), answer.share,
            byref(answer.certificate.struct()), byref(options), byref(extras))
    if result.verdict != HOLDS:
        return _failure(result, counted.value)
    return Verification("optimal" if optimal else "bounded", counted.value,
                        bound)


def _own_gap(solution: Solution) -> float:
    """The check may prove a lower bound. Between a negative value and a
    positive bound, that makes the gap larger without limit."""
    if solution.value < 0 <= solution.bound:
        return np.inf
    return solution.gap + GAP_ROUNDING


def _check_most(solution: Solution, gap: float | None,
                options: Any) -> Verification:
    view = solution.problem.struct()
    counted = _check_value(solution.ellipses, solution.value, view)
    if not counted or solution.certificate is None:
        return counted
    optimal = solution.status == "optimal" and gap is None
    allowed = 0 if optimal else _own_gap(solution) if gap is None else gap
    placed = _placed(solution.ellipses)
    result, bound = c.Optimality(), c_double()
    extras = c.ProofExtras(sizeof(c.ProofExtras), allowed,
                           bound=addressof(bound))
    solution.problem.add_sites(extras)
    c.native.ell_verify_optimality_with(
        byref(result), byref(view), address(placed), len(placed),
        byref(solution.certificate.struct()), byref(options), byref(extras))
    if result.verdict != HOLDS:
        return _failure(result, counted.value)
    return Verification("optimal" if optimal else "bounded", counted.value,
                        bound.value)


def verify(solution: Solution | LeastCover, *, gap: float | None = None,
           time_limit: float | None = None,
           threads: int | None = None) -> Verification:
    """Recounts the value exactly, and checks the certificate if there is one.

    An optimal solution must be proved so. Any other must be proved to be
    within its own gap, or within `gap` if that is given. To check another
    placement, use dataclasses.replace(solution, ellipses=..., value=...).
    """
    if not isinstance(solution, (Solution, LeastCover)):
        raise TypeError("verify takes what cover returns, not "
                        f"{type(solution).__name__}")
    if not isinstance(solution.certificate, (Certificate, type(None))):
        raise TypeError("the certificate must be one that cover made")
    allowed = None if gap is None else real("gap", gap, 0, np.inf)
    options = c.ProofOptions(seconds(time_limit),
                             report=cast(c.native.py_stop_proof, c_void_p))

    def check(stop: int) -> Verification:
        options.context = stop
        if solution.sites is not None and (solution.sites < 0).any():
            return Verification("rejected", reason="a centre is at no site")
        if isinstance(solution, LeastCover):
            return _check_least(solution, allowed, options)
        return _check_most(solution, allowed, options)

    return call(check, threads)
