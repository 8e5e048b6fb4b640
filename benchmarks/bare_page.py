"""The yardstick for the dashboard: one chart, one table, and no work."""

import pandas as pd
import streamlit as st

with st.container(key="front"):
    data = [{"x": [0], "y": [0]}, {"x": list(range(22)), "y": list(range(22, 0, -1)), "mode": "markers"}]
    event = st.plotly_chart({"data": data, "layout": {"height": 300}}, key="chart", on_select="rerun")
with st.container(key="cost-grid"):
    edited = st.data_editor(pd.DataFrame([["name", "1", "2"]] * 8), hide_index=True, row_height=30)
with st.container(key="status"):
    st.html(f"<p id='total-cost'>{event.selection.point_indices} {edited.iloc[:, -1].tolist()}</p>")
