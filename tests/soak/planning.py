"""Planning, trying things out, running the shift and briefing."""

import time

from playwright.sync_api import expect

from mssm.plan import METHOD_NAMES
from mssm.text import date_and_time, duration
from tests.browser import user
from tests.browser.harness import settle
from tests.soak.deck import action
from tests.soak.entering import WITH_A_BAR
from tests.soak.sitting import where


def _download(s, name):
    assert user.download(s.page, name).stat().st_size


def _is_worked_out(s):
    """Random edits can make a day that takes minutes, and the user then does something else."""
    deadline = time.monotonic() + 20
    while s.page.locator(".mssm-progress").count():
        if time.monotonic() > deadline:
            return False
        s.page.wait_for_timeout(200)
    s.drawn()
    return True


def _has_a_plan(s):
    return _is_worked_out(s) and user.button(s.page, "Turnover").count()


@action(3, "Plan")
def switch_solver(s):
    field = s.page.get_by_role("combobox", name="Solver")
    names = [name for name in METHOD_NAMES.values() if name != field.input_value()]
    user.choose(s.page, "Solver", s.random.choice(names))


@action(2, "Compare")
def compare(s):
    expect(s.page.get_by_text("The schedules, on one time axis")).to_be_visible()


@action(3, "Plan", "Inputs")
def download(s):
    on_plan = where(s.page) == "Plan"
    if on_plan and not _has_a_plan(s):
        return False
    user.click(s.page, "Download")
    names = ["Plan as a workbook", "Plan as CSV"] if on_plan else ["Scenario as a workbook", "Blank template"]
    _download(s, s.random.choice(names))
    s.page.keyboard.press("Escape")
    return True


@action(3, "What-if", under_lock=False)
def apply_a_move(s):
    s.open_tab("Best next move")
    if not (_is_worked_out(s) and (moves := user.button(s.page, "Apply")).count()):
        return False
    moves.nth(s.random.randrange(moves.count())).click()
    s.confirm_worked_out()
    return True


def _choose_any(s, label):
    s.page.get_by_role("combobox", name=label).click()
    options = s.page.get_by_role("option")
    expect(options.first).to_be_visible()
    options.nth(s.random.randrange(min(options.count(), 4))).click()


@action(3, "What-if", under_lock=False)
def cann(s):
    if not any(w.wait(s.scenario.clock) != 0 and not w.cann_from for w in s.scenario.write_ups):
        return False
    s.open_tab("Cann a part")
    _choose_any(s, "Part needed")
    expect(s.page.get_by_placeholder("Choose the part first")).to_have_count(0)
    s.drawn()
    if s.shows("would not bring it sooner") or s.page.get_by_placeholder("No tail has a good one").count():
        s.go_to("Study")
        return False
    _choose_any(s, "Donor")
    user.click(s.page, "Cann it")
    s.confirm_worked_out()
    s.go_to("Study")  # The form keeps its choices until the page is left.
    return True


@action(4, *WITH_A_BAR, under_lock=False)
def adopt_or_drop_a_trial(s):
    if not s.kept()[0].workspace.standing:
        return False
    user.click(s.page, s.random.choice(["Adopt", "Drop"]))
    s.confirm_worked_out()
    expect(s.page.get_by_text("A trial, not the day")).to_be_hidden()
    return True


@action(2, "Plan", under_lock=False)
def update_to_now(s):
    if not _has_a_plan(s):
        return False
    day, dialog = s.kept()[0].workspace.day, s.page.get_by_role("dialog")
    user.click(s.page, "Update to now")
    if day.start:
        user.enter(dialog, "Update to", date_and_time(day.clock.at(0.5)))
    else:
        user.enter(dialog, "Hours that have passed", "0.5")
    expect(dialog.get_by_text("This is what should have happened")).to_contain_text(duration(0.5))
    s.drawn()
    user.click(s.page, "Confirm")
    expect(dialog).to_be_hidden()
    s.confirm_worked_out(keeps_notes=False)
    return True


def _report(s, name):
    if not _has_a_plan(s):
        return False
    user.click(s.page, "Start, done or late")
    expect(s.page.get_by_text("These are recorded")).to_be_visible()
    s.drawn()
    jobs = s.page.locator("[class*=st-key-job-]").filter(has_not_text="soak")
    buttons = jobs.get_by_role("button", name=name, exact=True, disabled=False)
    if done := buttons.count():
        buttons.nth(s.random.randrange(done)).click()
        s.until(lambda: s.shows("Not done:") or s.kept()[0].step > s.ledger.at + 1, "an answer")
        if done := s.kept()[0].step > s.ledger.at + 1:
            s.confirm_worked_out()
    s.drawn()
    s.page.keyboard.press("Escape")
    expect(s.page.get_by_text("These are recorded")).to_be_hidden()
    if s.shows("Not done:"):
        user.click(s.page, "Dismiss")
        expect(s.page.get_by_text("Not done:")).to_be_hidden()
    return bool(done)


@action(2, "Plan", under_lock=False)
def start_a_job(s):
    return _report(s, "Start")


@action(1, "Plan", under_lock=False)
def finish_a_job(s):
    return _report(s, "Done")


@action(1, "Plan", under_lock=False)
def run_late(s):
    return _report(s, "Running late")


@action(2, "Plan")
def turnover(s):
    if not _has_a_plan(s):
        return False
    user.click(s.page, "Turnover")
    assert s.ledger.marking in user.download(s.page, "Printable page").read_text("utf-8")
    s.page.get_by_role("dialog").get_by_role("button", name="Close").click()
    expect(s.page.get_by_role("dialog")).to_be_hidden()
    return True


@action(1, "Study")
def run_a_study(s):
    user.enter(s.page, "Replications", replications := s.random.randint(2, 9))
    expect(s.page.locator(".mssm-tiles")).to_contain_text(f"{replications} of {replications}")
    settle(s.page)


@action(1, "Study")
def stop_a_study(s):
    user.enter(s.page, "Replications", 2000 + next(s.numbers))
    expect(s.page.get_by_text("Solving squadrons…")).to_be_visible()
    user.click(s.page, "Stop")
    expect(s.page.get_by_text("stopped early")).to_be_visible()


def _shows_the_marking(s):
    expect(s.page.locator(".slide").first).to_contain_text(s.ledger.marking)
    s.met["comparisons with the screen"] += 1


@action(2, "Briefing")
def brief(s):
    _shows_the_marking(s)
    for _ in range(3):
        s.page.keyboard.press(s.random.choice(["ArrowRight", "ArrowRight", "ArrowLeft", "End"]))


@action(2, "Briefing")
def mark_the_briefing(s):
    s.briefing_menu()
    user.enter(s.page, "Marking", marking := f"EXERCISE {next(s.numbers)}")
    s.ledger.marking = marking
    _shows_the_marking(s)
    s.ledger.changes += 1
    s.caught_up()


@action(1, "Briefing")
def download_the_briefing(s):
    s.briefing_menu()
    if not _is_worked_out(s) or s.shows("too many to finish"):  # Enumeration gives no plan to brief.
        return False
    _download(s, s.random.choice(["PowerPoint", "HTML handout"]))
    return True
