from btptp import solve
from btptp.charts import timeline
from btptp.planning.clock import Clock, clock_from
from tests.support import by_day, two_kinds

CLOCK = clock_from("2026-04-27 06:00", "h")


def traces(figure):
    return {trace["name"]: trace for trace in figure["data"]}


def spans(bars):
    return [(start, start + length) for start, length in zip(bars["base"], bars["x"], strict=True)]


def test_nothing_is_drawn_moving_while_it_stands_overnight():
    plan = solve(by_day())[0]
    figure = timeline.timetable_figure(plan, CLOCK)
    drawn = traces(figure)
    assert figure["layout"]["yaxis"]["ticktext"] == ["Lorry 1 · Port"]
    assert spans(drawn["Phase I"]) == [(4, 7), (10, 12), (24, 25)]
    assert drawn["Moving empty"]["x"] == [0, 4, None, 7, 10, None]
    assert spans(drawn["Off duty"]) == [(12, 24)]
    assert spans(traces(timeline.timeline_figure(plan, CLOCK))["Phase I"]) == spans(drawn["Phase I"])


def test_a_wait_is_not_drawn_as_an_empty_move():
    drawn = traces(timeline.timetable_figure(solve(by_day(overnight=False))[0], CLOCK))
    assert spans(drawn["Phase I"]) == [(4, 7), (24, 27)]
    assert drawn["Moving empty"]["x"] == [0, 4, None, 7, 10, None]


def test_an_empty_move_is_broken_by_the_night():
    drawn = traces(timeline.timetable_figure(solve(by_day(hours=["06:00", "14:00"]))[0], CLOCK))
    assert drawn["Moving empty"]["x"] == [0, 4, None, 7, 8, None, 24, 26, None]


def test_every_kind_is_drawn_however_its_vehicles_are_numbered(monkeypatch):
    monkeypatch.setattr(timeline, "MOST_ROWS", 2)
    figure = timeline.timetable_figure(solve(two_kinds())[-1], Clock("h"))
    assert figure["layout"]["yaxis"]["ticktext"] == ["Lorry 1 · Depot", "4x4 2 · Depot"]
    assert traces(figure)["Phase I"]["text"] == ["Town", "≈ Farm"]
