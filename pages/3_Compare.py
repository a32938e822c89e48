"""Every method on the same scenario."""

from mssm.ui import compare_page, shell

shell.start("Compare")
compare_page.draw()
