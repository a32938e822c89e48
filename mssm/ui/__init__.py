"""The dashboard: the only part of MSSM that imports Streamlit."""
