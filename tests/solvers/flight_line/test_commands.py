"""What the commands print under the flight-line rules."""

import json
from dataclasses import replace

import pytest

from mssm import save, solve
from mssm.cli import main
from mssm.output.console import plan_text
from mssm.resources import ROOT
from mssm.view.plan_view import PlanView
from tests.days import FLYING_DAY

TINY = ROOT / "sample_data" / "tiny"


@pytest.fixture
def run(capsys):
    def run(*arguments):
        assert main([*map(str, arguments), "--time-limit", "600"]) == 0
        printed = capsys.readouterr()
        return json.loads(printed.out) if "--json" in arguments else printed

    return run


@pytest.fixture
def saved(tmp_path):
    save(replace(FLYING_DAY, change_turns=False), tmp_path / "day")
    return tmp_path / "day"


def rows(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_rules_overrides_the_file(run, saved):
    assert run("solve", TINY, "--json")["rules"] == "report"
    assert run("solve", TINY, "--json", "--rules", "flight-line")["rules"] == "flight-line"
    assert run("solve", saved, "--json", "--rules", "report")["lines"] == []


def test_the_json_has_a_row_for_each_sortie_and_piece(run, saved):
    plan = run("solve", saved, "--json")
    aims = [plan[key] for key in ("missed_weight", "swaps", "missed_proven", "status")]
    assert aims == [1, 1, True, "optimal"]
    assert [(row["line"], row["aircraft"], row["made"]) for row in plan["lines"]] == [
        ("101", "0415", True),
        ("102", "0412", True),
        ("103", "0420", False),
        ("201", "0415", True),
    ]
    engine = {"aircraft": "0412", "subsystem": "Engine", "shop": "Engines", "shift": "Days", "crew": 1}
    assert plan["work"][0].items() >= (engine | {"start": 0, "finish": 3}).items()
    assert {row["aircraft"] for row in plan["backlog"]} == {"0440"}


def test_the_text_tells_the_day(run, saved):
    text = rows(run("solve", saved).out)
    assert text[1] == "3 of 4 sorties are covered."
    assert "101 Strike 0415 (printed 0433) Tue 08:00 now 0.5 h" in text
    assert "103 Patrol 0420 Tue 13:00 Tue 18:00 7 h late" in text
    assert any(row.startswith("103 is missed. Tail 0420 is ready Tue 18:00") for row in text)
    assert "Avionics · Swings · Crew 1 0420 Radar (4 h) Tue 15:00 Tue 18:00" in text
    assert any(row.startswith("0440 NMC") and "Thu 07:30" in row for row in text)
    assert any(row.startswith("0433 NMC") and row.endswith("no ETIC") for row in text)


def test_the_text_says_which_aims_are_proven():
    plan = replace(solve(FLYING_DAY, time_limit=600), swaps_proven=False, lower_bound=0)
    proven = "Proven: the least weight missed, the fewest changed turns. A plan with fewer swaps may exist."
    assert proven in rows(plan_text(PlanView(FLYING_DAY, plan)))


def test_compare_leads_with_the_sorties(run, saved):
    text = rows(run("compare", saved).out)
    assert text[0].startswith("Method Plan Sorties covered Weight missed Changed turns Swaps TWCT")
    assert text[2].startswith("Optimal proven best 3 of 4 1 0 1 ")


def test_crews_beside_shifts_has_a_note(run, saved):
    assert "--crews changes nothing" in run("solve", saved, "--crews", 9).err


def test_the_text_owns_up_to_flown_sorties_and_to_notices():
    first, second, *_ = FLYING_DAY.flying
    later = replace(FLYING_DAY, flying=[replace(first, flown_by="0415"), second])
    assert "1 flown, 1 of 1 to come is covered." in rows(plan_text(PlanView(later, solve(later))))
    report = replace(FLYING_DAY, rules="report")
    assert "Note: It waits." in rows(
        plan_text(PlanView(report, replace(solve(report), notices=["It waits."])))
    )
