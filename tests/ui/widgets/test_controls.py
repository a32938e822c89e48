from mssm.ui.widgets import controls


def test_a_value_that_the_browser_only_repeats_is_no_edit(monkeypatch):
    state, edits = {"crews": "7"}, []
    monkeypatch.setattr(controls.st, "session_state", state)
    changed = controls.if_edited("crews", lambda: edits.append(state["crews"]))
    for sent in ("7", "5", "5", "7"):
        state["crews"] = sent
        changed()
    assert edits == ["5", "7"]
