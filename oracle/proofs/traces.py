"""What the programs of tracing/ print: the operations of the trusted headers, as graphs."""
from __future__ import annotations

import hashlib
from dataclasses import dataclass
from functools import lru_cache
from typing import Iterator


class Unproved(Exception):
    """The code no longer has the form or the bound that a lemma needs."""


@dataclass(frozen=True, eq=False)
class Node:
    operation: str
    operands: tuple[Node, ...] = ()
    name: str = ""
    constant: float = 0.0

    def below(self) -> set[Node]:
        """Itself, and all that it is computed from."""
        seen, waiting = {self}, [self]
        while waiting:
            fresh = set(waiting.pop().operands) - seen
            seen |= fresh
            waiting += fresh
        return seen

    def inputs(self) -> set[str]:
        return {node.name for node in self.below() if node.operation == "input"}

    def parts(self, joint: str) -> Iterator[Node]:
        """The operands of a chain of "and", or of "or"."""
        if self.operation != joint:
            yield self
            return
        for operand in self.operands:
            yield from operand.parts(joint)

    def expect(self, operation: str) -> tuple[Node, ...]:
        if self.operation != operation:
            raise Unproved(f"found '{self.operation}' where '{operation}' should be")
        return self.operands


Trace = dict[str, Node]


@lru_cache(None)
def _unique(operation: str, operands: tuple[Node, ...], name: str, constant: float) -> Node:
    return Node(operation, operands, name, constant)


def node_of(operation: str, *operands: Node, name: str = "", constant: float = 0.0) -> Node:
    """The same operation on the same operands is the same node."""
    return _unique(operation, operands, name, constant)


@lru_cache(None)
def lane_of(vector: Node, lane: int) -> Node:
    """Every operation but "pair" treats its lanes alike."""
    if vector.operation == "pair":
        return vector.operands[lane]
    if not vector.operands:
        return vector
    return node_of(vector.operation, *(lane_of(operand, lane) for operand in vector.operands))


def comparison_of(mask: Node, *inputs: str, may_be_equal: bool = False) -> tuple[Node, ...]:
    """The two sides of the last comparison that a mask requires of exactly these inputs."""
    found = [part for part in mask.parts("and") if part.inputs() == set(inputs)]
    if not found:
        raise Unproved(f"nothing is required of {', '.join(inputs)}")
    is_weak = may_be_equal and found[-1].operation == "at_most"
    return found[-1].expect("at_most" if is_weak else "less")


@lru_cache(None)
def _digest(node: Node) -> str:
    parts = node.operation, node.name, node.constant.hex(), *map(_digest, node.operands)
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def digest_of(trace: Trace) -> str:
    """The same for two traces only if they compute the same results in the same way."""
    results = [(name, _digest(node)) for name, node in trace.items()]
    return hashlib.sha256(repr(results).encode()).hexdigest()


def read_traces(path: str) -> dict[str, Trace]:
    traces: dict[str, Trace] = {}
    nodes = {"-1": node_of("constant")}
    outputs: Trace = {}
    with open(path) as lines:
        for first, second, *rest in map(str.split, lines):
            if first == "trace":
                outputs = traces[second] = {}
            elif first == "output":
                outputs[second] = nodes[rest[0]]
            elif second == "input":
                nodes[first] = node_of(second, name=rest[0])
            elif second == "constant":
                nodes[first] = node_of(second, constant=float.fromhex(rest[0]))
            elif second == "lane":
                nodes[first] = lane_of(nodes[rest[0]], int(nodes[rest[1]].constant))
            else:
                nodes[first] = node_of(second, *(nodes[line] for line in rest))
    return traces
