"""What the commands print: tables for people, and JSON for programs."""

from mssm.output.console.plan import plan_text
from mssm.output.console.study import study_json, study_text
from mssm.output.console.what_if import comparison_json, comparison_text, moves_json, moves_text

__all__ = [
    "comparison_json",
    "comparison_text",
    "moves_json",
    "moves_text",
    "plan_text",
    "study_json",
    "study_text",
]
