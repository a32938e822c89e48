"""The dashboard's home page. Start it with `mssm`, or `streamlit run app.py`."""

from mssm.ui import shell

shell.start("Plan")
