"""A program written against release 1, with every name in its docs/reference.md. It passed there.

Never change it to suit a later release. Run it as `python release_1_program.py SAMPLE_DATA EMPTY_FOLDER`.
"""

import contextlib
import copy
import io
import json
import pickle
import runpy
import sys
import threading
from dataclasses import FrozenInstanceError, asdict, astuple, replace
from datetime import datetime
from pathlib import Path

import numpy as np

import mssm
from mssm import Assignment, InputError, Lock, MissionType, Plan, Scenario, load, save, solve

SAMPLES, OUT = map(Path, sys.argv[1:])
EXAMPLE, TINY = SAMPLES / "report-example", SAMPLES / "tiny"
PLAN_FIELDS = ("method", "status", "twct", "lower_bound", "seconds", "cut_short", "assignments", "spares")
JOB_FIELDS = ("aircraft", "mission", "weight", "ready", "hours", "crew", "start", "finish")
FIELDS = {
    "aircraft": ("A", "B", "C"),
    "subsystems": ("Radar", "Gun"),
    "missions": (MissionType("CAP", 1, 10), MissionType(name="TNG", count=1, weight=1)),
    "repair_hours": [[2, 0], [0, 3], [5, 5]],
    "parts_wait": np.array([[1, 0], [0, 0], [0, 0]]),
    "mesl": [[True, False], [True, True]],
    "crews": 1,
}
SMALL = Scenario(**FIELDS)


def raised(kind, action):
    try:
        action()
    except kind as error:
        return error
    raise AssertionError(f"no {kind.__name__}")


def the_example():
    scenario = mssm.load(str(EXAMPLE))
    plan = mssm.solve(scenario, method="optimal", time_limit=10)
    assert (plan.twct, plan.lower_bound, plan.status, plan.gap) == (7134, 7134, "optimal", 0)
    assert mssm.solve(replace(scenario, crews=5), keep=plan).twct == 7211
    assert [solve(scenario, method, 10).twct for method in ("dispatch", "heuristic")] == [11309, 7923]
    assert solve(scenario, "dispatch").gap is None
    stop = threading.Event()
    stop.set()
    stopped = solve(scenario, keep=None, stop=stop)
    assert (stopped.cut_short, stopped.status) == (True, "feasible")
    assert solve(scenario=SMALL, method="enumeration").twct == solve(SMALL).twct == 30


def each_field_of_a_scenario():
    changes = {
        "aircraft": (("X", "Y", "Z"), 30),
        "subsystems": (("Gun", "Radar"), 30),
        "missions": ((MissionType("Escort", 1, 1), MissionType("Strike", 0, 1)), 3),
        "repair_hours": (SMALL.repair_hours * 2, 60),
        "parts_wait": (SMALL.parts_wait * 0, 25),
        "mesl": (np.array([[True, True], [False, False]]), 3),
        "crews": (2, 30),
        "locks": ((Lock("C", "CAP"),), 100),
        "taken_out": (("A",), 38),
        "start": (datetime(2026, 12, 22, 5, 30), 30),
        "name": ("Tuesday", 30),
    }
    dated = replace(SMALL, start=datetime(2026, 12, 21, 22))
    for original in (SMALL, dated):
        for name, (value, twct) in changes.items():
            changed = replace(original, **{name: value})
            for field in changes:
                wanted = value if field == name else getattr(original, field)
                assert np.array_equal(getattr(changed, field), wanted), (name, field)
            assert solve(changed).twct == twct, (name, solve(changed).twct)
    everything = {name: value for name, (value, _) in changes.items() if name not in ("locks", "taken_out")}
    assert replace(SMALL, **everything) == Scenario(**everything)

    grids = {name: getattr(SMALL, name)[:2] for name in ("repair_hours", "parts_wait")}
    assert solve(replace(SMALL, aircraft=("A", "B"), **grids)).spares == ()
    swapped = replace(SMALL, aircraft=("B", "A", "C"))
    assert swapped.repair_hours.tolist() == FIELDS["repair_hours"]
    hours = SMALL.repair_hours.copy()
    hours[0, 0] = 0  # The wait stays, with no work.
    mended = replace(SMALL, repair_hours=hours)
    assert (mended.parts_wait[0, 0], replace(mended, repair_hours=SMALL.repair_hours)) == (1, SMALL)
    raised(FrozenInstanceError, lambda: setattr(SMALL, "crews", 2))


def each_field_of_a_plan():
    plan = solve(SMALL)
    job = plan.assignments[0]
    assert isinstance(plan, Plan)
    assert isinstance(job, Assignment)
    values = dict(zip(JOB_FIELDS, ("Z", "SAR", 7, 1.5, 2.5, 9, 3.5, 6.0), strict=True))
    for name, value in values.items():
        assert asdict(replace(job, **{name: value})) == {**asdict(job), name: value}
    other = Assignment(**values)
    assert astuple(other) == tuple(values.values())
    fields = {
        "method": "dispatch",
        "twct": 60.0,
        "lower_bound": None,
        "assignments": (other,),
        "spares": ("Z",),
        "cut_short": True,
        "seconds": 1.5,
    }
    for name, value in fields.items():
        changed = replace(plan, **{name: value})
        assert all(getattr(changed, f) == (value if f == name else getattr(plan, f)) for f in fields), name
    assert (replace(plan, twct=60.0).gap, replace(plan, twct=60.0).status) == (0.5, "feasible")
    assert replace(plan, **fields) == Plan(**fields)
    assert Plan(**fields).to_dict()["assignments"] == [values]
    assert solve(SMALL, keep=Plan(**fields)).twct == 30
    assert all(hasattr(plan, name) and name in plan.to_dict() for name in PLAN_FIELDS)


def as_plain_data():
    scenario = replace(SMALL, locks=[Lock(aircraft="B", mission="CAP")], start=datetime(2026, 12, 22, 5, 30))
    plan = solve(scenario)
    (name, count, weight), (aircraft, mission) = scenario.missions[0], scenario.locks[0]
    assert (name, count, weight, aircraft, mission) == ("CAP", 1, 10, "B", "CAP")
    assert scenario.missions[0]._replace(count=2) == ("CAP", 2, 10)
    assert (scenario.missions[0].name, scenario.missions[0].count, scenario.missions[0].weight) == (
        "CAP",
        1,
        10,
    )
    assert (scenario.locks[0].aircraft, scenario.locks[0].mission) == ("B", "CAP")
    for value in (scenario, plan, plan.assignments[0], scenario.missions[0], scenario.locks[0]):
        for twin in (pickle.loads(pickle.dumps(value)), copy.deepcopy(value), copy.copy(value)):
            assert (twin, hash(twin)) == (value, hash(value))
    twin = pickle.loads(pickle.dumps(scenario))
    assert solve(twin) == plan
    assert replace(twin, repair_hours=twin.repair_hours * 2).repair_hours[0, 0] == 4

    fields = asdict(scenario)
    assert Scenario(**fields) == scenario
    assert Scenario(**{**fields, "repair_hours": scenario.repair_hours * 2}).repair_hours[0, 0] == 4
    assert Scenario(**{**fields, "parts_wait": scenario.parts_wait * 0}).parts_wait.max() == 0
    assert Scenario(**{**fields, "aircraft": ("X", "B", "Z")}) == replace(scenario, aircraft=("X", "B", "Z"))
    later = Scenario(**{**fields, "start": datetime(2026, 12, 23)})
    assert np.array_equal(later.parts_wait, scenario.parts_wait)
    fields = json.loads(json.dumps(asdict(plan)))
    assert [Assignment(**job) for job in fields["assignments"]] == list(plan.assignments)
    again = Plan(**{**fields, "assignments": plan.assignments, "spares": plan.spares})
    assert (again, hash(again), again.to_dict()) == (plan, hash(plan), plan.to_dict())


def files_and_errors():
    scenario = replace(SMALL, locks=[("B", "CAP")], taken_out=["C"], start=datetime(2026, 12, 22, 5, 30))
    for path in (OUT / "folder", str(OUT / "book.xlsx")):
        save(scenario=scenario, path=path)
        assert (load(path=path), load(path).start) == (scenario, scenario.start)
    for action in (
        lambda: replace(SMALL, crews=0),
        lambda: load(OUT / "none"),
        lambda: solve(SMALL, "guess"),
    ):
        error = raised(InputError, action)
        assert isinstance(error, ValueError)
        assert all(p.place and p.fault and p.remedy for p in error.problems)
        assert pickle.loads(pickle.dumps(error)).problems == error.problems


def command(*arguments, status=0):
    """As `python -m mssm`, without a process for each."""
    sys.argv = ["mssm", *map(str, arguments)]
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()) as err:
        ended = raised(SystemExit, lambda: runpy.run_module("mssm", run_name="__main__"))
    assert (ended.code or 0) == status, err.getvalue()
    return (
        json.loads(out.getvalue()) if "--json" in arguments else err.getvalue() if status else out.getvalue()
    )


def commands():
    planning = ("--crews", 2, "--time-limit", 10)
    assert "7,134" in command("solve", EXAMPLE)
    for method in ("optimal", "heuristic", "dispatch", "enumeration"):
        plan = command("solve", TINY, "--method", method, *planning, "--json")
        assert plan.keys() >= set(PLAN_FIELDS)
        assert (plan["method"], tuple(plan["assignments"][0])[:8]) == (method, JOB_FIELDS)
        assert (plan["lower_bound"] is None) == (method in ("heuristic", "dispatch"))

    compared = command("compare", TINY, *planning, "--json")
    assert (compared["proven"], len(compared["plans"]), min(p["gap"] for p in compared["plans"])) == (
        True,
        4,
        0,
    )
    assert all(plan.keys() >= set(PLAN_FIELDS) for plan in compared["plans"])

    ranked = command("moves", TINY, "--cann-hours", 0.5, "--crews", 1, "--time-limit", 10, "--json")
    assert ranked["complete"]
    assert ranked["moves"]
    for move in ranked["moves"]:
        assert move["kind"] in ("crew", "part", "all_parts", "cann")
        assert move.keys() >= {"description", "proven", "aircraft", "subsystem", "donor"}
        assert round(move["twct"] + move["saving"], 1) == ranked["baseline"]

    for out in (OUT / "converted", OUT / "converted.xlsx"):
        command("convert", TINY, out)
        assert load(out) == load(TINY)
    command("brief", TINY, OUT / "brief.pptx")
    command("brief", TINY, OUT / "brief.html", "--marking", "EXERCISE", *planning)
    assert (OUT / "brief.pptx").read_bytes().startswith(b"PK")
    assert "EXERCISE" in (OUT / "brief.html").read_text(encoding="utf-8")

    design = ("--aircraft", 5, "--crews", 2, "--failure-rate", 0.1, "--workers", 1, "--time-limit", 10)
    for waits in ("failed", "independent", "all"):
        study = command("study", "--replications", 2, "--seed", 7, "--waits", waits, *design, "--json")
        row = study["replications"][1]
        assert (study["seed"], study["design"]["waits"], row["number"], row["proven"]) == (7, waits, 2, True)
        assert study["summary"]
        assert row["optimal"] <= min(row["heuristic"], row["dispatch"])
        assert row.keys() >= {"optimal_seconds", "heuristic_seconds", "dispatch_seconds"}

    assert "crews" in command("solve", TINY, "--crews", 0, status=2).lower()
    assert "--port" in command("--no-browser", "--port", 0, status=2)


for part in (
    the_example,
    each_field_of_a_scenario,
    each_field_of_a_plan,
    as_plain_data,
    files_and_errors,
    commands,
):
    part()
print("All of release 1 works.")
