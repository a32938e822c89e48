"""The report's experiment against the true optimum."""

from mssm.ui import shell
from mssm.ui.study import page

shell.start("Study")
page.draw()
