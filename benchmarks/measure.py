"""Runs one measurement in a new process, so that its peak memory is its own."""

import multiprocessing
import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil

from btptp import solve
from btptp.reports.terminal import text_table
from btptp.table import Table
from btptp.text import rough


class Run(NamedTuple):
    front: list
    solves: int
    seconds: float
    megabytes: float


def peak_megabytes():
    if sys.platform == "linux":  # getrusage would start from the parent's peak
        return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1024
    memory = psutil.Process().memory_info()
    return getattr(memory, "peak_wset", memory.rss) / 2**20


def product(problem):
    front = solve(problem)
    return [(plan.total_time, plan.total_cost) for plan in front], front.solves


def timed(solver, family, m, n, seed):
    """From a loaded problem to its front: the median of as many runs as start within two seconds.

    A tiny problem goes first, to leave imports out of the time.
    """
    solver(family(3, 3, 0))
    problem = family(m, n, seed)
    seconds = []
    while sum(seconds) < 2:
        started = time.perf_counter()
        front, solves = solver(problem)
        seconds.append(time.perf_counter() - started)
    return Run(front, solves, median(seconds), peak_megabytes())


def in_new_process(function, *arguments):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def report(title, header, rows):
    rounded = [[rough(cell) if isinstance(cell, float) else cell for cell in row] for row in rows]
    print(f"\n{title}\n{text_table(Table(title, header, rounded))}", flush=True)
