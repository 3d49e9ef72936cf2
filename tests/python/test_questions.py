import pickle
from dataclasses import replace

import numpy as np
import pytest

import ellcover

ROW = [(x, 0) for x in range(10)]


def test_the_fewest_disks_for_a_row_and_for_a_share_of_it():
    answer = pickle.loads(pickle.dumps(ellcover.fewest(ROW, 1.1)))
    assert (answer.status, answer.k, answer.k_bound) == ("optimal", 4, 4)
    assert (answer.assignment >= 0).all()
    assert ellcover.verify(answer).verdict == "optimal"
    assert ellcover.fewest(ROW, 1.1, share=0.9).k == 3
    assert not ellcover.verify(replace(answer, share=0.9))
    assert not ellcover.verify(replace(answer, k_bound=5))


def test_the_smallest_scale_is_proved_and_a_false_one_is_not():
    answer = ellcover.smallest(np.array(ROW) @ [[0.6, 0.8], [0, 1]], (2, 1),
                               k=2, rotate=True)
    assert answer.scale == pytest.approx(1)
    assert np.array_equal(answer.ellipses.a, [2 * answer.scale] * 2)
    checked = ellcover.verify(answer)
    assert checked.verdict == "bounded" and 0.9999 <= checked.bound < 1
    assert not ellcover.verify(answer, gap=1e-6)
    ellipses = answer.ellipses.copy()
    ellipses.a *= 2
    ellipses.b *= 2
    assert not ellcover.verify(replace(
        answer, ellipses=ellipses, scale=2 * answer.scale, scale_bound=1.5))


def test_a_curve_has_a_solution_for_each_k():
    rows = ellcover.curve(ROW, 1.1, k=range(0, 6))
    assert [row.value for row in rows] == [0, 3, 6, 9, 10, 10]
    assert all(ellcover.verify(row).verdict == "feasible" for row in rows)


def test_a_question_with_no_answer_is_refused():
    with pytest.raises(ValueError, match="one shape"):
        ellcover.fewest(ROW, [(1, 1), (2, 1)])
    with pytest.raises(ValueError, match="share"):
        ellcover.fewest(ROW, 1, share=1.5)
    with pytest.raises(ValueError, match="no least scale"):
        ellcover.smallest(ROW, k=10)
    with pytest.raises(ValueError, match="range"):
        ellcover.curve(ROW, 1, k=5)


def test_fixed_sites_limit_the_centres_and_their_proof_is_for_them_alone():
    sites = [(0, 0), (4, 0), (4.5, 0), (9, 0)]
    best = ellcover.cover(ROW, 1.1, k=1, sites=sites)
    assert (best.value, best.sites.tolist()) == (3, [1])
    assert ellcover.verify(best).verdict == "optimal"
    ends = ellcover.cover(ROW, 1.1, k=2, sites=[sites[0], sites[3]])
    assert ends.value == 4 and ellcover.verify(ends)
    free = replace(ends.problem, sites=None)
    assert not ellcover.verify(replace(ends, problem=free))
    moved = replace(best.problem, sites=np.array([[0., 0.]]))
    assert not ellcover.verify(replace(best, problem=moved))
    few = ellcover.fewest(ROW, 2.1, sites=sites, share=0.9)
    assert few.k == 3 and ellcover.verify(few).verdict == "optimal"
    rows = ellcover.curve(ROW, 1.1, k=range(1, 5), sites=sites)
    assert [row.value for row in rows] == [3, 5, 7, 7]
    with pytest.raises(ValueError, match="cannot be reached"):
        ellcover.fewest(ROW, 1.1, sites=sites)
    with pytest.raises(ValueError, match="no rotation"):
        ellcover.cover(ROW, (2, 1), rotate=True, sites=sites)
