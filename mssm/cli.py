"""The `mssm` command: arguments in, exit status out."""

from __future__ import annotations

import argparse
import errno
import io
import json
import os
import sqlite3
import sys
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import Any, TextIO

from mssm import log
from mssm.advancing import wording
from mssm.advancing.times import later_time, tenths_until
from mssm.advancing.update import Update
from mssm.edits import set_crews
from mssm.errors import InputError, Problem
from mssm.files import read, save
from mssm.files.answers import PREFERENCE, Answers
from mssm.files.layout.values import BadValueError
from mssm.model.draft import RULES_NAMES
from mssm.output import console
from mssm.plan import METHOD_NAMES
from mssm.scenario import Scenario
from mssm.server.running import serve
from mssm.solvers import DEFAULT_TIME_LIMIT, solve
from mssm.store import default_path
from mssm.store.database import Database
from mssm.study.experiment import DEFAULT_REPLICATIONS, DEFAULT_SEED, run_study
from mssm.study.generator import WAIT_READINGS, Design
from mssm.view.plan_view import PlanView
from mssm.what_if.comparison import compare
from mssm.what_if.moves import DEFAULT_CANN_HOURS, rank_moves
from mssm.what_if.risk import Assumptions, outlook

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a file or a pipe in a code page, which lacks most letters of names.
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="backslashreplace")
    args = _parser().parse_args(argv)
    try:
        args.run(args)
    except InputError as error:
        _say(str(error), sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        _say(f"MSSM could not finish this command. {log.record(error)}", sys.stderr)
        return FAILED
    return 0


def _say(text: str, stream: TextIO | None = None) -> None:
    """Print, for as long as anyone reads: `head`, say, closes the pipe once it has seen enough."""
    stream = stream or sys.stdout
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        if not isinstance(error, BrokenPipeError) and error.errno != errno.EINVAL:  # as Windows puts it
            raise
        with suppress(OSError), Path(os.devnull).open("w") as nowhere:  # Python flushes again as it exits.
            os.dup2(nowhere.fileno(), stream.fileno())


def _parser() -> argparse.ArgumentParser:
    # Without abbreviations, a flag added later cannot change what an existing script means.
    parser = argparse.ArgumentParser(
        prog="mssm",
        description="Plan which aircraft flies which mission, and which crew fixes it when. "
        "With no command, open the dashboard.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"mssm {version('mssm')}")
    parser.add_argument(
        "--port", type=int, metavar="N", help="the dashboard's port (default: 8501 or the next free)"
    )
    parser.add_argument("--no-browser", action="store_true", help="serve the dashboard without opening it")
    parser.set_defaults(run=_dashboard)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")

    def command(
        name: str, run: Callable[[argparse.Namespace], None], summary: str, *shared: str
    ) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.set_defaults(run=run, crews=None)
        for argument in shared:
            sub.add_argument(argument, **_SHARED[argument])
        return sub

    reading = ("path", "--rules", "--change-turns")
    planning = (*reading, "--crews", "--time-limit")
    sub = command("solve", _solve, "plan a scenario", *planning, "--json")
    sub.add_argument("--method", choices=list(METHOD_NAMES), default="optimal", help="default: %(default)s")

    command("compare", _compare, "plan it by every method", *planning, "--json")

    sub = command("convert", _convert, "write it as a folder or a workbook", *reading)
    sub.add_argument("out", metavar="OUT", help="a folder, or a file ending in .xlsx")

    sub = command("advance", _advance, "write it as it stands later, if all goes as planned", *planning)
    sub.add_argument("out", metavar="OUT", help="a folder, or a file ending in .xlsx")
    sub.add_argument(
        "--to", required=True, metavar="TIME", help="such as '2026-12-07 18:30', '1830', 'now' or '4.5 h'"
    )

    sub = command("moves", _moves, "rank the single steps that lower the TWCT", *planning, "--json")
    sub.add_argument(
        "--cann-hours", type=float, default=DEFAULT_CANN_HOURS, metavar="H", help="default: %(default)g"
    )

    sub = command("outlook", _outlook, "say what to expect of each flying day", *planning, "--json")
    for flag, default in (("--runs", Assumptions.replays), ("--seed", Assumptions.seed)):
        sub.add_argument(flag, type=int, default=default, metavar="N", help="default: %(default)s")
    for flag in ("--break-rate", "--abort-rate"):
        sub.add_argument(flag, type=float, metavar="P", help="a fraction, in place of the scenario's")

    sub = command("brief", _brief, "write the briefing as slides or a web page", *planning)
    sub.add_argument("out", metavar="OUT", help="a file ending in .pptx or .html")
    sub.add_argument("--marking", default="", metavar="TEXT", help="a banner for every view")

    sub = command("study", _study, "rerun the report's experiment", "--time-limit", "--json")
    for flag, default in (
        ("--replications", DEFAULT_REPLICATIONS),
        ("--seed", DEFAULT_SEED),
        ("--aircraft", Design.aircraft),
        ("--crews", Design.crews),
    ):
        sub.add_argument(flag, type=int, default=default, metavar="N", help="default: %(default)s")
    sub.add_argument(
        "--failure-rate", type=float, default=Design.failure_rate, metavar="P", help="default: %(default)s"
    )
    sub.add_argument(
        "--waits", choices=list(WAIT_READINGS), default=Design.waits, help="which cells draw a parts wait"
    )
    sub.add_argument("--workers", type=int, metavar="N", help="default: one for each core")
    return parser


_SHARED: dict[str, dict[str, Any]] = {
    "path": {"metavar": "PATH", "help": "a scenario folder or workbook"},
    "--rules": {"choices": list(RULES_NAMES), "help": "in place of the scenario's"},
    "--change-turns": {"choices": ["yes", "no"], "help": "in place of the scenario's setting"},
    "--crews": {"type": int, "metavar": "N", "help": "in place of the scenario's number"},
    "--time-limit": {
        "type": float,
        "default": DEFAULT_TIME_LIMIT,
        "metavar": "SECONDS",
        "help": "for each solve (default: %(default)g)",
    },
    "--json": {"action": "store_true", "help": "print JSON and nothing else"},
}


def _dashboard(args: argparse.Namespace) -> None:
    if args.port is not None and not 1 <= args.port <= 65_535:
        raise InputError(Problem("--port", f"{args.port} is not a port.", "Use a number from 1 to 65535."))
    serve(args.port, open_browser=not args.no_browser)


def _solve(args: argparse.Namespace) -> None:
    scenario = _scenario(args)
    plan = solve(scenario, args.method, args.time_limit)
    _say(_json(plan.to_dict()) if args.json else console.plan_text(PlanView(scenario, plan)))


def _compare(args: argparse.Namespace) -> None:
    comparison = compare(_scenario(args), time_limit=args.time_limit)
    _say(_json(console.comparison_json(comparison)) if args.json else console.comparison_text(comparison))


def _convert(args: argparse.Namespace) -> None:
    save(_scenario(args), args.out)
    _say(f"Wrote {args.out}")


def _advance(args: argparse.Namespace) -> None:
    scenario = _scenario(args)
    try:
        to = later_time(args.to, scenario.clock)
    except BadValueError as bad:
        raise InputError(Problem("--to", bad.fault, bad.remedy)) from None
    if to.doubt:
        _say(f"Warning: --to: {to.doubt}", sys.stderr)
    elapsed = tenths_until(scenario, to.value)
    update = Update(scenario, solve(scenario, time_limit=args.time_limit), elapsed)
    save(update.result, args.out)
    _say(f"Wrote {args.out}, as of {scenario.clock.when(elapsed / 10)}: {wording.summary(update)}.")


def _moves(args: argparse.Namespace) -> None:
    ranking = rank_moves(
        _scenario(args), cann_hours=args.cann_hours, time_limit=args.time_limit, progress=_progress
    )
    _say(_json(console.moves_json(ranking)) if args.json else console.moves_text(ranking))


def _outlook(args: argparse.Namespace) -> None:
    scenario, assumptions = _scenario(args), Assumptions(replays=args.runs, seed=args.seed)
    if not scenario.schedule:
        remedy = "Give it a flying schedule, under the flight-line rules."
        raise InputError(Problem(str(args.path), "it has no sorties to fly.", remedy))
    rates = {name: rate for name in ("break_rate", "abort_rate") if (rate := getattr(args, name)) is not None}
    scenario = replace(scenario, **rates)
    view = PlanView(scenario, solve(scenario, time_limit=args.time_limit))
    if found := outlook(view, assumptions, progress=_progress):
        _say(_json(console.outlook_json(found)) if args.json else console.outlook_text(scenario, found))


def _brief(args: argparse.Namespace) -> None:
    from mssm.output.briefing import write_briefing

    write_briefing(
        _scenario(args), args.out, marking=args.marking, time_limit=args.time_limit, progress=_progress
    )
    _say(f"Wrote {args.out}")


def _study(args: argparse.Namespace) -> None:
    study = run_study(
        Design(aircraft=args.aircraft, crews=args.crews, failure_rate=args.failure_rate, waits=args.waits),
        replications=args.replications,
        seed=args.seed,
        time_limit=args.time_limit,
        workers=args.workers,
        progress=_progress,
    )
    _say(_json(console.study_json(study)) if args.json else console.study_text(study))


def _scenario(args: argparse.Namespace) -> Scenario:
    """What was rounded, assumed or skipped goes to standard error, which leaves JSON clean."""
    change_turns = args.change_turns and args.change_turns == "yes"
    reading = read(args.path, rules=args.rules, change_turns=change_turns, answers=_remembered())
    for word, lines in (
        ("Warning", reading.warnings),
        ("Note", reading.notices),
        ("Skipped", reading.skipped),
    ):
        for line in lines:
            _say(f"{word}: {line}", sys.stderr)
    scenario = reading.scenario
    if args.crews is None:
        return scenario
    if scenario.roster:
        _say("Note: --crews changes nothing, because the shifts give the crews.", sys.stderr)
    return set_crews(scenario, args.crews)


def _remembered() -> Answers:
    """Return what the user has answered in the dashboard. The store is only read, and may not be there."""
    if default_path().is_file():
        with suppress(sqlite3.Error, InputError), closing(Database(default_path(), patience=1)) as store:
            return Answers.from_json(store.preferences().get(PREFERENCE, ""))
    return Answers()


def _json(value: object) -> str:
    return json.dumps(value, indent=2, allow_nan=False)


def _progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        line = f"{done:,} of {total:,}" if done < total else ""
        print(f"\r{line:<24}\r", end="", file=sys.stderr, flush=True)
