"""The dashboard. Start it with `mssm`, or `streamlit run app.py`.

Streamlit imports this file once to make the server, and then runs it as the first page: the plan.
"""

import streamlit as st

if __name__ == "__main__":
    from mssm.ui import shell
    from mssm.ui.plan import page

    shell.start("Plan")
    page.draw()
else:
    from mssm.server.hosting import app_options

    app = st.App(__file__, **app_options())
