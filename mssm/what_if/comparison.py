"""The methods side by side on one scenario."""

from __future__ import annotations

from dataclasses import dataclass
from threading import Event

from mssm.plan import Method, Plan
from mssm.progress import Progress, ignore_progress
from mssm.scenario import Scenario
from mssm.solvers import DEFAULT_TIME_LIMIT, can_enumerate, solve
from mssm.text import number
from mssm.view.answer import before_twct, has_take_offs, shortfall, sortie_figures


@dataclass(frozen=True)
class Comparison:
    plans: tuple[Plan, ...]
    """The optimal method's first. Enumeration is there only if it can finish."""

    @property
    def proven(self) -> bool:
        """Whether gaps are to a proven optimum, and not just to the best plan found."""
        return any(plan.status == "optimal" for plan in self.plans)

    @property
    def best(self) -> Plan:
        return min(self.plans, key=lambda plan: (plan.rank, plan.status != "optimal"))

    @property
    def counts_sorties(self) -> bool:
        """Whether sorties and swaps are worth showing beside the TWCT."""
        return self.flying or any(plan.missed_weight for plan in self.plans)

    @property
    def flying(self) -> bool:
        """Whether the plans have take-offs to meet."""
        return has_take_offs(self.best)

    def figures(self, plan: Plan) -> dict[str, str]:
        """What the plans are compared by, each figure under its heading."""
        return {**(sortie_figures(plan) if self.counts_sorties else {}), "TWCT": number(plan.twct)}

    def worse(self, plan: Plan) -> str:
        """'worse: 3 more swaps', or ''. 'Not proven best' would suggest that it might be best."""
        return f"worse: {shortfall(plan, self.best)}" if plan.rank > self.best.rank else ""

    def vouching_for(self, plan: Plan) -> Plan:
        """One method's proof holds for any other's plan that is as good."""
        return self.best if self.best.status == "optimal" and plan.rank == self.best.rank else plan

    def gap(self, plan: Plan) -> float | None:
        """How far a plan's TWCT is above the best plan's, as a share of that.

        None if it is worse in an earlier aim, since a low TWCT then says nothing for it.
        """
        return (
            share_above(plan.rank.twct, self.best.rank.twct)
            if before_twct(plan.rank) == before_twct(self.best.rank)
            else None
        )


def share_above(twct: float, best: float) -> float | None:
    """None where it has no meaning: anything is infinitely far above zero."""
    if twct == best:
        return 0.0
    return (twct - best) / best if best else None


def compare(
    scenario: Scenario,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    keep: Plan | None = None,
    beside: Plan | None = None,
    progress: Progress = ignore_progress,
    stop: Event | None = None,
) -> Comparison:
    """Run every method that applies, each with `time_limit` to itself.

    A plan that is already on show goes `beside` them, as solving it again could, if cut short, give another.
    """
    methods: list[Method] = ["optimal", "heuristic", "dispatch"]
    if beside.method == "enumeration" if beside else can_enumerate(scenario):
        methods.append("enumeration")
    plans = []
    for method in methods:
        known = beside if beside and beside.method == method else None
        plans.append(known or solve(scenario, method, time_limit, keep=keep, stop=stop))
        progress(len(plans), len(methods))
    return Comparison(tuple(plans))
