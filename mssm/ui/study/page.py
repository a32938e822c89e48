"""The Study page: the report's experiment, rerun against the true optimum."""

from __future__ import annotations

from functools import partial
from threading import Event

import streamlit as st

from mssm.output.charts.summaries import gap_distributions
from mssm.progress import Progress
from mssm.study.experiment import PAIRS, Gap, Study, run_study
from mssm.study.generator import generate
from mssm.text import TWCT_EXPLAINED, number
from mssm.ui import shell
from mssm.ui.state import background, session
from mssm.ui.study import form, tables
from mssm.ui.widgets import controls, html


def draw() -> None:
    st.html(
        html.title("How far from the best plan are the report's methods?")
        + html.caption(
            "The study draws random squadrons as section 7 of the AFRL report does, and plans each "
            "three ways. It leaves your scenario alone."
        )
    )
    if asked := form.draw(st.session_state.get("study", form.USUAL)):
        st.session_state["study"] = asked
        background.run_again(("study", asked))
    if (request := st.session_state.get("study")) is None:
        return
    with st.container():
        outcome = background.run("study", ("study", request), partial(_run, request), "Solving squadrons")
    if outcome is not None:
        _findings(*outcome)
        _rows(outcome[0])


def _run(request: form.Request, *, progress: Progress, stop: Event) -> tuple[Study, list[Gap]]:
    design, replications, seed = request
    study = run_study(design, replications=replications, seed=seed, progress=progress, stop=stop)
    return study, [study.gap(*pair) for pair in PAIRS]  # Bootstrapping is too slow to repeat on each click.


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
