"""The report's experiment against the true optimum."""

from mssm.ui import shell, study_page

shell.start("Study")
study_page.draw()
