"""How anything is drawn: Plotly helpers, the palette and the live scene."""
