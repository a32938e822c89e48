"""The columns of a write-up list, and the headings by which boards know them."""

from __future__ import annotations

from mssm import limits
from mssm.files.layout.headings import IN_HOURS, LOCAL_TIME, Column
from mssm.files.layout.labels import PATTERNS, Label
from mssm.files.tables.aircraft import FACTS, TAIL
from mssm.files.tables.roster import SHOP_HEADINGS

__all__ = ["TAIL", "Column"]

_ESTIMATED = "(est|estimated?|remaining)?"
_ETIC = f"etic{LOCAL_TIME}"

SUBSYSTEM = Column(
    "Subsystem",
    [PATTERNS[Label.SUBSYSTEM], "(systems?|sys)(name|affected)?"],
    "name",
    required=True,
    most=limits.MAX_SUBSYSTEMS,
)
ETIC = Column(
    "ETIC",
    [
        f"(new|current|revised){_ETIC}",
        f"{_ETIC}|etic{IN_HOURS}|{_ESTIMATED}(completion|timeincommission){LOCAL_TIME}",
    ],
    "time",
)
HOURS = Column(
    "Repair hours",
    [
        f"{_ESTIMATED}((repair|fix|work|mx)(hours|hrs|time)|repair|hours|hrs|aij)(left|remaining|togo|tofix)?{IN_HOURS}(aij)?"
    ],
    "figure",
    required=True,
    unless=[ETIC],
)
WAIT = Column(
    "Parts wait",
    [
        f"((parts?|supply)?wait(time)?|(parts?|supply)delay|(parts?|awp)(hours|hrs)|rho|rhoij){IN_HOURS}(rhoij)?|parts?eta(in)?(h|hrs?|hours)",
        "(days|hours|hrs)(to|till|until|for)parts?",
    ],
    "figure",
)
DUE = Column(
    "Parts due",
    [f"(parts?(due|date|delivery|arrival|arrives?)|(parts?)?edd|{_ESTIMATED}delivery){LOCAL_TIME}"],
    "time",
)
ETA = Column("Parts ETA", [f"(parts?|supply)eta{LOCAL_TIME}(rhoij)?", f"eta{LOCAL_TIME}"], "time")
"""Hours or times, as its cells show."""
CURE = Column("Cure hours", [f"(cure|curing)(time)?{IN_HOURS}"], "figure")
IN_WORK = Column("In work", ["inwork|inw|iw|inprogress"], "text")
CREW = Column("Crew number", ["crew(number|no|num)"], "figure")
MISSION = Column("In work for", ["inworkfor"], "text")
SHOP = Column("Shop", [SHOP_HEADINGS], "text")
DISCREPANCY = Column(
    "Discrepancy", ["discrepanc(y|ies)", "description", "writeups?", "fault", "problem"], "text"
)
JOB_NUMBER = Column("Job number", ["jcn|job(control)?(number|no|num|id)", "job", "workorder"], "text")
CANN_FROM = Column("Cann from", ["cann(ed)?from(tail)?"], "text")
CANN_FOR = Column("Cann for", ["cann(ed)?(for|to)(tail)?"], "text")
STATUS = Column("Status", ["(aircraft|acft|ac|mc)status", "status"], "text", telltale="[nptf]?[np]mc[msb]?")
JOB_STATUS = Column(
    "Job status", ["(job|writeup|discrepancy)status|open(or)?closed"], "text", telltale="closed"
)
CLOSED = Column(
    "Closed", ["(date)?(closed|completed|cleared|signedoff|cw|corrected|fixed)(on|date)?|done"], "text"
)

_RECORDED = CANN_FROM, CANN_FOR, CREW, MISSION
WRITTEN = TAIL, SUBSYSTEM, HOURS, WAIT, DUE, CURE, IN_WORK, SHOP, DISCREPANCY, JOB_NUMBER, *_RECORDED
ALL = *WRITTEN, ETIC, ETA, STATUS, JOB_STATUS, CLOSED, *FACTS.values()
PARTS = WAIT, DUE, ETA
