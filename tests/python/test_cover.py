import doctest
import multiprocessing
import os
import signal
import threading
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import ellcover

POINTS = [(0, 0), (1, 0), (10, 0), (20, 0), (30, 0)]
WEIGHTS = [1, 2, 4, 8, 5]


def grid(side):
    return [(x, y) for x in range(side) for y in range(side)]


def test_the_examples_in_the_manual_run(source):
    result = doctest.testfile(str(source / "docs" / "python.md"), False)
    assert result.attempted > 10 and result.failed == 0


def test_a_known_optimum_is_found_assigned_and_proved(source):
    cloud = pd.read_csv(source / "tests" / "data" / "field" / "cloud500.csv")
    best = ellcover.cover(cloud, (2, 1), rotate=True)
    assert (best.status, best.value, best.bound) == ("optimal", 159, 159)
    ellipse, = best.ellipses
    offset = cloud.x - ellipse.cx + 1j * (cloud.y - ellipse.cy)
    offset = offset.to_numpy() * np.exp(-1j * ellipse.theta)
    inside = (offset.real / 2) ** 2 + offset.imag ** 2 <= 1 + 1e-9
    assert (best.assignment == np.where(inside, 0, -1)).all()
    assert ellcover.verify(best) == ellcover.Verification("optimal", 159, 159)


def test_lists_arrays_and_columns_are_all_taken():
    frame = pd.DataFrame(POINTS, columns=["e", "n"], index=list("edcba"))
    frame["w"] = WEIGHTS
    for points, weights in ((POINTS, WEIGHTS), (frame[["e", "n"]], frame.w),
                            ((frame.e, frame.n), frame[["w"]]),
                            (frame.set_axis(["x", "y", "weight"], axis=1),
                             None),
                            (np.array(POINTS, "f4", order="F"),
                             np.array(WEIGHTS[::-1])[::-1])):
        best = ellcover.cover(points, 0.6, weights, k=2)
        assert best.value == 13
        assert best.ellipses.cx[best.assignment[3]] == pytest.approx(20, 0.1)


@pytest.mark.parametrize("shapes, options, value", [
    (0.1, {"k": 3}, 17),
    ([0.6], {"k": 4}, 20),
    ([(0.1, 0.1), 0.6], {}, 13),
    ([[0.1], [0.6]], {"k": 4, "repeat": True, "costs": [0, 0.5]}, 19.5),
    (pd.DataFrame({"b": [1], "cost": [3], "a": [6]}), {}, 10),
    ((1, 6), {"rotate": True, "method": "mean-shift"}, 13),
    (1, {"k": 0}, 0),
])
def test_shapes_take_every_form(shapes, options, value):
    best = ellcover.cover(POINTS, shapes, WEIGHTS, **options)
    assert best.value == value and ellcover.verify(best)


def test_a_gap_or_a_limit_gives_a_proved_bound():
    near = ellcover.cover(grid(12), 1, k=30, gap=0.05)
    assert near.value <= 137 <= near.bound and near.gap <= 0.05
    stopped = ellcover.cover(grid(15), 1, k=45, time_limit=0)
    assert stopped.status == "stopped" and stopped.reason
    assert ellcover.verify(stopped).verdict == "bounded"
    assert ellcover.verify(stopped, gap=1e-6).verdict == "rejected"


def test_verify_rejects_each_wrong_claim():
    best = ellcover.cover(POINTS, 0.6, WEIGHTS, k=2)

    def moved(name, value):
        ellipses = best.ellipses.copy()
        ellipses[name][best.assignment[3]] = value
        return ellipses

    for wrong in (replace(best, value=14), replace(best, value=np.nan),
                  replace(best, ellipses=moved("cx", 10)),
                  replace(best, ellipses=moved("cx", 10), value=9),
                  replace(best, ellipses=moved("a", 9)),
                  replace(best, ellipses=moved("index", -1)),
                  replace(best, ellipses=best.ellipses[:1]),
                  replace(best, certificate=ellcover.cover(
                      grid(5), 1, k=3).certificate)):
        checked = ellcover.verify(wrong)
        assert checked.verdict == "rejected" and not checked
    other = replace(best, ellipses=pd.DataFrame(moved("cx", 10)), value=9,
                    certificate=None)
    assert ellcover.verify(other).verdict == "feasible"


def press_ctrl_c(delay):
    # A background job starts with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT)).start()


def test_ctrl_c_stops_a_search_while_other_threads_run():
    points = np.random.default_rng(1).random((3000, 2))
    press_ctrl_c(0.5)  # the timer could not fire if the search held the GIL
    with pytest.raises(KeyboardInterrupt) as raised:
        ellcover.cover(points, 0.05, k=80)
    assert raised.value.partial.status == "stopped"
    assert len(raised.value.partial.ellipses) == 80


def test_ctrl_c_stops_a_slow_method():
    problems = ellcover.generate("six", 200000)
    press_ctrl_c(0.3)
    with pytest.raises(KeyboardInterrupt):
        ellcover.e3pnt(problems, "chebyshev-mpfr")


def work(seed):
    problems = ellcover.generate("six", 2000, seed)
    assert ellcover.certify(problems, ellcover.e3pnt(problems, threads=2))
    return ellcover.cover(grid(6), 1, k=4, threads=2)


def test_a_worker_that_is_forked_after_a_solve_works():
    before = work(0)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        for best in pool.map_async(work, [1, 2]).get(timeout=120):
            assert best.value == before.value == 20
            assert ellcover.verify(best).verdict == "optimal"


@pytest.mark.parametrize("arguments, cause", [
    ({"points": [(0, 0), (np.inf, 0)]}, r"points\[1\]"),
    ({"points": np.zeros((2, 5))}, "2 columns"),
    ({"weights": [1, 2]}, "5 weights"),
    ({"weights": pd.Series([1, 1, None, 1, 1])}, r"weights\[2\]"),
    ({"weights": [1, 1, 1, -1, 1]}, r"weights\[3\]"),
    ({"shapes": [(1, 1), (1, 0)]}, r"shapes\[1\]"),
    ({"shapes": [1, 2, 3]}, "2 columns"),
    ({"shapes": []}, "no shapes"),
    ({"shapes": [(1, 1), (2, 2)], "k": 3}, "k must be from 0 to 2"),
    ({"k": 10**6}, "k must"),
    ({"k": 1.5}, "whole number"),
    ({"time_limit": np.nan}, "time_limit"),
    ({"tolerance": 0}, "tolerance"),
    ({"method": "sweep", "k": 2}, "sweep"),
    ({"method": None}, "exact"),
])
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        ellcover.cover(**{"points": POINTS, "shapes": 1, **arguments})


def test_a_frame_of_shapes_is_read_by_its_titles():
    pandas = pytest.importorskip("pandas")
    points = pandas.DataFrame({"Y": [0, 0, 0, 0], "X": [0, 1.9, 9, 20],
                               "Weight": [1, 2, 4, 8]})

    def value(**columns):
        return ellcover.cover(points, pandas.DataFrame(columns)).value
    assert value(radius=[1], cost=[0.5]) == 7.5
    assert value(b=[0.1], a=[1], count=[3]) == 15
    assert value(Radius=[0.1, 1], Count=[2, 0], cost=[1, 0]) == 10
    for columns in ({"size": [1], "cost": [2]}, {"a": [1], "cost": [2]},
                    {"radius": [1], "count": [1.5]}):
        with pytest.raises(ValueError):
            value(**columns)
    with pytest.warns(UserWarning, match="price"):
        value(radius=[1], price=[3])
