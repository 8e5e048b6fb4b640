"""A page that follows a job, on a server that aims requests for a fragment at the end of a run."""

import socket
import threading

import streamlit as st
from streamlit.runtime.app_session import AppSession

from btptp.ui import frame, show
from btptp.ui.following import follow


@st.cache_resource
def aim():
    """Gives the runs that are being held. A request that arrives during one is handled just as it ends."""
    held, request_rerun = {}, AppSession.request_rerun

    def aimed(session, request):
        if request and request.fragment_id:
            for thread, gate in list(held.items()):
                gate.shutdown(socket.SHUT_RD)
                thread.join()
        request_rerun(session, request)

    AppSession.request_rerun = aimed
    return held


def count(name):
    st.session_state[name] = st.session_state.get(name, 0) + 1
    return st.session_state[name]


def hold():
    """Until the test closes its end."""
    with socket.create_connection(("127.0.0.1", int(st.query_params["gate"]))) as gate:
        aim()[threading.current_thread()] = gate
        gate.recv(1)
        del aim()[threading.current_thread()]


aim()
st.html(frame.style())
st.text(f"Runs: {count('runs')}")
has_news = st.checkbox("There is news")
st.session_state.setdefault("told", False)


def news():
    is_new, st.session_state.told = has_news and not st.session_state.told, has_news
    return is_new


if st.toggle("Following", True):
    follow(news, lambda: st.text(f"Progress: {count('progress')}"))
for text in st.query_params.get_all("label"):
    st.button(show.label(text))
with st.popover("Open"):
    st.text("Inside")
if st.button("Remove the leftover"):
    st.text("Holding")
    hold()
else:
    st.empty()
    st.text("Leftover")
