"""Thirty visitors step through BTPTP 2 at once, on one local server.

They speak Streamlit's own protocol, because thirty browsers on one computer would measure the browsers.
"""

import asyncio
import tempfile
import time
from pathlib import Path
from statistics import median, quantiles

import psutil
import websockets
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.measure import report
from tests.browser.harness import Server
from tests.support import BTPTP2_FRONT


async def run_page(socket, query, button=None):
    """The page's text, the id of its Next button, and its new query string."""
    request = BackMsg()
    request.rerun_script.page_name, request.rerun_script.query_string = "iterations", query
    if button:
        request.rerun_script.widget_states.widgets.add(id=button, trigger_value=True)
    await socket.send(request.SerializeToString())
    text = ""
    while not (message := ForwardMsg.FromString(await socket.recv())).HasField("script_finished"):
        element = message.delta.new_element
        if element.HasField("exception"):
            raise SystemExit("A visitor was shown an error.")
        text += element.html.body
        button = element.button.id if element.button.label == "Next" else button
        query = message.page_info_changed.query_string or query
    return text, button, query


async def visitor(port):
    waits = []
    async with websockets.connect(
        f"ws://127.0.0.1:{port}/_stcore/stream", subprotocols=["streamlit"], proxy=None
    ) as socket:
        _, button, query = await run_page(socket, "example=btptp-2")
        for pair in BTPTP2_FRONT:
            started = time.perf_counter()
            text, button, query = await run_page(socket, query, button)
            waits.append(1000 * (time.perf_counter() - started))
            if f"{pair} is non-dominated" not in text:
                raise SystemExit(f"A visitor was not shown {pair}.")
    return waits


async def crowd(port, size):
    each = await asyncio.wait_for(asyncio.gather(*(visitor(port) for _ in range(size))), 300)
    return [wait for waits in each for wait in waits]


def main():
    rows = []
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder) / "home") as server:
        for size in (1, 30):
            waits = asyncio.run(crowd(server.port, size))
            memory = psutil.Process(server.process.pid).memory_info().rss / 2**20
            rows.append(
                [size, len(waits), median(waits), quantiles(waits, n=20, method="inclusive")[-1], memory]
            )
    report(
        "Every answer was right.", ["Visitors", "Steps", "Median ms", "95th percentile ms", "Server MB"], rows
    )


if __name__ == "__main__":
    main()
