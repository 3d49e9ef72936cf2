"""What tracing/trace.cpp prints: the operations of the trusted headers, as graphs."""
from __future__ import annotations

from dataclasses import dataclass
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


def comparison_of(mask: Node, *inputs: str) -> tuple[Node, ...]:
    """The two sides of the last comparison that a mask requires of exactly these inputs."""
    found = [part for part in mask.parts("and") if part.inputs() == set(inputs)]
    if not found:
        raise Unproved(f"nothing is required of {', '.join(inputs)}")
    return found[-1].expect("less")


def read_traces(path: str) -> dict[str, Trace]:
    traces: dict[str, Trace] = {}
    nodes: dict[str, Node] = {}
    outputs: Trace = {}
    with open(path) as lines:
        for first, second, *rest in map(str.split, lines):
            if first == "trace":
                outputs = traces[second] = {}
            elif first == "output":
                outputs[second] = nodes[rest[0]]
            elif second == "input":
                nodes[first] = Node(second, name=rest[0])
            elif second == "constant":
                nodes[first] = Node(second, constant=float.fromhex(rest[0]))
            else:
                nodes[first] = Node(second, tuple(nodes[line] for line in rest))
    return traces
