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

VALUE_ROUNDING = 1e-13  # of the covered weight and the cost
GAP_ROUNDING = 1e-9
HOLDS, FAILS = range(2)


@dataclass(frozen=True)
class Verification:
    """What was proved. It is true unless rejected or undecided.

    `verdict` is optimal, bounded, feasible (no certificate), rejected or
    undecided. `value` is recomputed, and `bound` is proved; each is NaN
    where it is not.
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


def _check_value(solution: Solution, view: Any,
                 placed: NDArray[np.void]) -> Verification:
    given = byref(view), address(placed), len(placed)
    error = c.native.ell_placement_error(*given)
    if error:
        return Verification("rejected", reason=error.decode())
    shapes = view.arrays[1][placed["shape"]]
    for name, axis in zip("ab", shapes.T):
        if not np.array_equal(solution.ellipses[name], axis):
            return Verification("rejected", reason=f"an ellipse's {name} is "
                                "not that of its shape")
    coverage, states = c.Coverage(), np.empty(view.point_count, np.intc)
    if c.native.ell_verify_coverage(byref(coverage), address(states), *given):
        return Verification("undecided", reason="a point is too near a border")
    slack = VALUE_ROUNDING * (coverage.weight + coverage.cost)
    if not abs(solution.value - coverage.value) <= slack:
        return Verification("rejected", coverage.value, reason=(
            f"the solution states the value {solution.value}, but its "
            f"ellipses give {coverage.value}"))
    return Verification("feasible", coverage.value)


def _own_gap(solution: Solution) -> float:
    """The check may prove a lower bound. Between a negative value and a
    positive bound, that makes the gap larger without limit."""
    if solution.value < 0 <= solution.bound:
        return np.inf
    return solution.gap + GAP_ROUNDING


def verify(solution: Solution, *, gap: float | None = None,
           time_limit: float | None = None,
           threads: int | None = None) -> Verification:
    """Recounts the value exactly, and checks the certificate if there is one.

    An optimal solution must be proved so. Any other must be proved to be
    within its own gap, or within `gap` if that is given. To check another
    placement, use dataclasses.replace(solution, ellipses=..., value=...).
    """
    if not isinstance(solution, Solution):
        raise TypeError("verify takes what cover returns, not "
                        f"{type(solution).__name__}")
    proof = solution.certificate
    if not isinstance(proof, (Certificate, type(None))):
        raise TypeError("the certificate must be one that cover made")
    view, placed = solution.problem.struct(), _placed(solution.ellipses)
    optimal = solution.status == "optimal" and gap is None
    allowed = (0 if optimal else _own_gap(solution) if gap is None
               else real("gap", gap, 0, np.inf))
    options = c.ProofOptions(seconds(time_limit),
                             report=cast(c.native.py_stop_proof, c_void_p))

    def check(stop: int) -> Verification:
        counted = _check_value(solution, view, placed)
        if not counted or proof is None:
            return counted
        options.context = stop
        result, bound = c.Optimality(), c_double()
        extras = c.ProofExtras(sizeof(c.ProofExtras), allowed,
                               bound=addressof(bound))
        c.native.ell_verify_optimality_with(
            byref(result), byref(view), address(placed), len(placed),
            byref(proof.struct()), byref(options), byref(extras))
        if result.verdict == HOLDS:
            return Verification("optimal" if optimal else "bounded",
                                counted.value, bound.value)
        return Verification(
            "rejected" if result.verdict == FAILS else "undecided",
            counted.value, reason=result.reason.decode())

    return call(check, threads)
