"""The plan on a projector."""

from mssm.ui import shell
from mssm.ui.briefing import page

shell.start("Briefing", navigation=False)
page.draw()
