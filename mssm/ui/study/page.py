"""The Study page reruns the report's experiment against the true optimum."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import astuple
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any, NamedTuple

import streamlit as st
from markupsafe import Markup

from mssm import limits
from mssm.errors import InputError, Problem
from mssm.files import typed
from mssm.files.layout.values import BadValueError
from mssm.output.charts.summaries import gap_distributions
from mssm.plan import METHOD_NAMES
from mssm.progress import Progress
from mssm.store import default_path
from mssm.study.experiment import (
    DEFAULT_REPLICATIONS,
    DEFAULT_SEED,
    MAX_REPLICATIONS,
    METHODS,
    PAIRS,
    Gap,
    Printed,
    Study,
    run_study,
)
from mssm.study.generator import WAIT_READINGS, Design, generate
from mssm.text import TWCT_EXPLAINED, number, percent, solve_time
from mssm.ui import shell
from mssm.ui.state import background, session
from mssm.ui.widgets import controls, html

_DECIMAL = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e-\d+)?")


class Request(NamedTuple):
    design: Design = Design()
    replications: int = DEFAULT_REPLICATIONS
    seed: int = DEFAULT_SEED


class Outcome(NamedTuple):
    request: Request
    study: Study
    gaps: list[Gap]
    """Bootstrapping is too slow to repeat on each click."""


@st.cache_resource(show_spinner=False)
def _last_shown(store: Path) -> list[Outcome]:
    """Hold the last outcome that any tab has shown, if there is one, for a tab that is new or reloaded."""
    return []


def draw() -> None:
    st.html(
        html.title("How far from the best plan are the report's methods?")
        + html.caption(
            "The study draws random squadrons as section 7 of the AFRL report does, and plans each "
            "three ways. Your own scenarios stay as they are."
        )
    )
    last = _last_shown(default_path())
    earlier: Outcome | None = st.session_state.setdefault("earlier-study", last[0] if last else None)
    if asked := design_form(st.session_state.get("study", earlier.request if earlier else Request())):
        st.session_state["study"] = asked
        background.run_again(("study", asked))
    with st.container():
        if request := st.session_state.get("study"):
            outcome = background.run("study", ("study", request), partial(_run, request), "Solving squadrons")
            last[:] = [outcome] if outcome else last
        elif (outcome := earlier) and len(outcome.study.replications) < outcome.request.replications:
            st.caption("This study was stopped early.")
    if outcome is not None:
        _findings(outcome.study, outcome.gaps)
        _rows(outcome.study)


def _run(request: Request, *, progress: Progress, stop: Event) -> Outcome:
    design, replications, seed = request
    study = run_study(design, replications=replications, seed=seed, progress=progress, stop=stop)
    return Outcome(request, study, [study.gap(*pair) for pair in PAIRS])


def _findings(study: Study, gaps: list[Gap]) -> None:
    to_optimum = [gap for gap in gaps if gap.reference == "optimal"]
    st.html(_tiles(study, to_optimum) + html.caption(TWCT_EXPLAINED))
    if notes := [gap.note for gap in gaps if gap.note]:
        st.html(html.note("notice", "Some replications have no gap", notes))
    if measured := [gap for gap in to_optimum if gap.shares]:
        controls.chart(gap_distributions(measured), "gaps", "Each method's gaps to the optimum")
    st.html(html.heading("Wins and losses") + _wins_and_losses(gaps))
    left, right = st.columns([3, 2], gap="large")
    left.html(html.heading("Beside the report's section 8") + _beside_the_report(study, gaps))
    right.html(html.heading("Solve times") + _times(study))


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
        is_wanted = st.button("Open as a scenario")
        if is_wanted and session.open_scenario(generate(study.design, study.seed, chosen - 1)):
            st.switch_page(shell.PAGES["Plan"])
        with st.container(width=220):
            controls.download("Download the rows", study.to_csv, f"Study seed {study.seed}", "csv")


def _tiles(study: Study, to_optimum: Sequence[Gap]) -> Markup:
    total = len(study.replications)
    unproven = "" if study.proven == total else html.badge("the rest use the best plan found", "caution")
    means = []
    for gap in to_optimum:
        label = f"{METHOD_NAMES[gap.method]}: mean TWCT above the optimum"
        means.append(html.Tile(label, gap.text(gap.mean), f"95% confidence: {gap.text(*gap.interval)}"))
    return html.tiles([*means, html.Tile("Optimum proven in", f"{study.proven:,} of {total:,}", unproven)])


def _wins_and_losses(compared: Sequence[Gap]) -> Markup:
    rows = (
        (
            f"{METHOD_NAMES[gap.method]} against {METHOD_NAMES[gap.reference].lower()}",
            gap.text(gap.mean),
            gap.text(*gap.interval),
            *map(gap.text, (gap.median, gap.worst)),
            *map(number, (gap.wins, gap.ties, gap.losses)),
        )
        for gap in compared
    )
    header = ("Methods", "Mean gap", "95% confidence", "Median", "Worst", "Wins", "Ties", "Losses")
    return html.table("Wins and losses", header, rows, numeric=range(1, len(header)))


def _beside_the_report(study: Study, compared: Sequence[Gap]) -> Markup:
    printed, timing, total = Printed(), study.timing("heuristic"), len(study.replications)
    gap = next(gap for gap in compared if gap.reference == "heuristic")
    above = gap.text(gap.mean), percent(printed.dispatch_above_heuristic)
    wins = f"{gap.wins:,} of {total:,}", f"{printed.dispatch_wins} of {printed.replications}"
    mean = solve_time(timing.mean), f"{number(printed.heuristic_mean_seconds / 60)} min"
    longest = solve_time(timing.longest), f"over {number(printed.heuristic_longest_seconds / 60)} min"
    rows = (
        ("Dispatching rule above the heuristic", *above),
        ("Dispatching rule better in", *wins),
        ("Heuristic's mean time", *mean),
        ("Heuristic's longest time", *longest),
    )
    return html.table("Beside the report", ("Figure", "Measured here", "Printed"), rows, numeric=(1, 2))


def _times(study: Study) -> Markup:
    rows = ((METHOD_NAMES[method], *map(solve_time, astuple(study.timing(method)))) for method in METHODS)
    return html.table("Solve times", ("Method", "Mean", "Median", "Longest"), rows, numeric=(1, 2, 3))


def design_form(shown: Request) -> Request | None:
    """Draw the form, and return what was asked for once it is submitted and can be read.

    Its fields take text, because in a number input a browser reads 2,5 as 25.
    """
    design, values, problems = shown.design, dict[str, Any](), list[Problem]()

    def field(name: str, label: str, text: object, parse: Callable[[str], object]) -> None:
        try:
            values[name] = parse(st.text_input(label, str(text), key=f"study-{name}", autocomplete="off"))
        except BadValueError as bad:
            problems.append(Problem(label, bad.fault, bad.remedy))

    with st.form("study-design", border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            field("replications", "Replications", shown.replications, _whole(1, MAX_REPLICATIONS))
            field("aircraft", "Aircraft", design.aircraft, _whole(1, limits.MAX_AIRCRAFT))
            field("crews", "Crews", design.crews, _whole(1, limits.MAX_CREWS))
            field("failure_rate", "Failure rate, %", f"{design.failure_rate * 100:g}", _share)
            values["waits"] = st.selectbox(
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
                field("repair_mu", "Repair hours: lognormal μ", design.repair_mu, partial(_decimal, -5, 9))
                field(
                    "repair_sigma", "Repair hours: lognormal σ", design.repair_sigma, partial(_decimal, 0, 5)
                )
                field("wait_hours", "Parts waits, h", _series(design.wait_hours, 1), _each(_hours))
                field("wait_chances", "Their chances, %", _series(design.wait_chances, 100), _each(_share))
            with st.container(horizontal=True, vertical_alignment="bottom"):
                field("max_weight", "Largest weight", design.max_weight, _whole(1, limits.MAX_WEIGHT))
                field("spares", "Spares", design.spares, _whole(0, limits.MAX_AIRCRAFT))
                field("seed", "Seed", shown.seed, _whole(0, 2**32))
                values["tenths"] = st.checkbox(
                    "Repairs in tenths of hours", design.tenths, key="tenths", width="stretch"
                )
    if not submitted:
        return None
    try:
        if problems:
            raise InputError(*problems)
        replications, seed = values.pop("replications"), values.pop("seed")
        return Request(Design(**values), replications, seed)
    except InputError as error:
        st.html(html.note("refused", "The study was not started", map(str, error.problems)))
        return None


def _whole(least: int, most: int) -> Callable[[str], int]:
    return lambda text: typed.whole(text, least, most).value


def _decimal(least: float, most: float, text: str) -> float:
    """None of these reaches a thousand, so a comma can only be a decimal mark."""
    text = text.strip().replace("−", "-")
    if not _DECIMAL.fullmatch(text) or not least <= (value := float(text.replace(",", "."))) <= most:
        raise BadValueError(f"'{text}' is not allowed.", f"Use a number from {least:g} to {most:g}.")
    return value


def _share(text: str) -> float:
    return _decimal(0, 100, text.strip().removesuffix("%")) / 100


def _hours(text: str) -> float:
    return typed.known_hours(text).value


def _each(parse: Callable[[str], float]) -> Callable[[str], tuple[float, ...]]:
    def series(text: str) -> tuple[float, ...]:
        try:
            return tuple(map(parse, text.strip("; ").split(";")))
        except BadValueError as bad:
            remedy = f"{bad.remedy} Put semicolons between them, as in 0; 2.5; 96."
            raise BadValueError(bad.fault, remedy) from None

    return series


def _series(values: tuple[float, ...], scale: int) -> str:
    return "; ".join(f"{value * scale:g}" for value in values)
