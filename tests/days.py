"""Days on the clock, with write-ups as people enter them, for the tests of what is shown."""

from datetime import datetime, time

from mssm import Scenario, Shift, Sortie, WriteUp
from mssm.solvers import solve
from mssm.view.plan_view import PlanView

NEW_YORK = "America/New_York"


def tuesday(hour, minute=0):
    return datetime(2026, 12, 22, hour, minute)


def day(*write_ups, tails=("0412", "0415", "0420"), strike=1, patrol=0, **more):
    """From Tuesday 05:30. Strike needs the engine, the radar and the pod, and Patrol all but the pod."""
    usual = {"start": tuesday(5, 30), "time_zone": NEW_YORK, "crews": 1}
    return Scenario(
        aircraft=tails,
        subsystems=("Engine", "Radar", "Pod"),
        missions=(("Strike", strike, 5), ("Patrol", patrol, 1)),
        mesl=[[True, True], [True, True], [True, False]],
        write_ups=write_ups,
        **usual | more,
    )


def one_part(due=tuesday(11, 30), **more):  # noqa: B008
    """One tail, whose 2 h repair waits for a part: ready at 13:30 unless told otherwise."""
    return day(WriteUp("0412", "Radar", 2, due, "No lock-on", "263560012"), tails=["0412"], **more)


MIXED = day(
    WriteUp("0412", "Radar", 2, tuesday(11, 30), "No <b>lock-on</b>", "263560012"),
    WriteUp("0412", "Radar", 1, 0, "Cracked radome"),
    WriteUp("0420", "Pod", 1, 30),
    WriteUp("0433", "Engine", None, 0, "Vibration"),
    WriteUp("0440", "Engine", 4, None),
    WriteUp("0451", "Engine", 40, 0),
    tails=("0412", "0415", "0420", "0433", "0440", "0451"),
    strike=2,
    patrol=0,
)
"""0415 is sound and 0412 flies after repairs. 0420 is PMCS, and the rest are NMC, two with no ETIC."""

WEEKDAYS = (0, 1, 2, 3, 4)
FLYING_DAY = day(
    WriteUp("0412", "Engine", 3, 0, "Oil leak", "263560001", cure=1),
    WriteUp("0412", "Radar", 2, tuesday(7, 30), "No <b>lock-on</b>"),
    WriteUp("0420", "Radar", 4, tuesday(14)),
    WriteUp("0433", "Engine", None, 0, "Vibration"),
    WriteUp("0440", "Engine", 4, 30, cure=2),
    tails=("0412", "0415", "0420", "0433", "0440"),
    strike=0,
    rules="flight-line",
    shops=(("Engine", "Engines"), ("Radar", "Avionics"), ("Pod", "Avionics")),
    shifts=(
        Shift("Engines", "Days", WEEKDAYS, time(5), time(15), 1),
        Shift("Avionics", "Days", WEEKDAYS, time(7), time(15), 1),
        Shift("Avionics", "Swings", WEEKDAYS, time(15), time(23), 1),
    ),
    flying=(
        Sortie("101", "Strike", tuesday(8), tail="0433"),
        Sortie("102", "Strike", tuesday(12), tail="0412"),
        Sortie("103", "Patrol", tuesday(13), tail="0420"),
        Sortie("201", "Patrol", tuesday(16), turns_from="101"),
    ),
    change_turns=False,
)
"""0415 takes 0433's line. 0420's repair is handed over at 15:00, too late for 103. 0440 is the backlog."""


def view_of(scenario, method="optimal"):
    return PlanView(scenario, solve(scenario, method))
