"""Runs each lemma on the traces: as it stands, and then with its allowances too tight."""
from __future__ import annotations

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path
from typing import Callable, Optional

import gappa
from lemmas import algebra, arithmetic, border, roots, trigonometry
from model import Proof
from traces import Unproved, read_traces

LEMMAS: dict[str, Callable[[Proof], None]] = {
    lemma.__name__: lemma
    for module in (arithmetic, roots, trigonometry, border, algebra)
    for lemma in module.LEMMAS
}
# The allowances are divided by each in turn, until the lemma is refused. The last takes the
# loosest, the margin of the radii, below one rounding.
TIGHTENINGS = (4, 64, 2**14)


def objection(name: str, path: str, tightness: int, keep: Optional[Path]) -> Optional[str]:
    proof = Proof(read_traces(path), tightness)
    try:
        LEMMAS[name](proof)
    except Unproved as reason:
        return str(reason)
    except KeyError as name_of_input:
        return f"the code uses {name_of_input}, which the lemma does not know"
    for number, script in enumerate(proof.scripts, 1):
        if keep:
            (keep / f"{name}-{number}.g").write_text(script)
        if not gappa.holds(script):
            return f"Gappa refuses script {number}"
    return None


def verdict(name: str, options: argparse.Namespace) -> str:
    reason = objection(name, options.traces, 1, options.keep)
    if reason:
        return f"FAILED  {name}: {reason}"
    if options.quick:
        return f"proved  {name}"
    for tightness in TIGHTENINGS:
        if objection(name, options.traces, tightness, None):
            return f"proved  {name}, and refused {tightness} times as tight"
    return f"FAILED  {name}: it also passes with a bound that is too tight"


def is_failure(line: str) -> bool:
    return line.startswith("FAILED")


def main() -> int:
    parser = argparse.ArgumentParser(prog="oracle/proofs/run")
    parser.add_argument("--traces", help=argparse.SUPPRESS)
    parser.add_argument("part", nargs="?", default="",
                        help="only lemmas whose names or files hold this")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write Gappa's scripts there")
    parser.add_argument("--quick", action="store_true",
                        help="try no bound that is too tight, and stop at the first failure")
    options = parser.parse_args()
    names = [name for name, lemma in LEMMAS.items() if options.part in f"{lemma.__module__} {name}"]
    if not names:
        parser.error(f"no lemma is named like '{options.part}'")
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
    if options.quick:
        failures = (line for line in map(verdict, names, repeat(options)) if is_failure(line))
        first = next(failures, None)
        print(first or f"proved all {len(names)}")
        return bool(first)
    with ProcessPoolExecutor() as pool:
        verdicts = list(pool.map(verdict, names, repeat(options)))
    print("\n".join(verdicts))
    return any(map(is_failure, verdicts))


if __name__ == "__main__":
    sys.exit(main())
