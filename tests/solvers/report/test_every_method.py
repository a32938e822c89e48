from threading import Event

import pytest

import mssm
from mssm.plan import METHOD_NAMES
from mssm.study.generator import Design, generate
from tests.scenarios import jobs, optimum, restricted, small


@pytest.fixture(params=METHOD_NAMES)
def method(request):
    return request.param


@pytest.mark.parametrize(
    ("scenario", "twct"),
    [
        pytest.param(jobs(missions=[("FSL", 0, 1)]), 0, id="no aircraft"),
        pytest.param(jobs((1, 2), missions=[("FSL", 0, 1)]), 0, id="no missions"),
        pytest.param(jobs((0, 0), (0, 0)), 0, id="nothing to do"),
        pytest.param(jobs((5, 0), (0, 3)), 8, id="a zero-hour job needs no crew"),
        pytest.param(jobs((2, 0), (3, 1), crews=100_000), 6, id="more crews than jobs"),
        pytest.param(jobs((9, 0), (1, 0), missions=[("FSL", 1, 7)]), 7, id="a spare"),
        pytest.param(jobs((0.1, 0), (0.2, 0)), 0.4, id="tenths"),
        pytest.param(jobs((0.1, 2160), (1, 0)), 2161.1, id="90 days"),
        pytest.param(jobs((9, 0), (1, 0), missions=[("FSL", 1, 1)], locks=[("A", "FSL")]), 9, id="a lock"),
        pytest.param(jobs((9, 0), (1, 0), missions=[("FSL", 1, 1)], taken_out=["B"]), 9, id="taken out"),
    ],
)
def test_ordinary_edges(method, scenario, twct):
    assert mssm.solve(scenario, method).twct == twct


@pytest.mark.parametrize("draw", [small, restricted])
def test_no_method_beats_the_optimum_or_claims_a_proof_it_lacks(method, draw):
    for seed in range(60):
        scenario = draw(seed)
        plan, best = mssm.solve(scenario, method), optimum(scenario)
        assert plan.twct >= best, seed
        assert plan.lower_bound == (best if method in ("optimal", "enumeration") else None), seed


@pytest.mark.parametrize("method", ["optimal", "heuristic"])
def test_out_of_time_or_stopped_there_is_still_an_honest_plan(method):
    scenario, stop = generate(Design(aircraft=72, crews=3), seed=1), Event()
    stop.set()
    for plan in (mssm.solve(scenario, method, time_limit=0), mssm.solve(scenario, method, stop=stop)):
        assert (plan.status, plan.cut_short) == ("feasible", True)
        if method == "optimal":
            assert 0 < plan.lower_bound < plan.twct <= mssm.solve(scenario, "dispatch").twct


def test_no_time_limit(example):
    assert mssm.solve(example, time_limit=float("inf")).status == "optimal"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "best"}, "'best' is unknown"),
        ({"time_limit": -1}, "-1"),
        ({"time_limit": float("nan")}, "nan"),
    ],
)
def test_bad_arguments(example, arguments, message):
    with pytest.raises(mssm.InputError, match=message):
        mssm.solve(example, **arguments)
