"""Plans and analyses in, Plotly figures out."""
