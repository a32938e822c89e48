import pytest

from tests.files.inputs import SMALL, TABLES, problems, reading, turned, uploads

HOURS = TABLES["a_ij"]
BY_TAIL = {name: turned(TABLES[name]).replace("Subsystem", "Tail") for name in ("a_ij", "rho_ij")}

LAYOUTS = {
    "titles": "4 FS status\nDate:,Monday\n\n" + HOURS,
    "empty rows and columns": (
        ",,,\n,Subsystem,0412,,0415,0420\n\n,Engine,1.5,,0,4\n\n,Radar,0,,2,0\n,Gun,3,,0,0"
    ),
    "blank corner": HOURS.replace("Subsystem", ""),
    "another word in the corner": HOURS.replace("Subsystem", "Fault \\ Jet"),
    "blanks and dashes": "Subsystem,0412,0415,0420\nEngine,1.5,-,4\nRadar,,2\nGun,3",
    "rows in another order and case": "SUBSYSTEM,0412,0415,0420\n gun ,3,0,0\nRADAR,0,2,0\nEngine,1.5,0,4",
    "names in the last column": "0412,0415,0420,Subsystem\n1.5,0,4,Engine\n0,2,0,Radar\n3,0,0,Gun",
    "line numbers": "No.,Subsystem,0412,0415,0420\n1,Engine,1.5,0,4\n2,Radar,0,2,0\n3,Gun,3,0,0",
    "tails as rows": BY_TAIL["a_ij"],
    "pasted transposed, corner and all": turned(HOURS),
    "totals": (
        "Subsystem,0412,0415,0420,Total\nEngine,1.5,0,4,5.5\nRadar,0,2,0,2\nGun,3,0,0,3\nSum,4.5,2,4,10.5"
    ),
    "unlabelled totals": (
        "Subsystem,0412,0415,0420,\nEngine,1.5,0,4,5.5\nRadar,0,2,0,2\nGun,3,0,0,3\n,4.5,2,4,"
    ),
    "scratch below": HOURS + "\n,0.63,0.27,0.04\ncheck,1,2,3\nPrepared by the night shift",
    "scratch beside": HOURS.replace("Radar,0,2,0", "Radar,0,2,0,,99"),
    "scratch below tails": BY_TAIL["a_ij"] + "\ncheck,1,2,3\nSigned",
    "repeated headings": HOURS.replace("Gun", "Subsystem,0412,0415,0420\nGun"),
    "the report's two heading rows": "Subsystem,Number of systems,3,System\n"
    + HOURS.replace("Subsystem", ""),
    "leading zeros lost": HOURS.replace(",04", ",4"),
}


@pytest.mark.parametrize("grid", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(grid):
    assert reading(a_ij=grid).scenario == SMALL


def test_columns_are_matched_by_name():
    assert reading(rho_ij="Subsystem,420,412,415\nEngine,24,0,0\nRadar,0,0,8\nGun,0,0,0").scenario == SMALL


@pytest.mark.parametrize("table", TABLES)
def test_every_table_may_be_turned(table):
    assert reading(**{table: turned(TABLES[table])}).scenario == SMALL


def test_aircraft_after_an_empty_row_in_both_grids_are_kept():
    assert (
        reading(**{name: text.replace("0420", "\n0420") for name, text in BY_TAIL.items()}).scenario == SMALL
    )


def test_a_subsystem_after_an_empty_row_in_every_table_is_kept():
    gapped = {name: TABLES[name].replace("Gun", "\nGun") for name in ("a_ij", "rho_ij", "mesl")}
    assert reading(**gapped).scenario == SMALL


def test_a_footer_under_both_grids_is_no_aircraft():
    assert (
        reading(**{name: text + "For official use only" for name, text in BY_TAIL.items()}).scenario == SMALL
    )


@pytest.mark.parametrize("name", ["Crew", "Weight", "Tail", "Total Air Temperature Probe"])
def test_a_subsystem_may_be_called_what_a_heading_is(name):
    scenario = reading(**{table: text.replace("Gun", name) for table, text in TABLES.items()}).scenario
    assert (scenario.subsystems[2], scenario.repair_hours[0, 2]) == (name, 3)


def test_what_is_skipped_is_listed():
    assert reading(a_ij="Monday\n" + LAYOUTS["totals"]).skipped == (
        "a_ij.csv, row 1: above the headings, beginning 'Monday'.",
        "a_ij.csv, row 6: totals, beginning 'Sum'.",
        "a_ij.csv, column E: totals.",
    )


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        (HOURS.replace("Radar,0,2,0", "Radar,2,0"), "row 3: the row has 2 values for 3 headings"),
        (HOURS.replace("1.5", "1,5"), "row 2, column E: '4' is under no heading"),
        ("Subsystem,0412,0415,0420\nEngine,1,5,,\nRadar,,2,\nGun,3,,", "row 2: the row has 5 cells"),
        (HOURS + ",7,0,0", "row 5, column A: the row with '7' has no name"),
        (HOURS.replace("Gun", ",7,0,0\nGun"), "row 4, column A: the row with '7' has no name"),
        (HOURS.replace("Gun", "\nFlaps,1,0,0\nGun"), "row 5, column A: subsystem 'Flaps' is not in mesl.csv"),
        ("Subsystem,Number of systems,2\n" + HOURS, "it says 2 aircraft, but the grid has 3"),
        (",a,b\nc,1,2\nd,3,4", "nothing shows whether the rows are subsystems or tails"),
    ],
)
def test_a_doubtful_layout_is_refused(grid, message):
    [problem] = problems(uploads(a_ij=grid))
    assert message in problem


def test_totals_under_an_unknown_heading_do_not_become_an_aircraft():
    a_ij = "Subsystem,0412,0415,0420,Fleet\nEngine,1.5,0,4,5.5\nRadar,0,2,0,2\nGun,3,0,0,3"
    rho_ij = "Subsystem,0412,0415,0420,Fleet\nEngine,0,0,24,24\nRadar,0,8,0,8\nGun,0,0,0,0"
    assert "'Fleet' holds the sums of the other aircraft" in problems(uploads(a_ij=a_ij, rho_ij=rho_ij))[0]


def test_a_row_that_could_be_a_tail_or_scratch_is_refused():
    found = problems(uploads(**{name: text + "\nViper,1,0,0" for name, text in BY_TAIL.items()}))
    assert "row 6, column A: 'Viper', below an empty row, could be a tail or scratch work" in found[0]
