from threading import Event

import pytest

from mssm.ui.jobs import Jobs

PATIENCE = 60


def until_stopped(*, progress, stop):
    progress(1, 2)
    stop.wait(PATIENCE)
    return "partial"


def instant(*, progress, stop):
    return object()


def test_a_result_is_shared_by_key():
    jobs = Jobs()
    first = jobs.get("a", instant, watcher="tab 1").result()
    jobs.get("b", instant, watcher="tab 1").result()
    assert jobs.get("a", instant, watcher="tab 2").result() is first


def test_stopped_work_returns_what_it_has_until_it_is_forgotten():
    jobs = Jobs()
    job = jobs.get("a", until_stopped, "tab")
    assert not job.finished()
    job.stop.set()
    assert (job.result(), job.steps) == ("partial", (1, 2))
    assert jobs.get("a", instant, "tab") is job
    jobs.forget("a")
    assert jobs.get("a", instant, "tab").result() != "partial"


def test_work_that_nobody_waits_for_is_stopped_and_never_served():
    jobs = Jobs()
    job = jobs.get("a", until_stopped, "tab 1")
    jobs.get("a", until_stopped, "tab 2")
    jobs.get("b", instant, "tab 1")
    assert not job.stop.is_set()
    jobs.leave("tab 2")
    assert job.stop.is_set()
    assert jobs.get("a", instant, "tab 1").result() != "partial"


def test_only_the_least_recently_used_finished_jobs_are_dropped():
    jobs, release = Jobs(capacity=2), Event()
    running = jobs.get("slow", lambda progress, stop: release.wait(PATIENCE), "other tab")
    results = [jobs.get(key, instant, "tab").result() for key in range(4)]
    assert jobs.get(3, instant, "tab").result() is results[3]
    assert jobs.get(0, instant, "tab").result() is not results[0]
    assert jobs.get("slow", instant, "other tab") is running
    release.set()


def test_an_error_reaches_whoever_asks_for_the_result():
    with pytest.raises(ZeroDivisionError):
        Jobs().get("a", lambda progress, stop: 1 / 0, "tab").result()
