"""An E3PNT solver by the dissertation's own recipe (Algorithm 4).

The coefficients of eq. 6.21 are fully expanded into monomials of the
instance's numbers, as a symbolic package would leave them, and numpy.roots
finds the roots. It reads problems and writes angles, so it works with

    ellcover certify --solver 'python3 numpy_solver.py' --family six --count 99
"""
import csv
import sys
from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

UNIT_TOLERANCE = 1e-6

# The powers of a, b, vx, vy, wx, wy and z = exp(i theta), and the coefficient.
Polynomial = dict[tuple[int, ...], complex]


def monomial(coefficient: complex = 1, **powers: int) -> Polynomial:
    names = ("a", "b", "vx", "vy", "wx", "wy", "z")
    return {tuple(powers.get(name, 0) for name in names): coefficient}


def add(*terms: Polynomial) -> Polynomial:
    total: Polynomial = defaultdict(complex)
    for term in terms:
        for powers, coefficient in term.items():
            total[powers] += coefficient
    return {powers: c for powers, c in total.items() if c != 0}


def times(first: Polynomial, *others: Polynomial) -> Polynomial:
    for other in others:
        first = add(*({tuple(i + j for i, j in zip(p, q)): c * d
                       for q, d in other.items()} for p, c in first.items()))
    return first


def expand_xi() -> Polynomial:
    """Eq. 6.3 with u at the origin, and eqs. 6.16 and 6.17 put in."""
    minus = monomial(-1)
    cos = add(monomial(0.5, z=1), monomial(0.5, z=-1))
    sin = add(monomial(-0.5j, z=1), monomial(0.5j, z=-1))
    v = monomial(vx=1), monomial(vy=1)
    w = monomial(wx=1), monomial(wy=1)
    v_less_w = add(v[0], times(minus, w[0])), add(v[1], times(minus, w[1]))
    product = minus
    for x, y in (v, w, v_less_w):
        along = times(monomial(a=-1, b=1), add(times(x, cos), times(y, sin)))
        across = add(times(y, cos), times(minus, x, sin))
        product = times(product,
                        add(times(along, along), times(across, across)))
    cross = add(times(v[0], w[1]), times(minus, v[1], w[0]))
    return add(product, times(monomial(4, a=-2, b=4), cross, cross))


def coefficients(problems: NDArray[np.float64]) -> NDArray[np.complex128]:
    """Those of f in eq. 6.21 for each problem, the highest power first."""
    a, b, ux, uy, vx, vy, wx, wy = problems.T
    values = a, b, vx - ux, vy - uy, wx - ux, wy - uy
    powers = [{k: value ** k for k in range(-6, 7)} for value in values]
    found = np.zeros((7, len(problems)), dtype=np.complex128)
    for exponents, coefficient in expand_xi().items():
        factors = [power[k] for power, k in zip(powers, exponents) if k != 0]
        found[3 - exponents[-1] // 2] += coefficient * np.prod(factors, axis=0)
    return found.T


def main() -> None:
    rows = list(csv.reader(sys.stdin))[1:]
    problems = np.array([row[1:] for row in rows], dtype=float).reshape(-1, 8)
    out = csv.writer(sys.stdout, lineterminator="\n")
    out.writerow(["id", "count", "theta"])
    np.seterr(all="ignore")
    for row, f in zip(rows, coefficients(problems)):
        try:
            roots = np.roots(f)
        except np.linalg.LinAlgError:  # the coefficients have overflowed
            out.writerow([row[0], "undecided", ""])
            continue
        on_circle = roots[abs(abs(roots) - 1) <= UNIT_TOLERANCE]
        angles = np.angle(on_circle) / 2 % np.pi  # eq. 6.22
        for theta in angles.tolist() or [""]:
            out.writerow([row[0], len(angles), theta])


if __name__ == "__main__":
    main()
