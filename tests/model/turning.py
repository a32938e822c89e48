"""A morning on which one sortie has gone, with a row in each table that limits an aircraft."""

from datetime import datetime

from mssm import Airframe, PrintedSpare, Scenario, Sortie, Unavailable, WriteUp


def at(hour, minute=0, day=7):
    return datetime(2026, 12, day, hour, minute)


MORNING = Scenario(
    aircraft=["A1", "B2", "C3", "D4"],
    subsystems=["Engine", "Radar"],
    missions=[("CAP", 0, 5), ("TNG", 0, 1)],
    mesl=[[1, 1], [1, 0]],
    crews=1,
    start=at(9),
    time_zone="America/New_York",
    rules="flight-line",
    write_ups=[WriteUp("B2", "Radar", 1, 30)],
    flying=[
        Sortie("101", "CAP", at(8), "A1", flown_by="A1", lands=at(10)),
        Sortie("201", "CAP", at(14), "A1"),
        Sortie("202", "TNG", at(14), "B2", pinned="C3"),
        Sortie("101", "TNG", at(8, day=8), "A1"),
        Sortie("201", "TNG", at(14, day=8), turns_from="101"),
    ],
    airframes=[Airframe("A1", "Clean", 10), Airframe("D4", cann_bird=True)],
    unavailable=[Unavailable("C3", at(18), at(20), "Wash")],
    printed_spares=[PrintedSpare("C3", at(8)), PrintedSpare("B2", at(8, day=8))],
)
