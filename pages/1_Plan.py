"""The answer, the repair schedule, and who flies what."""

from mssm.ui import shell
from mssm.ui.plan import page

shell.start("Plan")
page.draw()
