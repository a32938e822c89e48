"""Upload or edit the fleet, its write-ups and the missions."""

from mssm.ui import shell
from mssm.ui.inputs import page

shell.start("Inputs")
page.draw()
