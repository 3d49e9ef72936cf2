"""The weakenings of a C file, by rule, from Clang's syntax tree."""
import re
from collections import Counter
from dataclasses import dataclass

from clang import cindex

Kind = cindex.CursorKind
# The weakest case that was first missed by hand was u^2 for 16 u^2.
SHRINK = 16
# A constant of the geometry is also lowered by a few percent. A smaller one is an allowance, which
# has that much room.
NUDGE, LEAST_NUDGED = 0.96, 2**-10
# A file with code for one width of vector is read once for each.
ISA_FLAGS = ([], ["-DELL_KERNEL_avx2", "-mavx2", "-mfma"],
             ["-DELL_KERNEL_avx512", "-Itests/oracle/wide"])
FLOATING = re.compile(r"\b(double|lanes)\b")
# Sums of prices are sums of these. Other integers are places and counts.
SUMMED = re.compile(r"\b(double|lanes|int_lanes|int64_t|ell_gain)\b")
TEST = re.compile(r" [<>]=? |[!=]=|lanes_(less|at_most|negative)|\b(is|has|are)_|known|proved"
                  r"|usable|counted|accurate|differ|arb_")


@dataclass(frozen=True)
class Weakening:
    file: str
    name: str  # stays the same when other functions change
    start: int
    end: int
    replacement: str

    def applied_to(self, source: bytes) -> bytes:
        return source[:self.start] + self.replacement.encode() + source[self.end:]


def span(cursor):
    return cursor.extent.start.offset, cursor.extent.end.offset


class Finder:
    def __init__(self, file, source):
        self.file, self.source = file, source
        self.found, self.seen = [], Counter()
        self.function = ""
        self.known = set()  # from the instruction sets that have been read

    def text(self, start, end):
        return " ".join(self.source[start:end].decode().split())

    def add(self, rule, what, start, end, replacement):
        if (start, end, replacement) in self.known:
            return
        name = f"{self.function}: {rule} {what[:60].rstrip()}"
        self.seen[name] += 1
        name += f" #{self.seen[name]}" if self.seen[name] > 1 else ""
        self.found.append(Weakening(self.file, name, start, end, replacement))

    def shrink(self, start, end):
        literal = self.text(start, end)
        if re.fullmatch(r"[0-9.][0-9a-fxp.+-]*", literal) and literal.strip("0."):
            self.add("shrink", literal, start, end, f"({literal} / {SHRINK}.0)")
            value = float.fromhex(literal) if "x" in literal else float(literal)
            if LEAST_NUDGED < value < 1 / LEAST_NUDGED:
                self.add("nudge", literal, start, end, f"({literal} * {NUDGE})")

    def distribute(self, cursor, operands):
        """(x - y) z becomes x z - y z, whose error is no longer relative to the difference."""
        for bracket, factor in (operands, operands[::-1]):
            inner = list(bracket.get_children()) if bracket.kind == Kind.PAREN_EXPR else []
            if inner and self.symbol_of(inner[0]) == "-":
                terms = (f"({self.text(*span(term))}) * ({self.text(*span(factor))})"
                         for term in inner[0].get_children())
                self.add("distribute", self.text(*span(cursor)), *span(cursor),
                         f"({' - '.join(terms)})")

    def zero_arguments(self, call):
        for argument in call.get_arguments():
            text = self.text(*span(argument))
            zero = {"double": "0", "lanes": "lanes_all(0)"}.get(
                argument.type.spelling.removeprefix("const "))
            if zero and text not in ("", "zero", zero, self.text(*span(call))):
                self.add("zero", f"{text} in {call.spelling}", *span(argument), zero)

    def drop_either(self, rule, cursor, operands, symbol):
        for dropped, kept in (operands, operands[::-1]):
            if self.symbol_of(dropped) != symbol:  # a chain is taken apart lower down
                self.add(rule, self.text(*span(dropped)), *span(cursor), self.text(*span(kept)))

    def symbol_of(self, cursor):
        if cursor.kind not in (Kind.BINARY_OPERATOR, Kind.COMPOUND_ASSIGNMENT_OPERATOR):
            return ""
        left, right = cursor.get_children()
        return self.text(span(left)[1], span(right)[0])

    def weaken_operator(self, cursor):
        operands, symbol = list(cursor.get_children()), self.symbol_of(cursor)
        whole, right = self.text(*span(cursor)), self.text(*span(operands[1]))
        result = cursor.type.spelling
        if symbol == "*" and FLOATING.search(result):
            self.distribute(cursor, operands)
        if symbol == "+" and SUMMED.search(result) and "*" not in result:
            self.drop_either("drop", cursor, operands, symbol)
        elif symbol == "*" and right == "RADIUS_MARGIN":
            self.add("drop", right, *span(cursor), self.text(*span(operands[0])))
        elif symbol in ("&&", "||") or (symbol in "&|" and symbol and TEST.search(whole)
                                        and right != "1"):
            self.drop_either("remove", cursor, operands, symbol)
        elif symbol == "+=" and SUMMED.search(cursor.type.spelling):
            self.add("drop", whole, *span(cursor), "(void)0")
        elif symbol in ("&=", "|=") and TEST.search(whole):
            self.add("remove", whole, *span(cursor), "(void)0")

    def weaken_refusal(self, cursor):
        """A test that is one condition, and leads to a refusal."""
        condition, action, *_ = cursor.get_children()
        refuses = re.search(r"ell_proof_end|refuse|return (false|-1)", self.text(*span(action)))
        if refuses and self.symbol_of(condition) not in ("&&", "||"):
            self.add("remove", self.text(*span(condition)), *span(condition), "false")

    def visit(self, cursor, floating=False):
        if cursor.kind == Kind.CALL_EXPR and "assert" in cursor.spelling:
            return
        if cursor.kind == Kind.FLOATING_LITERAL or (floating and
                                                    cursor.kind == Kind.INTEGER_LITERAL):
            self.shrink(*span(cursor))
        elif cursor.kind in (Kind.BINARY_OPERATOR, Kind.COMPOUND_ASSIGNMENT_OPERATOR):
            self.weaken_operator(cursor)
        elif cursor.kind == Kind.CALL_EXPR:
            self.zero_arguments(cursor)
        elif cursor.kind == Kind.IF_STMT and not self.text(*span(cursor)).startswith("assert"):
            self.weaken_refusal(cursor)
        converts = cursor.kind == Kind.UNEXPOSED_EXPR and FLOATING.search(cursor.type.spelling)
        for child in cursor.get_children():
            self.visit(child, bool(converts))

    def visit_macros(self):
        for match in re.finditer(rb"^#define (\w+) (?:\(1 \+ )?([0-9.][0-9a-fxp.+-]*)\)?$",
                                 self.source, re.M):
            self.function = match[1].decode()
            self.shrink(*match.span(2))


def weakenings_of(file, flags):
    with open(file, "rb") as opened:
        finder = Finder(file, opened.read())
    finder.visit_macros()
    for isa in ISA_FLAGS if b"#if LANES" in finder.source else ISA_FLAGS[:1]:
        unit = cindex.Index.create().parse(file, ["-x", "c", *flags, *isa])
        errors = [d.spelling for d in unit.diagnostics if d.severity >= cindex.Diagnostic.Error]
        if errors:
            raise SystemExit(f"{file}: {errors[0]}")
        finder.known = {(w.start, w.end, w.replacement) for w in finder.found}
        for cursor in unit.cursor.get_children():
            if cursor.kind == Kind.FUNCTION_DECL and cursor.location.file.name == file:
                finder.function = cursor.spelling
                finder.visit(cursor)
    return finder.found
