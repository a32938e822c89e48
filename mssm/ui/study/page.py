"""The Study page: the report's experiment, rerun against the true optimum."""

from __future__ import annotations

from functools import partial
from threading import Event
from typing import NamedTuple

import streamlit as st

from mssm import limits
from mssm.analysis.generator import WAIT_READINGS, Design, generate
from mssm.analysis.progress import Progress
from mssm.analysis.study import (
    DEFAULT_REPLICATIONS,
    DEFAULT_SEED,
    MAX_REPLICATIONS,
    PAIRS,
    Gap,
    Study,
    run_study,
)
from mssm.charts.gaps import gap_distributions
from mssm.errors import InputError, Problem
from mssm.text import TWCT_EXPLAINED, number
from mssm.ui import shell
from mssm.ui.state import background, session
from mssm.ui.study import tables
from mssm.ui.widgets import controls, html


class _Request(NamedTuple):
    design: Design
    replications: int
    seed: int


def draw() -> None:
    st.html(
        html.title("How far from the best plan are the report's methods?")
        + html.caption(
            "The study draws random squadrons as section 7 of the AFRL report does, and plans each "
            "three ways. It leaves your scenario alone."
        )
    )
    _form()
    if (request := st.session_state.get("study")) is None:
        return
    with st.container():
        outcome = background.run("study", ("study", request), partial(_run, request), "Solving squadrons")
    if outcome is not None:
        _findings(*outcome)
        _rows(outcome[0])


def _run(request: _Request, *, progress: Progress, stop: Event) -> tuple[Study, list[Gap]]:
    design, replications, seed = request
    study = run_study(design, replications=replications, seed=seed, progress=progress, stop=stop)
    return study, [study.gap(*pair) for pair in PAIRS]  # Bootstrapping is too slow to repeat on each click.


def _form() -> None:
    design, replications, seed = st.session_state.get("study", (Design(), DEFAULT_REPLICATIONS, DEFAULT_SEED))
    with st.form("study-design", border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            replications = st.number_input(
                "Replications", 1, MAX_REPLICATIONS, replications, key="replications"
            )
            aircraft = st.number_input(
                "Aircraft", 1, limits.MAX_AIRCRAFT, design.aircraft, key="study-aircraft"
            )
            crews = st.number_input("Crews", 1, limits.MAX_CREWS, design.crews, key="study-crews")
            failures = st.number_input(
                "Failure rate, %", 0.0, 100.0, design.failure_rate * 100, 1.0, "%g", "failures"
            )
            waits = st.selectbox(
                "Parts waits fall on",
                list(WAIT_READINGS),
                list(WAIT_READINGS).index(design.waits),
                WAIT_READINGS.__getitem__,
                key="waits",
                help="The report does not say which subsystems wait for parts, and it matters.",
                width=240,
            )
            submitted = st.form_submit_button("Run the study", type="primary")
        with st.expander("Distributions and seed"):
            with st.container(horizontal=True):
                mu = st.number_input(
                    "Repair hours: lognormal μ", -5.0, 9.0, design.repair_mu, 0.1, "%g", "mu"
                )
                sigma = st.number_input(
                    "Repair hours: lognormal σ", 0.0, 5.0, design.repair_sigma, 0.1, "%g", "sigma"
                )
                hours = st.text_input("Parts waits, h", _series(design.wait_hours, 1), key="wait-hours")
                chances = st.text_input(
                    "Their chances, %", _series(design.wait_chances, 100), key="wait-chances"
                )
            with st.container(horizontal=True, vertical_alignment="bottom"):
                weight = st.number_input(
                    "Largest weight", 1, limits.MAX_WEIGHT, design.max_weight, key="weight"
                )
                spares = st.number_input("Spares", 0, limits.MAX_AIRCRAFT, design.spares, key="spares")
                seed = st.number_input("Seed", 0, 2**32, seed, key="study-seed")
                tenths = st.checkbox(
                    "Repairs in tenths of hours", design.tenths, key="tenths", width="stretch"
                )
    if not submitted:
        return
    try:
        design = Design(
            aircraft=aircraft,
            crews=crews,
            spares=spares,
            failure_rate=failures / 100,
            repair_mu=mu,
            repair_sigma=sigma,
            tenths=tenths,
            waits=waits,
            wait_hours=_read_series("Parts waits", hours, 1),
            wait_chances=_read_series("Their chances", chances, 100),
            max_weight=weight,
        )
    except InputError as error:
        st.html(html.note("refused", "The study was not started", map(str, error.problems)))
    else:
        st.session_state["study"] = request = _Request(design, replications, seed)
        background.run_again(("study", request))


def _series(values: tuple[float, ...], scale: int) -> str:
    return "; ".join(f"{value * scale:g}" for value in values)


def _read_series(place: str, text: str, scale: int) -> tuple[float, ...]:
    try:
        return tuple(float(part) / scale for part in text.split(";"))
    except ValueError:
        remedy = "Type numbers with semicolons between them, such as 0; 2.5; 96."
        raise InputError(Problem(place, f"'{text}' cannot be read.", remedy)) from None


def _findings(study: Study, gaps: list[Gap]) -> None:
    to_optimum = [gap for gap in gaps if gap.reference == "optimal"]
    st.html(tables.tiles(study, to_optimum) + html.caption(TWCT_EXPLAINED))
    controls.chart(gap_distributions(to_optimum), "gaps", "Each method's gaps to the optimum")
    st.html(html.heading("Wins and losses") + tables.gaps(gaps))
    left, right = st.columns([3, 2], gap="large")
    left.html(html.heading("Beside the report's section 8") + tables.beside_the_report(study, gaps))
    right.html(html.heading("Solve times") + tables.times(study))


def _rows(study: Study) -> None:
    st.html(html.heading("The replications"))
    rows = {row.number: row for row in study.replications}

    def describe(at: int) -> str:
        row = rows[at]
        best = "optimal" if row.proven else "best found"
        others = f"heuristic {number(row.heuristic)}, dispatching rule {number(row.dispatch)}"
        return f"{at}: {best} {number(row.optimal)}, {others}"

    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox("Replication", list(rows), format_func=describe)
        if st.button("Open as a scenario") and session.open_scenario(
            generate(study.design, study.seed, chosen - 1)
        ):
            st.switch_page(shell.PAGES["Plan"])
        with st.container(width=220):
            controls.download("Download the rows", study.to_csv, f"Study seed {study.seed}", "csv")
