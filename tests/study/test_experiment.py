import csv
import io
from threading import Event

import numpy as np
import pytest

import mssm
from mssm.output import console
from mssm.study.experiment import Replication, Study, run_study
from mssm.study.generator import Design, generate


def test_the_generator_follows_section_7():
    scenario = generate(Design(aircraft=5_000), seed=1)
    failed = scenario.repair_hours > 0
    hours, waits = scenario.repair_hours[failed], scenario.parts_wait[failed]
    assert failed.mean() == pytest.approx(0.05, abs=0.002)
    assert (hours == hours.round()).all()
    assert (hours > 24).mean() == pytest.approx(0.05, abs=0.01)
    assert [(waits == wait).mean() for wait in (0, 2, 4, 96)] == pytest.approx([0.1, 0.3, 0.3, 0.3], abs=0.02)
    assert not scenario.parts_wait[~failed].any()


@pytest.mark.parametrize(("reading", "share"), [("independent", 0.045), ("all", 0.9)])
def test_the_other_readings_put_waits_on_sound_subsystems(reading, share):
    scenario = generate(Design(aircraft=2_000, waits=reading), seed=1)
    assert (scenario.parts_wait[scenario.repair_hours == 0] > 0).mean() == pytest.approx(share, rel=0.05)


def test_table_9_fills_the_types_in_turn():
    counts = np.array([[m.count for m in generate(Design(), 1, n).missions] for n in range(300)])
    assert (counts.sum(axis=1) == 24).all()
    assert set(counts[:, 0]) == set(range(1, 25))
    assert (np.diff((counts > 0).astype(int)) <= 0).all()


def test_results_do_not_depend_on_the_workers_and_each_row_can_be_opened():
    alone, shared = (run_study(Design(), replications=8, seed=3, workers=n, time_limit=600) for n in (1, 2))
    rows = [
        [(r.number, r.optimal, r.heuristic, r.dispatch, r.proven) for r in s.replications]
        for s in (alone, shared)
    ]
    assert rows[0] == rows[1]
    assert alone.proven == 8
    assert mssm.solve(generate(Design(), 3, 4)).twct == alone.replications[4].optimal
    assert [float(row["dispatch"]) for row in csv.DictReader(io.StringIO(alone.to_csv()))] == [
        r[3] for r in rows[0]
    ]


def test_a_stopped_study_keeps_what_it_has():
    stop = Event()
    study = run_study(Design(), workers=1, stop=stop, progress=lambda done, _: done == 3 and stop.set())
    assert len(study.replications) == 3


def test_the_summary_worked_by_hand():
    twcts = [(100, 110, 110), (100, 120, 108), (100, 100, 130), (0, 0, 5)]
    rows = tuple(Replication(n, *three, True, n, 0, 0) for n, three in enumerate(twcts))
    study = Study(Design(), 1, rows)
    gap = study.gap("dispatch", "heuristic")
    assert gap.shares == pytest.approx((0, -0.1, 0.3))
    assert (gap.mean, gap.median, gap.worst) == pytest.approx((0.2 / 3, 0, 0.3))
    assert -0.1 - 1e-9 <= gap.interval[0] < gap.mean < gap.interval[1] <= 0.3 + 1e-9
    assert (gap.wins, gap.ties, gap.losses) == (1, 1, 2)
    assert (study.timing("optimal").mean, study.timing("optimal").longest) == (1.5, 3)
    assert (gap.left_out, study.gap("heuristic", "optimal").note) == (1, "")
    assert gap.note.startswith("Dispatching rule against heuristic: the gaps leave out 1 loss to a TWCT of 0")
    assert gap.note in console.study_text(study)


def test_a_gap_that_nothing_measures_is_not_printed_as_zero():
    study = Study(Design(), 1, (Replication(1, 0, 0, 5, True, 0, 0, 0),))
    rows = [" ".join(row.split()) for row in console.study_text(study).splitlines()]
    assert "Dispatching rule above optimal none none none none 0 0 1" in rows
    assert "Heuristic above optimal 0.0% 0.0% to 0.0% 0.0% 0.0% 0 1 0" in rows


def test_a_bad_design():
    with pytest.raises(mssm.InputError, match=r"(?s)Failure rate: 2.*chances add up to 200%"):
        Design(failure_rate=2, wait_chances=(0.5,) * 4)


def test_stopping_one_study_leaves_another_running():
    def stop_another(done, total):
        if done == 1:
            stop = Event()
            stop.set()
            assert len(run_study(small, replications=2_000, workers=2, stop=stop).replications) == 1

    small = Design(aircraft=6, crews=2)
    study = run_study(small, replications=200, workers=2, progress=stop_another)
    assert [row.number for row in study.replications] == list(range(1, 201))
