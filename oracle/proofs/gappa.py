"""Scripts for Gappa."""
from __future__ import annotations

import subprocess
from typing import Any, Iterable

import sympy

from traces import Node, Unproved

Expr = Any  # of SymPy, which has no types

# Errors of u^2 are told from their bounds by a relative u, so the intervals need over 159 bits.
COMMAND = ["gappa", "-Eprecision=200", "-Eno-auto-dichotomy"]
# In seconds. Every script here takes under one.
PATIENCE = 120
ROUNDING = "@rnd = float<ieee_64,ne>;\n"
SIGNS = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/"}


def number(value: Expr) -> str:
    """Exactly, for a dyadic number."""
    value = sympy.Rational(value)
    exponent = value.q.bit_length() - 1
    return f"{value.p}b-{exponent}" if value.q == 1 << exponent else f"({value.p} / {value.q})"


def text(value: Expr) -> str:
    """Of a polynomial, or of a sum of absolute values of some."""
    if value.is_Rational:
        return f"({number(value)})"
    if value.is_Symbol:
        return str(value)
    if isinstance(value, sympy.Abs):
        return f"|{text(value.args[0])}|"
    if value.is_Pow:
        product = " * ".join([text(value.base)] * abs(int(value.exp)))
        return f"({product})" if value.exp > 0 else f"(1 / ({product}))"
    return "(" + (" + " if value.is_Add else " * ").join(map(text, value.args)) + ")"


def formula(node: Node, rounded: bool, prefix: str = "") -> str:
    """Of a trace, as doubles compute it or with no rounding. The prefix goes before each input."""
    if node.operation == "input":
        return prefix + node.name
    if node.operation == "constant":
        return f"({number(node.constant)})"
    if node.operation not in SIGNS:
        raise Unproved(f"'{node.operation}' is no plain arithmetic")
    left, right = (formula(operand, rounded, prefix) for operand in node.operands)
    return f"{'rnd' if rounded else ''}({left} {SIGNS[node.operation]} {right})"


def script(ranges: Iterable[tuple[Expr, Expr, Expr]], goal: str) -> str:
    given = [f"{name} in [{number(low)}, {number(high)}]" for name, low, high in ranges]
    premise = " /\\\n  ".join(given) + " ->\n  " if given else ""
    return ROUNDING + "{ " + premise + goal + " }\n"


def holds(source: str) -> bool:
    run = subprocess.run(COMMAND, input=source, text=True, capture_output=True, timeout=PATIENCE)
    refused = "not satisfied" in run.stderr or "no contradiction" in run.stderr
    if run.returncode != 0 and not refused:
        raise RuntimeError(f"Gappa failed: {run.stderr}")
    return run.returncode == 0
