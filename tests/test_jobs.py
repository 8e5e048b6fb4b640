import subprocess
import sys
import threading
from collections import OrderedDict

from btptp import jobs
from btptp.jobs import Job
from btptp.ui import fronts


def test_an_endless_job_does_not_starve_another(monkeypatch):
    monkeypatch.setattr(jobs, "_turns", jobs._Turns(1))
    monkeypatch.setattr(jobs, "FIRST_TURN", -1)
    monkeypatch.setattr(jobs, "TURN", -1)
    running, overlaps, started = [], [], threading.Event()

    def work(watch, steps):
        while steps and not watch.should_stop():
            running.append(watch)
            started.set()
            overlaps.append(len(running))
            running.remove(watch)
            steps -= 1
        return steps

    endless = Job(lambda watch: work(watch, -1))
    started.wait()
    assert Job(lambda watch: work(watch, 50)).result() == 0
    assert not endless.done()
    endless.watch.stopped.set()
    assert endless.result() < 0
    assert set(overlaps) == {1}


def test_visitors_share_one_search_and_stopping_affects_only_one(monkeypatch, front):
    searches, began, release = [], threading.Event(), threading.Event()

    def solve(problem, **_):
        searches.append(problem)
        began.set()
        release.wait()
        return front

    monkeypatch.setattr(fronts, "_fronts", OrderedDict())
    monkeypatch.setattr(fronts, "solve", solve)
    first = Job(lambda watch: fronts.remembered_front(front.problem, watch))
    began.wait()
    second, third = (Job(lambda watch: fronts.remembered_front(front.problem, watch)) for _ in range(2))
    third.watch.stopped.set()
    assert not third.result().complete
    release.set()
    assert (first.result(), second.result(), len(searches)) == (front, front, 1)


def test_python_stops_its_jobs_and_waits_for_them_before_it_exits():
    program = """
from btptp.jobs import Job

def work(watch):
    watch.stopped.wait()
    print(sum(range(3_000_000)))

job = Job(work)
raise KeyboardInterrupt
"""
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert ended.stdout == "4499998500000\n"
