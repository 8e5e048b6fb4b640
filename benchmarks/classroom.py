"""Thirty visitors use one local server at once: stepping through BTPTP 2, and some planning trips.

They speak Streamlit's own protocol, because thirty browsers on one computer would measure the browsers.
"""

import asyncio
import re
import tempfile
import time
from pathlib import Path
from statistics import median, quantiles

import psutil
import websockets
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.measure import report
from btptp import Problem, read_problem, solve
from btptp.planning.choice import knee
from btptp.storage.store import Store
from btptp.storage.workspace import Workspace
from btptp.text import amount
from tests.browser.harness import Server
from tests.support import BTPTP2_FRONT, ONE_KIND_EACH


def connection(port, headers=None):
    address = f"ws://127.0.0.1:{port}/_stcore/stream"
    return websockets.connect(
        address, subprotocols=["streamlit"], proxy=None, additional_headers=headers, max_size=None
    )


async def run_page(socket, page, query):
    """The page's words."""
    request = BackMsg()
    request.rerun_script.page_name = page
    request.rerun_script.query_string = query
    await socket.send(request.SerializeToString())
    text = ""
    while not (message := ForwardMsg.FromString(await socket.recv())).HasField("script_finished"):
        element = message.delta.new_element
        if element.HasField("exception"):
            raise SystemExit("A visitor was shown an error.")
        text += element.bidi_component.json + element.html.body + element.progress.text
    return re.sub("<[^>]*>", "", text)


async def visitor(port):
    waits = []
    async with connection(port) as socket:
        await run_page(socket, "iterations", "example=btptp-2")
        for step, pair in enumerate(BTPTP2_FRONT, 1):
            started = time.perf_counter()
            text = await run_page(socket, "iterations", f"example=btptp-2&step={step}")
            waits.append(1000 * (time.perf_counter() - started))
            if f"{pair} is non-dominated" not in text:
                raise SystemExit(f"A visitor was not shown {pair}.")
    return waits


async def planner(port, home, trucks, expected):
    """Seconds to the first plans and to the finished front, for a visitor with a problem of their own."""
    token = f"{trucks:032x}"
    Store(home / "visitors" / token).save(Workspace(nepal(trucks).draft()))
    started, first = time.perf_counter(), None
    async with connection(port, {"Cookie": f"btptp_visitor={token}"}) as socket:
        while True:
            text = await run_page(socket, "", "")
            first = first or ("not proven best" in text and time.perf_counter() - started)
            if first and "Looking for better" not in text:
                break
            await asyncio.sleep(1)
    if expected not in text:
        raise SystemExit(f"A visitor was not shown {expected}.")
    return first, time.perf_counter() - started


def nepal(trucks):
    problem = read_problem(ONE_KIND_EACH)
    truck, helicopter = problem.vehicles
    return Problem.from_draft(problem.draft(vehicles=(truck._replace(count=trucks), helicopter)))


async def crowd(port, home, size, answers):
    planning = [planner(port, home, *answer) for answer in answers.items()]
    each = await asyncio.wait_for(
        asyncio.gather(*planning, *(visitor(port) for _ in range(size - len(answers)))), 600
    )
    return [wait for waits in each[len(answers) :] for wait in waits], each[: len(answers)]


def main():
    rows, fronts = [], {trucks: solve(nepal(trucks)) for trucks in (10, 12, 14, 16)}
    answers = {trucks: amount(front[knee(front)].total_cost, "USD") for trucks, front in fronts.items()}
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder) / "home", "--host", "0.0.0.0") as server,
    ):
        for size, planning in ((1, {}), (30, {}), (30, answers)):
            waits, plans = asyncio.run(crowd(server.port, server.home, size, planning))
            memory = psutil.Process(server.process.pid).memory_info().rss / 2**20
            slowest = [max(times) for times in zip(*plans, strict=True)] or [None, None]
            high = quantiles(waits, n=20, method="inclusive")[-1]
            rows.append([size, len(planning), median(waits), high, *slowest, memory])
    header = [
        "Visitors",
        "Planning",
        "Median ms",
        "95th percentile ms",
        "First plans s",
        "Finished s",
        "Server MB",
    ]
    report("Every answer was right.", header, rows)


if __name__ == "__main__":
    main()
