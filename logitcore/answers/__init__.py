"""A module or folder a view: its questions, sentences and figures. No Streamlit."""
