"""The scenarios in `data/saved-by-release-2`, which between them use every field that format 2 has."""

from dataclasses import replace
from datetime import UTC, date, datetime, time
from pathlib import Path

from mssm import Scenario, Shift, Sortie, WriteUp

SAVED = Path(__file__).parent / "data" / "saved-by-release-2"


def saturday(hour, minute=0):
    """The clocks go back in the night that follows."""
    return datetime(2026, 10, 31, hour, minute)


COUNTS = Scenario(
    name="Counts",
    aircraft=("0412", "0415", "0420", "Ünï ✈", "01-7050"),
    subsystems=("Engine", "Radar", "Gun's feed"),
    missions=(("CAP", 2, 10), ("TNG", 1, 1)),
    mesl=[[1, 1], [1, 0], [1, 0]],
    write_ups=[
        WriteUp("0412", "Engine", 1.5, in_work=True, crew=2, mission="CAP"),
        WriteUp("0415", "Radar", 2, 8),
        WriteUp("0420", "Gun's feed", None, None),
    ],
    crews=2,
    locks=[("0415", "CAP")],
    taken_out=["01-7050"],
    time_zone="America/New_York",
)

DAY = replace(
    COUNTS,
    name="Saturday",
    start=saturday(9, 30),
    rules="flight-line",
    ready_before=1.5,
    locks=(),
    write_ups=[
        WriteUp("0412", "Engine", 3, 0, 'Oil leak, "bad"', "263040001", cure=1, in_work=True, crew=1),
        WriteUp("0415", "Radar", 2, saturday(11, 20), "No <b>lock-on</b>", cann_from="0420"),
        WriteUp("0415", "Radar", 0.5, shop="Engines"),
        WriteUp("0420", "Radar", 2, None, cann_for="0415"),
        WriteUp("0420", "Engine", 4, datetime(2026, 11, 1, 6, 10, tzinfo=UTC)),  # in the hour that repeats
    ],
    shops={"Engine": "Engines", "Radar": "Avionics", "Gun's feed": "Avionics"},
    shifts=[
        Shift("Engines", "Days", range(7), time(7), time(19), 1),
        Shift("Avionics", "Days", (5,), time(7), time(15), 2),
        Shift("Avionics", "Mids", range(7), time(23), time(7), 1),
        Shift("Avionics", "Mids", date(2026, 11, 1), time(23), time(7), 0),
    ],
    flying=[
        Sortie("101", "CAP", saturday(8), "Ünï ✈", flown_by="Ünï ✈"),
        Sortie("102", "CAP", saturday(15), "0412"),
        Sortie("103", "CAP", saturday(16), "0415"),
        Sortie("201", "TNG", saturday(14), turns_from="101"),
    ],
)

TRIAL = replace(DAY, taken_out=("0415", "01-7050"))
