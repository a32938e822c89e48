"""The best plan so far can be read while a search goes on."""

import pytest

from mssm import solve
from mssm.files.samples import load_sample
from mssm.solvers import solve_watched


@pytest.mark.parametrize("sample", ["report-example", "flying-day"])
def test_a_watcher_reads_a_plan_at_once_then_the_best_and_changes_nothing(sample):
    scenario, seen = load_sample(sample), []
    plan = solve_watched(scenario, "optimal", 60, None, None, lambda best: seen.extend([best(), best]))
    first, best = seen
    assert plan.aims < first.aims <= solve(scenario, "dispatch").aims
    assert (first.status, first.cut_short) == ("feasible", False)
    assert (best().aims, best().status) == (plan.aims, "optimal")
    assert plan == solve(scenario, time_limit=60)
