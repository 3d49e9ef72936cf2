"""What was written for a release, or stored by one, still works."""

import doctest
import inspect
import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import ellcover

RELEASES = Path(__file__).parents[1] / "release"


def listed(name):
    return [pytest.param(path.parent, line, id=f"{path.parent.name}-{number}")
            for path in sorted(RELEASES.glob(f"*/{name}"))
            for number, line in enumerate(path.read_text().splitlines())]


def run(program, arguments, folder):
    done = subprocess.run([program, *shlex.split(arguments)], cwd=folder,
                          capture_output=True, text=True)
    if "built without it" in done.stderr:
        pytest.skip("it needs PROJ")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("release, line", listed("verdicts.txt"))
def test_a_stored_solution_has_its_verdict(program, release, line):
    verdict, value, arguments = line.split(" ", 2)
    report = json.loads(
        run(program, f"verify --json {arguments}", release / "stored"))
    assert (report["verdict"], report["value"]) == (verdict, float(value))


@pytest.mark.parametrize("release, line", listed("options.txt"))
def test_a_command_has_its_options(program, release, line):
    command, *options = line.split()
    words = run(program, f"{command} --help", release).replace(",", " ")
    assert set(options) <= set(words.split())


@pytest.mark.parametrize("release, line", listed("columns.txt"))
def test_a_table_starts_with_its_columns(program, release, line):
    columns, arguments = line.split(" ", 1)
    header = run(program, arguments, release / "stored").split()[0]
    assert f"{header},".startswith(f"{columns},")


def test_the_released_page_of_python_calls_runs():
    failed, tried = doctest.testfile(str(RELEASES / "0.2/python.md"), False)
    assert failed == 0 and tried > 10


def test_the_released_functions_take_their_arguments():
    released = json.loads((RELEASES / "0.2/signatures.json").read_text())
    for name, parameters in released.items():
        today = inspect.signature(getattr(ellcover, name)).parameters
        for place, (title, kind, default) in enumerate(parameters):
            assert [today[title].kind.name,
                    repr(today[title].default)] == [kind, default]
            assert kind == "KEYWORD_ONLY" or list(today)[place] == title


def test_the_released_example_solver_is_certified(program):
    run(program, "certify --family six --count 50 --solver "
        f"'{sys.executable} numpy_solver.py'", RELEASES / "0.2")
