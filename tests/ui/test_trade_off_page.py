import pytest

from btptp.samples import sample


@pytest.mark.parametrize(
    ("name", "is_offered"),
    [("btptp-2", False), ("himachal-winter", True)],
    ids=["no unit", "hours and a map"],
)
def test_the_start_the_map_and_the_dispatch_list_are_there_only_if_they_have_a_use(opened, name, is_offered):
    app = opened(sample(name).draft(), "pages/trade_off.py")
    tabs, boxes = [tab.label for tab in app.tabs], [box.label for box in app.text_input]
    assert ["Start" in boxes, "Map" in tabs, "Dispatch list" in tabs] == [is_offered] * 3
