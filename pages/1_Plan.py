"""The answer, the repair schedule, and who flies what."""

from mssm.ui import plan_page, shell

shell.start("Plan")
plan_page.draw()
