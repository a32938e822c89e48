"""Random use of the dashboard in two tabs. It must show no failure, log none, and lose no confirmed edit."""

import argparse
import shutil
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from random import Random

from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import PATIENCE, Server, find_chromium, launch
from tests.soak import entering, mishaps, planning  # noqa: F401 (their actions join the deck)
from tests.soak.deck import KINDS, deal
from tests.soak.sitting import Sitting, where


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.soak", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--only", nargs="+", choices=KINDS, metavar="KIND", help="leave out the other kinds")
    asked = parser.parse_args()
    for name in KINDS.keys() - set(asked.only or KINDS):
        del KINDS[name]
    if (chromium := find_chromium()) is None:
        sys.exit("No Chromium found: put it on PATH, or set MSSM_CHROMIUM to Chromium, Chrome or Edge.")

    server = Server(Path(tempfile.mkdtemp(prefix="mssm-soak-")))
    server.start()
    expect.set_options(timeout=PATIENCE * 1000)
    try:
        with sync_playwright() as playwright:
            context = launch(playwright, chromium).new_context(reduced_motion="reduce")
            context.set_default_timeout(PATIENCE * 1000)
            done = soak(Sitting(server, context, Random(asked.seed)), asked.count)
    finally:
        server.kill()
    shutil.rmtree(server.folder)
    if never := [name for name in KINDS if not done[name]]:
        sys.exit(f"Nothing failed, but these were never done: {', '.join(never)}.")
    print(f"Passed: {done.total()} actions with seed {asked.seed}.")


def soak(s, count):
    done, began = Counter(), time.monotonic()
    try:
        for turn, name in enumerate(deal(s.random, lambda kind: where(s.page) in kind.pages)):
            assert turn < 5 * count + 100, "Too few actions can be done"
            if done.total() == count:
                break
            if s.locked_for and not KINDS[name].under_lock:
                continue
            if s.random.random() < 0.2:
                s.page = s.tabs[s.page is s.tabs[0]]
                s.page.bring_to_front()
            tab = s.tabs.index(s.page) + 1
            print(f"{done.total() + 1:4} {time.monotonic() - began:5.0f} s  tab {tab}  {name}", flush=True)
            done[name] += attempt(s, KINDS[name])
        unlock(s)
        for tab in s.tabs:
            s.page = tab
            mishaps.refresh(s)
            s.go_to("Inputs")
            s.open_tab("Repair hours")
            entering.grid_matches_the_ledger(s)
            s.check()
    except Exception:
        unlock(s)
        print("Confirmed, and kept:", *s.ledger.differences(*s.kept()) or ["the same"], sep="\n  ")
        s.page.screenshot(path=s.server.folder / "failure.png")
        print(f"The store, the logs and a screenshot are in {s.server.folder}")
        raise
    finally:
        for name, times in (*((name, done[name]) for name in KINDS), *sorted(s.met.items())):
            print(f"{times:5}  {name.replace('_', ' ')}")
    return done


def attempt(s, kind):
    """Go where it can be done, do it, and check. False if there was nothing to do it to."""
    here = where(s.page)
    wanted = here if here in kind.pages else s.random.choice(kind.pages)
    if wanted == here and s.is_behind and not (kind.when_behind and s.seen[s.page] >= 0):
        s.go_to("Inputs" if here == "Study" else "Study")  # A tab catches up at its next click.
        wanted = where(s.page) if where(s.page) in kind.pages else wanted
    s.go_to(wanted)
    changes, was_locked = s.ledger.changes, s.locked_for
    done = kind.act(s) is not False
    if done:
        s.met[f"on {wanted}"] += 1
        s.met[f"under the {s.ledger.day.rules} rules"] += 1
    if was_locked:
        s.met["changes under a lock"] += s.ledger.changes - changes
        s.locked_for -= 1
        if not s.locked_for:
            unlock(s)
    s.check()
    return done


def unlock(s):
    s.lock.close()
    s.locked_for = 0


if __name__ == "__main__":
    main()
