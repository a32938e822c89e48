import pytest
from streamlit.testing.v1 import AppTest


def app():
    import streamlit as st

    from mssm.ui.study import page

    st.session_state["asked"] = page.design_form(page.Request())


def submitted(**typed):
    page = AppTest.from_function(app, default_timeout=60).run()
    for name, text in typed.items():
        page.text_input(key=f"study-{name}").set_value(text)
    return page.button[0].click().run().session_state["asked"]


def test_decimal_commas_and_bare_points_are_read_as_meant():
    design = submitted(
        failure_rate="23,4", repair_mu="-.5", wait_hours="0; 2,5", wait_chances="99,5; .5"
    ).design
    assert (design.failure_rate, design.repair_mu) == (pytest.approx(0.234), -0.5)
    assert (design.wait_hours, design.wait_chances) == ((0, 2.5), (0.995, 0.005))
    assert submitted(aircraft="23,4") is submitted(crews=".5") is None
