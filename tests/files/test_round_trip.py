import csv
import io
import re
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from mssm import Scenario, files
from mssm.files import Upload, read_uploads
from mssm.files.samples import load_sample
from mssm.files.writing import scenario_files
from mssm.model.draft import CAUSES
from mssm.scenario import Airframe, PrintedSpare, Shift, Sortie, Unavailable, WriteUp
from mssm.text import name_key
from tests.files.inputs import SMALL, as_upload, needs_libreoffice, only, problems, resaved, rows_of

AWKWARD = [
    *("Total", "Sum", "NA", "0412", "412", "412.0", "1e5", "1,500", "TRUE", "#REF!", "1:30", "0", "1"),
    *("=1+1", '="x"', "+1", "-", "@x", "'x", "''", " padded ", "\u200b", "two  spaces", "three words here"),
    *("Subsystem", "Tail", "Mission", "Count", "Weight", "Crews", "Notes", "Value", "Lock", "a_ij"),
    *("Flight 1", "CUI", "FMC", "Closed", "NMC", "TBD", "N/A", '"', "'", "same", "102*", "102", "88-0102"),
    *("01-7050", "Jan-50", "Spare", "Rules", "System", "Not stated", "Status", "Line", "Shop"),
    *("2026", "8412", "A0412", "102 (NMC)", "Notes:", "22DEC26", "All times Zulu", "SP1"),
    *("a,b", "a;b;c;d", "a|b", 'say "hi"', "<b>x</b>", "<r>x</r>", "[a](b)", "_x0041_", "Шасси", "機体", "🛩"),
]
NAMES = st.sampled_from(AWKWARD) | st.text(
    st.characters(exclude_categories=["Cc", "Cs"], exclude_characters="\ufffe\uffff"), max_size=8
).filter(str.strip)

seeded = settings(derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))


@st.composite
def scenarios(draw):
    tails, subsystems, types = (draw(st.lists(NAMES, max_size=4, unique_by=name_key)) for _ in range(3))
    if draw(st.booleans()):
        subsystems = tails  # so that only the corner tells which way round a grid lies
    hours = arrays(int, (len(tails), len(subsystems)), elements=st.integers(0, 3) | st.integers(0, 100_000))
    roles = {tail: draw(st.sampled_from([None, *range(len(types))])) for tail in tails}
    return Scenario(
        name=draw(NAMES),
        aircraft=tails,
        subsystems=subsystems,
        missions=[
            (t, list(roles.values()).count(k), draw(st.integers(1, 1_000))) for k, t in enumerate(types)
        ],
        repair_hours=draw(hours) / 10,
        parts_wait=draw(hours) / 10,
        mesl=draw(arrays(bool, (len(subsystems), len(types)))),
        crews=draw(st.integers(1, 100_000)),
        locks=[(tail, types[k]) for tail, k in roles.items() if k is not None and draw(st.booleans())],
        taken_out=[tail for tail, k in roles.items() if k is None and draw(st.booleans())],
        start=draw(
            st.none()
            | st.datetimes(datetime(1900, 1, 1), datetime(2999, 1, 1), timezones=st.sampled_from([None, UTC]))
        ),
    )


@st.composite
def days(draw):
    """With every field that formats 2 and 3 added. The start is shortly before New York's clocks go back."""
    tails, subsystems, types, shops, shifts, lines = (
        draw(st.lists(NAMES, min_size=1, max_size=3, unique_by=name_key)) for _ in range(6)
    )
    start = datetime(2026, 11, 1, 3, tzinfo=UTC)
    moments = st.integers(-600, 3_000).map(lambda minutes: start + timedelta(minutes=minutes))
    tenths = st.integers(0, 30).map(lambda n: n / 10) | st.sampled_from([600.0, 1400.0, 2400.0])
    one, text = st.sampled_from, st.just("") | NAMES
    write_ups = st.builds(
        WriteUp,
        *(one(tails), one(subsystems), st.none() | tenths, st.none() | tenths | moments),
        *(text, text, one([0, 0.5]), st.booleans(), one(["", *shops])),
    )
    weekdays = st.sets(st.integers(0, 6), min_size=1).map(tuple)
    roster = [
        Shift(shop, shifts[0], draw(weekdays), time(draw(st.integers(0, 23))), time(7, 30), 2)
        for shop in shops
    ]
    roster += [Shift(shops[0], name, date(2026, 11, 3), time(0), time(0), 1) for name in shifts]
    take_offs = sorted(draw(st.lists(moments, min_size=3, max_size=3, unique=True)))
    printed, faults = one(["", tails[0]]), draw(st.lists(write_ups, max_size=4))
    airframes = st.builds(Airframe, one(tails), text, st.none() | st.floats(0, 2_000), st.booleans())
    windows = st.builds(Unavailable, one(tails), one([None, take_offs[0]]), one([None, take_offs[1]]), text)
    return Scenario(
        aircraft=tails,
        subsystems=subsystems,
        missions=[(name, 0, 3) for name in types],
        mesl=draw(arrays(bool, (len(subsystems), len(types)))),
        write_ups=faults,
        crews=2,
        start=draw(one([start, datetime(2026, 10, 31, 22, 7)])),
        time_zone=draw(one(["America/New_York", "Asia/Kolkata"])),
        rules=draw(one(["report", "flight-line"])),
        ready_before=draw(tenths),
        shops=[(name, draw(one(shops))) for name in subsystems],
        shifts=draw(one([[], roster])),
        change_turns=draw(st.booleans()),
        sortie_hours=draw(st.floats(0.1, 48)),
        break_rate=draw(st.floats(0, 1)),
        airframes=draw(st.lists(airframes, unique_by=lambda airframe: airframe.tail)),
        unavailable=draw(st.lists(windows, max_size=3)),
        printed_spares=draw(st.lists(st.builds(PrintedSpare, one(tails), moments), max_size=2)),
        flying=[
            Sortie(
                *(line, draw(one(types)), take_offs[at], draw(printed), draw(one(["", *lines[:at]]))),
                lands=draw(one([None, take_offs[at] + timedelta(minutes=100)])),
                cancelled=draw(one(["", *CAUSES])),
                config=draw(text),
                pinned=draw(printed) if at == 0 and not any(w.aircraft == tails[0] for w in faults) else "",
            )
            for at, line in enumerate(lines[: draw(st.integers(0, 3))])
        ],
    )


EVERY_NAME = Scenario(
    name="=1+1",
    aircraft=AWKWARD,
    subsystems=AWKWARD,
    missions=[(name, 0 if name == "NA" else 1, 5) for name in AWKWARD],
    repair_hours=np.tri(len(AWKWARD)) * 1.5,
    parts_wait=np.eye(len(AWKWARD), k=1) * 2160,
    mesl=np.tri(len(AWKWARD)),
    crews=3,
    locks=[(name, name) for name in AWKWARD if name != "NA"],
    taken_out=["NA"],
    start=datetime(2026, 3, 4, 14, 30),
)
EVERY_NAME_LISTED = replace(
    EVERY_NAME,
    write_ups=[WriteUp(name, name, 1, 0, name, name, shop=name) for name in AWKWARD[::2]],
    shops=[(name, name) for name in AWKWARD],
    shifts=[Shift(name, name, (0,), time(7), time(15), 1) for name in AWKWARD],
    flying=[
        Sortie(name, name, datetime(2026, 3, 5), name, name, config=name, pinned=name) for name in AWKWARD
    ],
    airframes=[Airframe(name, name) for name in AWKWARD],
    unavailable=[Unavailable(name, reason=name) for name in AWKWARD],
    printed_spares=[PrintedSpare(name, datetime(2026, 3, 5)) for name in AWKWARD],
)
LAST_TAIL_ADDS_UP = replace(
    SMALL, aircraft=("1", "2", "Viper"), repair_hours=[[1, 0, 0], [0, 2, 0], [1, 2, 0]]
)


def assert_reads_back(scenario, uploads):
    read = read_uploads(uploads)
    assert (read.scenario, read.scenario.name, read.skipped) == (scenario, scenario.name, ())


@settings(seeded, max_examples=300)
@given(scenarios() | days())
@example(EVERY_NAME_LISTED)
@example(EVERY_NAME)
@example(LAST_TAIL_ADDS_UP)
def test_a_folder_reads_back_identically(scenario):
    assert_reads_back(scenario, [Upload(*file) for file in scenario_files(scenario).items()])


@settings(seeded, max_examples=80)
@given(scenarios() | days())
@example(EVERY_NAME_LISTED)
@example(EVERY_NAME)
@example(LAST_TAIL_ADDS_UP)
def test_a_workbook_reads_back_identically(scenario):
    assert_reads_back(scenario, [Upload("book.xlsx", files.scenario_workbook(scenario))])


@settings(seeded, max_examples=60)
@given(scenarios())
def test_a_write_up_list_of_the_same_scenario_reads_the_same(scenario):
    out = io.StringIO()
    csv.writer(out, quoting=csv.QUOTE_NONNUMERIC).writerows(
        [
            ["Tail", "Subsystem", "Repair hours", "Parts wait"],
            *([f"'{tail}", "", "", ""] for tail in scenario.aircraft),
            *([f"'{w.aircraft}", f"'{w.subsystem}", w.hours, w.part] for w in scenario.write_ups),
        ]
    )
    others = [Upload(*file) for file in scenario_files(scenario).items() if "_ij" not in file[0]]
    assert_reads_back(scenario, [*others, *only(writeups=out.getvalue())])


def test_no_saved_cell_is_a_formula():
    for data in scenario_files(EVERY_NAME).values():
        cells = [cell for row in rows_of(data.decode("utf-8-sig")) for cell in row]
        assert not [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))]
    book = openpyxl.load_workbook(io.BytesIO(files.scenario_workbook(EVERY_NAME)))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_the_template_reads_blank_and_filled_in():
    template = files.blank_template()
    assert read_uploads([Upload("blank.xlsx", template)]).summary.startswith("0 aircraft, 0 write-ups")
    book = openpyxl.load_workbook(io.BytesIO(template))
    book["a_ij"]["B1"] = book["rho_ij"]["B1"] = "0412"
    book["a_ij"]["B2"], book["missions"]["B2"] = "1:30", 1
    scenario = read_uploads([as_upload(book, "Monday.xlsx")]).scenario
    assert (scenario.name, scenario.aircraft, scenario.mission_count) == ("Monday", ("0412",), 1)
    assert scenario.repair_hours.sum() == 1.5


def test_the_templates_list_and_flight_line_sheets_can_be_filled_in_instead():
    blank = read_uploads([Upload("blank.xlsx", files.blank_template())])
    assert (blank.notices, blank.skipped, blank.warnings) == ((), (), ())
    book = openpyxl.load_workbook(io.BytesIO(files.blank_template()))
    book["writeups"].append(["0412", "IFF", 2, None, "1400"])
    book["writeups"].title = "Today"
    book["shifts"].append([None, "Days", "Mon-Fri", "0700", "1500", 1])
    book["flying"].append(["101", "ADC", "23DEC26 0800"])
    book["settings"]["B3"], book["settings"]["B4"] = "22DEC26 0600", "Flight line"
    read = read_uploads([as_upload(book)])
    assert (read.summary, read.warnings) == ("1 aircraft, 1 write-up, 1 sortie on 1 line, 1 shift", ())


def as_excel_saves(text):
    """What Excel in the US makes of a CSV file's cells when it is opened and saved."""
    text = re.sub(r"(?<![^,\n])01-7050", "Jan-50", text)
    text = re.sub(r"(\d{4})-0?(\d+)-0?(\d+) 0?(\d+:\d\d)", r"\2/\3/\1 \4", text)
    return re.sub(r"(?<![^,\n])0+(?=\d+[,\r\n:])", "", text)


def test_a_saved_folder_survives_excel_and_a_typed_one_names_the_cause():
    scenario = replace(SMALL, aircraft=["0412", "01-7050", "88-0420"], start=datetime(2026, 3, 4, 5, 30))
    saved = {name.removesuffix(".csv"): data.decode() for name, data in scenario_files(scenario).items()}
    assert (
        read_uploads(only(**{name: as_excel_saves(text) for name, text in saved.items()})).scenario
        == scenario
    )
    typed = only(**{name: as_excel_saves(text.replace("'", "")) for name, text in saved.items()})
    assert "column C: 'Jan-50' is what Excel makes of a tail" in problems(typed)[0]


@needs_libreoffice
@pytest.mark.parametrize("extension", ["xlsx", "xls"])
def test_a_workbook_resaved_by_libreoffice_reads_the_same(tmp_path, extension):
    originals = {tmp_path / "awkward.xlsx": EVERY_NAME, tmp_path / "day.xlsx": load_sample("ordinary-day")}
    for path, scenario in originals.items():
        files.save(scenario, path)
    copies = resaved(list(originals), extension, tmp_path / "resaved")
    assert [files.load(path) for path in copies] == list(originals.values())
