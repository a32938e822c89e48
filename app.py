"""The dashboard opens on the plan. Start it with `mssm`, or `streamlit run app.py`."""

from mssm.ui import shell
from mssm.ui.plan import page

shell.start("Plan")
page.draw()
