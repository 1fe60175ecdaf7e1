import streamlit as st

from pages.parts import frame

frame.run(
    [
        st.Page("pages/explore.py", title="Explore", default=True),
        st.Page("pages/skill.py", title="Skill"),
    ]
)
