"""Runs each lemma on the traces as it stands, and then a control that must be refused.

A lemma with a bound is given too tight an allowance, and Gappa itself must refuse it. An identity
has no allowance, so it is given a trace in which one result is wrong.
"""
from __future__ import annotations

import argparse
import json
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path
from typing import Callable, Optional

import gappa
from lemmas import algebra, arithmetic, border, border_joints, joints, roots, trigonometry
from model import Proof
from traces import Node, Trace, Unproved, digest_of, node_of, read_traces

LEMMAS: dict[str, Callable[[Proof], None]] = {
    lemma.__name__: lemma
    for module in (joints, border_joints, arithmetic, roots, trigonometry, border, algebra)
    for lemma in module.LEMMAS
}
# The allowances are divided by each in turn, until the lemma is refused. The last takes the
# loosest, the margin of the radii, below one rounding.
TIGHTENINGS = (4, 64, 2**14)
# The five steps towards a root make a graph that is thousands deep.
sys.setrecursionlimit(10000)


class WatchedTrace(Trace):
    """Notes which results a lemma reads."""

    def __init__(self, trace: Trace) -> None:
        super().__init__(trace)
        self.read: list[str] = []

    def __getitem__(self, name: str) -> Node:
        self.read.append(name)
        return super().__getitem__(name)


class WatchedTraces(dict[str, Trace]):
    """Notes which traces a lemma reads."""

    def __init__(self, traces: dict[str, Trace]) -> None:
        super().__init__(traces)
        self.read: set[str] = set()

    def __getitem__(self, title: str) -> Trace:
        self.read.add(title)
        return super().__getitem__(title)


def flaw_of_form(name: str, proof: Proof) -> Optional[str]:
    """Runs the lemma, which leaves its scripts in the proof."""
    try:
        LEMMAS[name](proof)
    except Unproved as reason:
        return str(reason)
    except KeyError as name_of_input:
        return f"the code uses {name_of_input}, which the lemma does not know"
    return None


def refused_script(proof: Proof) -> Optional[str]:
    refused = (script for script in dict.fromkeys(proof.scripts) if not gappa.holds(script))
    return next((f"Gappa refuses script {proof.scripts.index(s) + 1}" for s in refused), None)


def control_of_bound(name: str, traces: dict[str, Trace]) -> Optional[str]:
    for tightness in TIGHTENINGS:
        proof = Proof(traces, tightness)
        if not flaw_of_form(name, proof) and refused_script(proof):
            return f"refused by Gappa {tightness} times as tight"
    return None


def control_of_identity(name: str, traces: dict[str, WatchedTrace]) -> Optional[str]:
    for title, trace in reversed(traces.items()):
        for result in dict.fromkeys(trace.read):
            wrong = node_of("multiply", trace[result], node_of("constant", constant=3.0))
            if flaw_of_form(name, Proof({**traces, title: trace | {result: wrong}}, 1)):
                return f"refused with a wrong {title} {result}"
    return None


def verdict(name: str, options: argparse.Namespace) -> str:
    traces = {title: WatchedTrace(trace) for title, trace in read_traces(options.traces).items()}
    proof = Proof(dict(traces), 1)
    reason = flaw_of_form(name, proof) or refused_script(proof)
    for number, script in enumerate(proof.scripts if options.keep else [], 1):
        (options.keep / f"{name}-{number}.g").write_text(script)
    if reason:
        return f"FAILED  {name}: {reason}"
    control = (control_of_bound(name, dict(traces)) if proof.scripts
               else control_of_identity(name, traces))
    if not control:
        return f"FAILED  {name}: its control passes too"
    return f"proved  {name}, and {control}"


def first_flaw(names: list[str], options: argparse.Namespace) -> Optional[str]:
    """The memory has, for each lemma that was proved, the digests of the traces that it read."""
    traces = read_traces(options.traces)
    digests = {title: digest_of(trace) for title, trace in traces.items()}
    remembers = options.memory and options.memory.exists()
    memory = json.loads(options.memory.read_text()) if remembers else {}
    for name in names:
        if name in memory and memory[name].items() <= digests.items():
            continue
        watched = WatchedTraces(traces)
        proof = Proof(watched, 1)
        reason = flaw_of_form(name, proof) or refused_script(proof)
        if reason:
            return f"FAILED  {name}: {reason}"
        memory[name] = {title: digests[title] for title in watched.read}
    if options.memory and not remembers:
        options.memory.write_text(json.dumps(memory))
    return None


def main() -> int:
    parser = argparse.ArgumentParser(prog="oracle/proofs/run")
    parser.add_argument("--traces", help=argparse.SUPPRESS)
    parser.add_argument("part", nargs="?", default="",
                        help="only lemmas whose names or files hold this")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write Gappa's scripts there")
    parser.add_argument("--quick", action="store_true",
                        help="try no control, and stop at the first failure")
    parser.add_argument("--memory", type=Path, metavar="FILE",
                        help="with --quick: the first run writes it, and later ones skip each "
                        "lemma whose traces have not changed")
    options = parser.parse_args()
    names = [name for name, lemma in LEMMAS.items() if options.part in f"{lemma.__module__} {name}"]
    if not names:
        parser.error(f"no lemma is named like '{options.part}'")
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
    if options.quick:
        first = first_flaw(names, options)
        print(first or f"proved all {len(names)}")
        return bool(first)
    with ProcessPoolExecutor() as pool:
        verdicts = list(pool.map(verdict, names, repeat(options)))
    print("\n".join(verdicts))
    return any(line.startswith("FAILED") for line in verdicts)


if __name__ == "__main__":
    sys.exit(main())
