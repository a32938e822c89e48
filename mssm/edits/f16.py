"""What MSSM knows of the F-16 beyond its MESL."""

from __future__ import annotations

from collections.abc import Iterable

from mssm.text import name_key

_MISSIONS = {
    "fsl": "Full System List",
    "adc": "Air Defense, Conventional",
    "asc": "Air to Surface, Conventional",
    "asy": "Air Superiority",
    "asn": "Air to Surface, Nuclear",
    "dsp": "Defense Suppression",
    "tng": "Training",
    "tst": "Testing",
}

# Model-labelled: a guess from the subsystems' names, fit only as a default that users edit.
_SHOPS = {
    "Crew chiefs": (
        "Air Frame",
        "Crew Station System",
        "Landing Gear System",
        "Flight Control System",
        "Hydraulic/Pneumatic System",
        "Fuel System",
        "Emergency Equipment",
    ),
    "Engines": (
        "Turbofan Power Plant (PW Engines)",
        "Aux Power Plant/JFS",
        "Turbofan Power Plant (GE 110)",
    ),
    "E&E": (
        "Environmental Control System",
        "Electrical Power Supply",
        "Exterior Lighting",
        "Interior Lighting",
        "Oxygen System",
        "Fire Detection System",
        "Overheat Detection System",
    ),
    "Avionics": (
        "Flight Instrumentals",
        "Malfunction Analysis & Recording Equipment (CFSDR)",
        "HF Communications",
        "VHF Communications",
        "UHF Communications",
        "Interphone System",
        "IFF",
        "Improved Data Modem (IDM)/Situation Awareness data link (SADL)",
        "Radio Navigation",
        "Global Positioning System (GPS)",
        "Fire Control System",
        "Airborne Video System",
        "Data Transfer Unit",
        "Radar Altimeter System",
        "Targeting Pod (GTP) System",
        "Navigation Pod (VP) System",
        "Harm Targeting System (HTS)",
        "Electronic Counter Measures",
        "Radar Warning Receiver",
        "Chaff/Flare Disp System",
    ),
    "Weapons": (
        "Weapons Delivery System",
        "Gun System",
        "Smoke Generation System",
        "Explosive Devices and Components",
    ),
}
_SHOP_OF = {name_key(subsystem): shop for shop, subsystems in _SHOPS.items() for subsystem in subsystems}


def spelled_out(mission: str) -> str:
    """A mission code in the report's words, or '' if it is none of the report's."""
    return _MISSIONS.get(name_key(mission), "")


def guessed_shops(subsystems: Iterable[str]) -> dict[str, str]:
    """For those of the subsystems that are the F-16's."""
    return {name: _SHOP_OF[name_key(name)] for name in subsystems if name_key(name) in _SHOP_OF}
