import streamlit as st

from pages.shell import frame

frame.run(
    [
        st.Page("pages/explore.py", title="Explore", default=True),
        st.Page("pages/skill.py", title="Skill"),
        st.Page("pages/importance.py", title="Importance"),
        st.Page("pages/verify.py", title="Verify"),
        st.Page("pages/what-if.py", title="What if"),
        st.Page("pages/forecast.py", title="Forecast"),
        st.Page("pages/learn.py", title="Learn"),
        st.Page("pages/paper.py", title="Paper"),
        st.Page("pages/data.py", title="Data"),
    ]
)
