"""Known schedules and rosters, dressed in random mixes of their owners' habits, never mislead in silence."""

import csv
import io
import random
from dataclasses import dataclass, field, replace
from datetime import datetime, time, timedelta

import pytest

from mssm import Scenario
from mssm.files import Upload, review
from mssm.model.roster import Shift
from mssm.scenario import Sortie

TAILS = ("88-0305", "89-0442", "90-0579", "91-0716", "92-0853", "88-0990")
ZONES = {"America/New_York": -5, "Asia/Tokyo": 9, "Europe/Berlin": 1, "America/Los_Angeles": -8}
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
BASE = Scenario(
    aircraft=TAILS,
    subsystems=("Radar", "Fuel"),
    missions=(("ADC", 0, 5), ("TNG", 0, 2)),
    mesl=[[1, 0], [1, 1]],
    crews=1,
    rules="flight-line",
    start=datetime(2026, 12, 7, 15),
    shops=(("Radar", "Avionics"), ("Fuel", "Crew chiefs")),
)


@dataclass
class Printed:
    """A sheet on its way to being dressed. `causes` has a word for each habit that need only be named."""

    rows: list[dict]
    name: str
    titles: list[str] = field(default_factory=list)
    footers: list[str] = field(default_factory=list)
    headings: dict[str, str] = field(default_factory=dict)
    causes: list[str] = field(default_factory=list)

    def upload(self, rng):
        columns = list(dict.fromkeys(key for row in self.rows for key in row if key != "band"))
        out = io.StringIO()
        writer = csv.writer(out, delimiter=rng.choice(",;\t"))
        writer.writerows([title] for title in self.titles)
        writer.writerow(self.headings.get(column, column) for column in columns)
        band = None
        for row in self.rows:
            if row.get("band", band) != band:
                writer.writerow([band := row["band"]])
            writer.writerow(row.get(column, "") for column in columns)
        writer.writerows([footer] for footer in self.footers)
        return [Upload(f"{self.name}.csv", out.getvalue().encode())]


def drawn_schedule(rng):
    sorties = []
    for day in range(rng.choice([1, 1, 3])):
        morning = datetime(2026, 12, 8 + day, rng.choice([6, 8, 10]))
        tails = rng.sample(TAILS[:5], rng.randint(3, 5))
        first = [
            Sortie(
                f"{day + 1}0{n + 1}", rng.choice(["ADC", "TNG"]), morning + n * timedelta(minutes=15), tail
            )
            for n, tail in enumerate(tails)
        ]
        turn = timedelta(hours=rng.choice([5, 9, 14.5]))
        sorties += first
        sorties += (
            replace(s, line=f"{day + 1}5{n + 1}", take_off=s.take_off + turn, turns_from=s.line)
            for n, s in enumerate(first[:2])
        )
    return sorties


def dressed_schedule(rng, sorties, offset):
    rows = [{"Line": s.line, "Mission": s.mission, "Tail": s.tail, "sortie": s} for s in sorties]
    sheet = Printed(rows, "flying")
    if rng.random() < 0.4:
        extra = {**rows[0], "Line": "199", "Tail": TAILS[5]}
        remark = rng.choice(
            ["SPARE", "Ground spare", "CNX - weather", "Scrubbed", "MX CANX", "standby", "cx"]
        )
        extra |= rng.choice([{"Remarks": remark}, {"Status": remark}, {"Spare": "X"}])
        sheet.causes += [remark, "Spare"]
        rows.insert(1, extra)

    is_zulu, said = rng.random() < 0.4, rng.choice(["cell", "heading", "title", "footer"])
    has_zeros = rng.random() < 0.7
    sheet.headings["Take-off"] = rng.choice(["Take-off", "T/O", "ETD", "Sched T/O"])
    sheet.headings["Tail"] = rng.choice(["Tail", "A/C Tail", "Jet", "Side no", "Acft #"])
    if is_zulu and said == "heading":
        sheet.headings["Take-off"] += " (Z)"
    elif is_zulu and said != "cell":
        notes = sheet.titles if said == "title" else sheet.footers
        notes.append(rng.choice(["ALL TIMES ZULU", "Schedule (UTC)", "Times are in GMT"]))

    is_one_day = sorties[-1].line < "2"
    dated = rng.choice(["column", "first row", "band", *(["title", "name"] if is_one_day else [])])
    form = rng.choice(["%d %b %Y", "%d%b%y", "%A", "%a %d %b", *(["%j", "6%j"] if dated == "column" else [])])
    sheet.headings["Date"] = rng.choice(["Date", "Day"])
    last = None
    for row in rows:
        take_off = row["sortie"].take_off
        day = (take_off - timedelta(hours=4)).strftime(form)
        clock = f"{take_off - timedelta(hours=offset if is_zulu else 0):%H%M}"
        row["Take-off"] = f"{clock}Z" if is_zulu and said == "cell" else clock if has_zeros else int(clock)
        if dated in ("column", "first row"):
            row["Date"] = day if dated == "column" or day != last else ""
        elif dated == "band":
            row["band"] = day
        last = day
    if dated == "title":
        sheet.titles.insert(0, f"FLYING SCHEDULE {last}")
    elif dated == "name":
        sheet.name = f"flying {last}"

    turns = rng.choice(["tails", "Turns from", "Follows", "Next line", "Turn", "across", "renumbered"])
    for row in list(rows):
        sortie = row.pop("sortie")
        if not sortie.turns_from:
            continue
        first = next(each for each in rows if each["Line"] == sortie.turns_from)
        if turns in ("Turns from", "Follows"):
            row |= {turns: sortie.turns_from, "Tail": ""}
        elif turns == "Next line":
            first[turns], row["Tail"] = sortie.line, ""
        elif turns == "Turn":
            row[turns] = "Y"
        elif turns == "across":
            first["2nd T/O" + " (Z)" * (is_zulu and said == "heading")] = row["Take-off"]
            rows.remove(row)
        elif turns == "renumbered":
            row["Line"] = first["Line"]
    return sheet


def flown(scenario):
    """What the plan depends on: each sortie's time, mission and tail, and the time of the one before."""
    legs = scenario.legs
    return sorted(
        (
            leg.take_off,
            leg.mission,
            leg.printed,
            -1 if leg.turns_from is None else legs[leg.turns_from].take_off,
        )
        for leg in legs
        if leg.state == "to fly"
    )


def drawn_roster(rng):
    hours = {"Days": (7, 15), "Swings": (15, 23), "Mids": (23, 7)}
    return [
        Shift(shop, name, days, time(hours[name][0]), time(hours[name][1]), rng.randint(1, 3))
        for days in ((0, 1, 2, 3, 4), (5, 6))
        for shop in ("Avionics", "Crew chiefs")
        for name in list(hours)[: rng.randint(1, 3)]
    ]


def dressed_roster(rng, shifts):
    sheet = Printed([], rng.choice(["shifts", "Manning", "roster"]))
    days = rng.choice(["Days", "Pattern", "Days off", "RDO", "band", "letters", "counts", "Date"])
    times = rng.choice(
        ["apart", "numbers", "span", *(["across"] if days not in ("letters", "counts") else [])]
    )
    for shift in shifts:
        on, off = ("Mon-Fri", "Sat-Sun") if 0 in shift.days else ("Sat-Sun", "Mon-Fri")
        begins, ends = f"{shift.begins:%H%M}", f"{shift.ends:%H%M}"
        row = {"Shop": shift.shop, "Shift": shift.name, "Crews": shift.crews} | {
            "apart": {"From": begins, "To": ends},
            "numbers": {"Start": int(begins), "End": int(ends)},
        }.get(times, {"Hours": f"{begins}-{ends}"})
        if times == "across":
            row = {"Shop": shift.shop, f"{shift.name} {begins}-{ends}": shift.crews}
        if days in ("letters", "counts"):
            mark = "X" if days == "letters" else row.pop("Crews")
            row |= {name: mark if at in shift.days else "" for at, name in enumerate(DAYS)}
        elif days != "Date":
            row[days] = off if days in ("Days off", "RDO") else on
        dates = [{"Date": f"{7 + day} Dec 2026"} for day in shift.days] if days == "Date" else [{}]
        sheet.rows += (row | each for each in dates)
    if rng.random() < 0.5:
        sheet.headings |= {name: name[0] for name in DAYS}
    sheet.headings["Shop"] = rng.choice(["Shop", "Section", "Work center", "Who"])
    if rng.random() < 0.15:
        sheet.rows[-1]["Shop"] = sheet.rows[-1]["Shop"][:3]
        sheet.causes.append(f"'{sheet.rows[-1]['Shop']}'")
    if rng.random() < 0.15 and "Crews" in sheet.rows[0]:
        for number, row in enumerate(sheet.rows, 1):
            row["Crews"] = number
        sheet.headings["Crews"] = rng.choice(["Team", "Crew"])
        sheet.causes.append(sheet.headings["Crews"])
    if sheet.headings["Shop"] == "Who":
        sheet.causes.append("Who")
    sheet.titles += rng.choice([[], ["555 AMU MANNING"]])
    return sheet


def worked(scenario):
    return sorted((s.shop, day, s.begins, s.ends, s.crews) for s in scenario.shifts for day in s.days)


def check(sheet, rng, current, meaning, expected):
    """A file is read right, unless it has a habit that cannot be, and then that is named."""
    files = sheet.upload(rng)
    found = review(files, current)
    if not (found.reading and meaning(found.reading.scenario) == meaning(expected)):
        told = " ".join(found.reading.warnings if found.reading else map(str, found.problems))
        assert any(cause in told for cause in sheet.causes), f"{told}\n{files[0].data.decode()}"


@pytest.mark.parametrize("seed", range(4))
def test_a_dressed_schedule_is_read_right_or_its_habit_is_named(seed):
    rng = random.Random(seed)
    for _ in range(40):
        zone, sorties = rng.choice(list(ZONES)), drawn_schedule(rng)
        current = replace(BASE, time_zone=zone)
        sheet = dressed_schedule(rng, sorties, ZONES[zone])
        check(sheet, rng, current, flown, replace(current, flying=tuple(sorties)))


@pytest.mark.parametrize("seed", range(4))
def test_a_dressed_roster_is_read_right_or_its_habit_is_named(seed):
    rng = random.Random(seed)
    for _ in range(25):
        shifts = drawn_roster(rng)
        check(dressed_roster(rng, shifts), rng, BASE, worked, replace(BASE, shifts=tuple(shifts)))
