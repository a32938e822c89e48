"""The study's design. Its fields take text: in a number input, a browser reads 2,5 as 25."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from mssm import limits
from mssm.errors import InputError, Problem
from mssm.files import typed
from mssm.files.layout.values import BadValueError
from mssm.study.experiment import DEFAULT_REPLICATIONS, DEFAULT_SEED, MAX_REPLICATIONS
from mssm.study.generator import WAIT_READINGS, Design
from mssm.ui.widgets import html

_DECIMAL = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e-\d+)?")


class Request(NamedTuple):
    design: Design
    replications: int
    seed: int


USUAL = Request(Design(), DEFAULT_REPLICATIONS, DEFAULT_SEED)


def draw(shown: Request) -> Request | None:
    """What was asked for, once it is submitted and can be read."""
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
            raise BadValueError(
                bad.fault, f"{bad.remedy} Put semicolons between them, as in 0; 2.5; 96."
            ) from None

    return series


def _series(values: tuple[float, ...], scale: int) -> str:
    return "; ".join(f"{value * scale:g}" for value in values)
