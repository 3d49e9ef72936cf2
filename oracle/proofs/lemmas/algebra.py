"""Identities of the traces with no rounding, in exact polynomial arithmetic."""
from __future__ import annotations

from math import comb

import sympy

from gappa import Expr
from model import Proof, exactly
from traces import Node


def triangle(variables: list[Expr]) -> dict[str, Expr]:
    """The inputs of the sextic. Its sides are the given ones once they are scaled."""
    x0, y0, scale, dx, dy, ex, ey, a, b, c, s = variables
    return {"a": a, "b": b, "scale": 1 / scale, "c.middle": c, "s.middle": s,
            "x0": x0, "x1": x0 + scale * dx, "x2": x0 + scale * ex,
            "y0": y0, "y1": y0 + scale * dy, "y2": y0 + scale * ey}


NAMES = "x0 y0 scale dx dy ex ey a b c s"


def the_sextic_is_equation_6_3(proof: Proof) -> None:
    """With (cos, sin) = v / |v| for v = c d + s perp(d), S^2 P = -(a |v|)^6 xi. Each map phi of
    eq. 6.1 is multiplied by a |v| here, which clears its denominators."""
    field, *variables = sympy.field(NAMES, sympy.QQ)
    trace, inputs = proof.traces["sextic"], triangle(variables)
    dx, dy, ex, ey, a, b, c, s = (variable.numer for variable in variables[3:])
    known: dict[Node, Expr] = {}
    p = 0
    for k in range(7):
        coefficient = exactly(trace[f"p{k}.high"], inputs, known)
        proof.equal(coefficient.denom, 1)
        p += coefficient.numer * c ** (6 - k) * s**k
    vx, vy = c * dx - s * dy, c * dy + s * dx

    def phi(x: Expr, y: Expr) -> tuple[Expr, Expr]:
        return b * (vx * x + vy * y), a * (vx * y - vy * x)

    def squared(point: tuple[Expr, Expr]) -> Expr:
        return point[0] ** 2 + point[1] ** 2

    v, w = phi(dx, dy), phi(ex, ey)
    twice_area = v[0] * w[1] - v[1] * w[0]
    xi = (4 * b**2 * twice_area**2 * a**2 * (vx**2 + vy**2)
          - squared(v) * squared(w) * squared(phi(dx - ex, dy - ey)))
    proof.equal(p * (dx**2 + dy**2) ** 2, -xi)


def the_centre_is_equally_far_from_the_points(proof: Proof) -> None:
    """In the ellipse's own measure, for any direction. At a root of eq. 6.3 that distance is 1."""
    field, *variables = sympy.field(NAMES, sympy.QQ)
    trace, inputs = proof.traces["sextic"], triangle(variables)
    dx, dy, ex, ey, a, b, c, s = variables[3:]
    known: dict[Node, Expr] = {}
    cx, cy = (exactly(trace[name + ".middle"], inputs, known) for name in ("cx", "cy"))
    vx, vy = c * dx - s * dy, c * dy + s * dx

    def product(p: tuple[Expr, Expr], q: tuple[Expr, Expr]) -> Expr:
        along = (vx * p[0] + vy * p[1]) * (vx * q[0] + vy * q[1])
        across = (vx * p[1] - vy * p[0]) * (vx * q[1] - vy * q[0])
        return b**2 * along + a**2 * across

    for point in ((dx, dy), (ex, ey)):  # |point - centre|^2 = |centre|^2
        proof.equal(2 * product(point, (cx, cy)), product(point, point))


def sextic_inputs() -> tuple[dict[str, Expr], list[Expr], Expr, Expr]:
    ring, *p, x, t = sympy.ring("p0:7 x t", sympy.QQ)
    return {f"p{k}.high": p[k] for k in range(7)}, p, x, t


def horner_value(proof: Proof) -> None:
    inputs, p, x, _ = sextic_inputs()
    value = exactly(proof.traces["horner"]["value.high"], inputs | {"x": x})
    proof.equal(value, sum(p[k] * x**k for k in range(7)))


def the_first_bernstein_coefficients(proof: Proof) -> None:
    inputs, p, slope, t = sextic_inputs()
    b = [exactly(proof.traces["start"][f"b{k}.middle"], inputs | {"slope": slope})
         for k in range(7)]
    proof.equal(sum(b[k] * comb(6, k) * t**k * (1 - t) ** (6 - k) for k in range(7)),
                60 * sum(p[k] * (slope * t) ** k * (1 - t) ** (6 - k) for k in range(7)))


def the_shift(proof: Proof) -> None:
    _, p, origin, t = sextic_inputs()
    trace = proof.traces["sextic"]
    known = {trace[f"p{k}.high"]: p[k] for k in range(7)}
    known |= {trace[f"p{k}.low"]: 0 for k in range(7)}
    shifted = [exactly(trace[f"shifted{k}.high"], {"origin": origin}, known) for k in range(7)]
    proof.equal(sum(shifted[k] * t**k for k in range(7)),
                sum(p[k] * (t + origin) ** k for k in range(7)))


LEMMAS = [the_sextic_is_equation_6_3, the_centre_is_equally_far_from_the_points, horner_value,
          the_first_bernstein_coefficients, the_shift]
