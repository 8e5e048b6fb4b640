"""The dashboard. Start it with `btptp` or `streamlit run app.py`."""

from btptp.ui import navigation

navigation.run()
