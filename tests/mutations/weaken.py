"""Tries each weakening of rules.py on a copy of the tree, one copy to a core."""
import argparse
import os
import queue
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from glob import glob
from itertools import repeat
from pathlib import Path

from rules import weakenings_of

# The trusted files, with the tests of the oracle that should notice a fault in them. Quick tests
# come first.
E3PNT_TESTS = ("@(lanes|bounded|stages)/*", "@(check/*|oracles/@(certified|the_check)*)")
EXACT_TESTS = ("@(real_roots|stages)/*", "oracles/@(arb|certified)*")
COVER_TESTS = ("@(forms|judge|shares|cells|border|groups)/*", "verify/!(every*)", "claims/*")
TRUSTED = {
    "solver/ieee/lanes.h": E3PNT_TESTS,
    "solver/ieee/length.h": COVER_TESTS,
    "oracle/bounded.h": E3PNT_TESTS,
    "oracle/e3pnt/check*.[ch]": E3PNT_TESTS,
    "oracle/e3pnt/*_across.h": E3PNT_TESTS,
    "oracle/e3pnt/prove_kernel.c": E3PNT_TESTS,
    "oracle/e3pnt/certified.c": E3PNT_TESTS,
    "oracle/e3pnt/short_balls.c": E3PNT_TESTS,
    "oracle/e3pnt/positive_roots.c": E3PNT_TESTS,
    "oracle/e3pnt/exact.c": EXACT_TESTS,
    "oracle/e3pnt/integer_sextic.c": EXACT_TESTS,
    "oracle/e3pnt/isolation.c": EXACT_TESTS,
    "oracle/e3pnt/narrowing.c": EXACT_TESTS,
    "oracle/cover/checker/*.[ch]": COVER_TESTS,
    "oracle/cover/geometry/*.[ch]": COVER_TESTS,
    "oracle/cover/judge.c": COVER_TESTS,
    "oracle/cover/optimality.c": COVER_TESTS,
    "oracle/cover/shares.c": COVER_TESTS,
    "oracle/cover/value/*.[ch]": COVER_TESTS,
}
# The proofs take the first as given, and tests hold the others to the traced code.
UNTRACED = ("lanes.h", "_across.h", "check_kernel.c", "prove_kernel.c")
FLAGS = ["-std=c17", "-D_XOPEN_SOURCE=700", "-fopenmp", "-Ioracle", "-Ioracle/include", "-Isolver",
         "-Isolver/include"]
BUILD_OPTIONS = ["-GNinja", "-DCMAKE_BUILD_TYPE=Weakened", "-DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=gold"]
# Building takes longer than testing. So the tests of E3PNT run without optimisation. Those of
# covering need some, and get the portable kernels alone. Each build is a folder and its options.
UNOPTIMISED = ("unoptimised", "-DCMAKE_C_FLAGS=-O0")
PORTABLE = ("portable", "-DCMAKE_C_FLAGS=-O1", "-DELLCOVER_X86_KERNELS=OFF")
BUILDS = {E3PNT_TESTS: UNOPTIMISED, EXACT_TESTS: UNOPTIMISED, COVER_TESTS: PORTABLE}
# Most of the time to compile the tracing goes into these, so they are compiled once.
STANDARD_HEADERS = "".join(f"#include <{name}>\n" for name in ("algorithm", "cmath", "string"))
# In seconds. Each group of tests takes under a third of this, so a slower one has hung.
PATIENCE = 30
PROOF_PATIENCE = 120
NOTICED = ("proof", "test", "hang", "compiler")


def status_of(command, folder, timeout=None):
    environment = dict(os.environ, OMP_WAIT_POLICY="passive", OMP_NUM_THREADS="1",
                       CXX="c++ -include standard.h")
    limit = ["timeout", "--kill-after=2", str(timeout)] if timeout else []
    return subprocess.run(limit + command, cwd=folder, env=environment, stdin=subprocess.DEVNULL,
                          stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode


def make_copy(folder, needed_tests):
    subprocess.run("git ls-files -z --cached --others --exclude-standard | "
                   f"tar --null --ignore-failed-read -T - -c | tar -x -C {folder}",
                   shell=True, check=True)
    for build in {BUILDS[tests] for tests in needed_tests}:
        subprocess.run(["cmake", "-B", *build, *BUILD_OPTIONS],
                       cwd=folder, check=True, stdout=subprocess.DEVNULL)
    Path(folder, "standard.h").write_text(STANDARD_HEADERS)
    subprocess.run(["c++", "-std=c++17", "-ffp-contract=off", "standard.h"], cwd=folder, check=True)
    if any(noticed_by(folder, tests, is_traced=True) for tests in needed_tests):
        raise SystemExit("the tree fails before it is weakened")
    return folder


def noticed_by(folder, tests, is_traced):
    if is_traced and status_of(["oracle/proofs/run", "--quick", "--memory", "lemmas.json"],
                               folder, PROOF_PATIENCE) != 0:
        return "proof"
    build = BUILDS[tests][0]
    if status_of(["ninja", "-C", build, "-j", "1", "test-oracle"], folder) != 0:
        return "compiler"
    for group in tests:
        status = status_of([f"{build}/tests/test-oracle", "--jobs", "1", "--fail-fast", "--filter",
                            group], folder, PATIENCE)
        if status != 0:
            return "hang" if status == 124 else "test"
    return None


def try_weakening(weakening, tests, copies):
    folder = copies.get()
    path = Path(folder, weakening.file)
    source = path.read_bytes()
    try:
        path.write_bytes(weakening.applied_to(source))
        is_traced = (b"lanes" in source and weakening.file.endswith((".h", "_kernel.c"))
                     and not weakening.file.endswith(UNTRACED))
        return noticed_by(folder, tests, is_traced) or "survived"
    finally:
        path.write_bytes(source)
        copies.put(folder)


def read_harmless():
    """Each line that is no reason names a weakening."""
    lines = Path("tests/mutations/harmless").read_text().splitlines()
    return {line.strip() for line in lines if line.startswith("  ")}


def key_of(weakening):
    return f"{Path(weakening.file).name} {weakening.name}"


def main():
    parser = argparse.ArgumentParser(prog="tests/mutations/weaken")
    parser.add_argument("part", nargs="?", default="")
    parser.add_argument("--list", action="store_true", help="only name them")
    parser.add_argument("--results", type=Path, metavar="FILE",
                        help="add the outcomes to it, and skip those that it has as noticed")
    options = parser.parse_args()
    everything = [(w, tests) for pattern, tests in TRUSTED.items() for file in sorted(glob(pattern))
                  for w in weakenings_of(file, FLAGS)]
    chosen = [(w, tests) for w, tests in everything if options.part in f"{w.file} {w.name}"]
    harmless = read_harmless()
    stale = harmless - {key_of(w) for w, _ in everything}
    for key in sorted(stale):
        print(f"STALE     {key}")
    if options.list:
        print("\n".join(key_of(w) for w, _ in chosen))
        return bool(stale)

    lines = options.results.read_text().splitlines() if options.results and \
        options.results.exists() else []
    earlier = {key: outcome for outcome, key in (line.split(None, 1) for line in lines)}
    copies, counts = queue.Queue(), Counter()

    def is_due(key):
        outcome = earlier.get(key)
        return outcome not in NOTICED and not (outcome and key in harmless)

    def outcome_of(job):
        weakening, tests = job
        key = key_of(weakening)
        outcome = earlier.get(key)
        if is_due(key):
            outcome = try_weakening(weakening, tests, copies)
            if options.results:
                with options.results.open("a") as results:
                    print(outcome, key, file=results)
        return key, "harmless" if outcome == "survived" and key in harmless else outcome

    with tempfile.TemporaryDirectory() as work, ThreadPoolExecutor(os.cpu_count()) as pool:
        folders = [tempfile.mkdtemp(dir=work) for _ in range(os.cpu_count())]
        needed_tests = {tests for weakening, tests in chosen if is_due(key_of(weakening))}
        for folder in pool.map(make_copy, folders, repeat(needed_tests)):
            copies.put(folder)
        for key, outcome in pool.map(outcome_of, chosen):
            counts[outcome] += 1
            print(f"{outcome.upper() if outcome == 'survived' else outcome:9} {key}", flush=True)
    print(f"{len(chosen)} weakenings:", ", ".join(f"{n} {what}" for what, n in counts.items()))
    return bool(counts["survived"] or stale)


if __name__ == "__main__":
    sys.exit(main())
