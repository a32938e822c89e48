"""Quick changes, the best next move, and how sure the plan is."""

from mssm.ui import shell
from mssm.ui.what_if import page

shell.start("What-if")
page.draw()
