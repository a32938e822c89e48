"""The dashboard opens on the plan. Start it with `mssm`, or `streamlit run app.py`."""

from mssm.ui import plan_page, shell

shell.start("Plan")
plan_page.draw()
