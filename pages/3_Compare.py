"""Every method on the same scenario."""

from mssm.ui import shell
from mssm.ui.compare import page

shell.start("Compare")
page.draw()
