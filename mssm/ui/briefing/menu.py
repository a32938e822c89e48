"""The presenter's menu: questions from the room, the marking, the handouts and the way out."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import streamlit as st

from mssm.limits import MAX_CREWS, MAX_NAME_LENGTH
from mssm.output.briefing.describe import plain_marking
from mssm.output.briefing.facts import Facts, Showing
from mssm.output.briefing.handouts import RENDERERS
from mssm.output.briefing.slides import Slide
from mssm.ui import shell
from mssm.ui.editing import fields
from mssm.ui.state import session
from mssm.ui.widgets.controls import bound
from mssm.what_if.moves import Move

_SHOWING = "briefing-showing"
_MARKING = "briefing-marking"
_HANDOUTS = {
    ".pptx": ("PowerPoint", "application/vnd.openxmlformats-officedocument.presentationml.presentation"),
    ".html": ("HTML handout", "text/html"),
}


def showing() -> Showing:
    """The working scenario and the questions asked since. They lapse when it changes."""
    working = session.scenario()
    source = f"Working: {working.name}"
    current: Showing | None = st.session_state.get(_SHOWING)
    if current is None or (current.first.source, current.first.origin) != (source, working):
        current = Showing.of(source, working)
        _show(current)
    return current


def marking() -> str:
    return session.preference(_MARKING)


def draw(current: Showing, facts: Facts | None, slides: Sequence[Slide]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _crews(current, facts)
        _moves(current, facts)
        _scenarios(current)
        asked = current.before is not None
        st.button("Go back", on_click=_show, args=(current.before,), disabled=not asked)
        st.button("As briefed", on_click=_show, args=(current.first,), disabled=not asked)
    with st.container(horizontal=True, vertical_alignment="center"):
        _marking()
        _handouts(facts, slides)
        st.page_link(shell.PAGES["Plan"], label="Leave the briefing")


def _show(new: Showing) -> None:
    st.session_state[_SHOWING] = new


def _crews(current: Showing, facts: Facts | None) -> None:
    def ask(crews: int) -> None:
        _show(current.with_crews(crews, facts.plan if facts else None))

    if not current.scenario.roster:  # Else the roster gives the crews.
        label = "Crews a shop" if current.scenario.has_several_shops else "Crews"
        key = f"briefing-crews-{current.source}"  # or a redraw could carry the last scenario's into this one
        fields.whole(label, current.scenario.crews, key, ask, 1, MAX_CREWS, width=130)


def _moves(current: Showing, facts: Facts | None) -> None:
    ranking = facts.ranking if facts else None
    moves = {_offer(rank, move): move for rank, move in enumerate(ranking.moves if ranking else (), start=1)}

    def ask(offer: str | None) -> None:
        if facts and offer in moves:
            _show(current.with_move(moves[offer], facts.plan))

    hint = "Choose one" if moves else "None found" if ranking else "Still being worked out"
    binding = bound("briefing-move", None, ask)
    st.selectbox("Apply a move", list(moves), None, placeholder=hint, disabled=not moves, **binding)


def _offer(rank: int, move: Move) -> str:
    return f"{rank}. {move.brief} ({move.buys}{'' if move.proven else ', not proven'})"


def _scenarios(current: Showing) -> None:
    scenarios = {
        current.source: current.origin,  # Another tab may have deleted it.
        current.first.source: current.first.origin,
        **{f"Saved: {saved.name}": saved for saved in session.saved()},
        **{f"Sample: {sample.name}": sample for sample in session.samples()},
    }

    def ask(source: str) -> None:
        _show(current.switched_to(source, scenarios[source]))

    st.selectbox("Scenario", list(scenarios), width=320, **bound("briefing-source", current.source, ask))


def _marking() -> None:
    st.text_input(
        "Marking",
        max_chars=MAX_NAME_LENGTH,
        placeholder="Marking for the top and bottom of every view (optional)",
        label_visibility="collapsed",
        **bound(_MARKING, marking(), lambda typed: session.set_preference(_MARKING, plain_marking(typed))),
    )


def _handouts(facts: Facts | None, slides: Sequence[Slide]) -> None:
    """Of the very slides on show, once none of them says that it is still being worked out."""
    for suffix, (label, mime) in _HANDOUTS.items():
        if facts is None or facts.comparison is None or facts.ranking is None:
            st.button(label, disabled=True)
        else:
            make = partial(RENDERERS[suffix], slides, facts.scenario.name)
            name = f"Briefing {facts.as_of:%Y-%m-%d %H%M}{suffix}"
            st.download_button(label, make, name, mime, on_click="ignore")
