"""The dashboard's navigation. Start it with `btptp` or `streamlit run app.py`."""

import streamlit as st

# A path unlike its file's name keeps a cold deep link from running that file without this one.
PAGES = [
    st.Page("pages/trade_off_page.py", title="Trade-off", url_path="trade-off", default=True),
    st.Page("pages/problem_page.py", title="Problem", url_path="problem"),
    st.Page("pages/what_if_page.py", title="What-if", url_path="what-if"),
    st.Page("pages/iterations_page.py", title="Iterations", url_path="iterations"),
    st.Page("pages/method_page.py", title="Method", url_path="method"),
    st.Page("pages/experiment_page.py", title="Experiment", url_path="experiment"),
]

st.navigation(PAGES, position="top").run()
