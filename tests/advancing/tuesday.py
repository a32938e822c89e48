"""A small made-up day that can be followed by hand. It lies in the past, whenever the tests run."""

from datetime import datetime, time

from mssm import Scenario, Shift, Sortie, WriteUp
from mssm.model.roster import EVERY_DAY


def at(hour, minute=0):
    return datetime(2020, 12, 8, hour, minute)


_SHIFTS = (("Mids", time(23), time(7)), ("Days", time(7), time(15)), ("Swings", time(15), time(23)))

TUESDAY = Scenario(
    name="Tuesday",
    rules="flight-line",
    start=at(5, 30),
    time_zone="America/New_York",
    aircraft=["0412", "0467", "0716", "0743", "0801", "0884"],
    subsystems=["Engine", "Radar", "Landing gear", "Hydraulics"],
    missions=[("CAP", 2, 5), ("TNG", 2, 2)],
    mesl=[[1, 1]] * 4,
    crews=1,
    write_ups=[
        WriteUp("0467", "Radar", 2),
        WriteUp("0716", "Landing gear", 3),
        WriteUp("0743", "Engine", 5.5),
        WriteUp("0884", "Engine", 6, part=None),
    ],
    shops={
        "Engine": "Engines",
        "Radar": "Avionics",
        "Landing gear": "Crew chiefs",
        "Hydraulics": "Crew chiefs",
    },
    shifts=[
        Shift(shop, name, EVERY_DAY, begins, ends, 1)
        for shop in ("Engines", "Avionics", "Crew chiefs")
        for name, begins, ends in _SHIFTS
    ],
    flying=[
        Sortie("101", "CAP", at(8), "0412"),
        Sortie("102", "CAP", at(12), "0467"),
        Sortie("103", "TNG", at(12), "0716"),
        Sortie("104", "TNG", at(16), "0743"),
        Sortie("105", "TNG", at(8), "0801"),
        Sortie("201", "CAP", at(17), turns_from="101"),
    ],
)
