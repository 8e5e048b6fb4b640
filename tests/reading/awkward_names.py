"""Plain lists and grids, whose places are called like headings, units, modes and numbers."""

import csv
import io
import random

from btptp.reading.reader import File

NAMES = (
    "Price,Long Beach,Day Camp,Total Oil,Air Base,Road End,Port,Cap Haitien,Mode,X,M,No,Open,North,Camp 1,"
    "Camp 2,Depot A,Store,Supply Point,Rice Mill,Kit Hill,Main St,101,205,7,3,I,II,A,B,D,T,Time Square,"
    "Fleet Street,People Park,Hill (north),Lake (2),Dummy,Truck Stop,Item Bay,Weight Town,Ben Nevis,San José"
)
PHASES = [("1", "2"), ("I", "II"), ("Road", "Air"), ("Phase 1", "Phase 2")]


def contents(draft):
    places = (sorted((p.name, p.amounts[0]) for p in side) for side in (draft.sources, draft.destinations))
    return *places, sorted(link[:5] for link in draft.links)


def awkward(seed):
    """A file, and its `contents`."""
    r = random.Random(seed)
    m, n = r.randint(1, 4), r.randint(1, 4)
    high, low, kind = r.choice([3, 9, 9, 50]), r.choice([0, 1, 1]), r.random()
    names = r.sample(NAMES.split(","), m + n) if kind < 0.4 else [*"1234"[:m], *"1234"[:n]]
    if kind >= 0.55:
        names = [f"{'SD'[k >= m]}{name}" for k, name in enumerate(names)]
    supply, demand = ({name: r.randint(1, high) for name in side} for side in (names[:m], names[m:]))
    words = r.choice(PHASES)
    links = {
        (source, destination): (r.randint(1, 2), r.randint(low, high), r.randint(low, high))
        for i, source in enumerate(supply)
        for j, destination in enumerate(demand)
        if i == 0 or j == 0 or r.random() > 0.12
    }
    written = {pair: {"Phase": words[p - 1], "Cost": c, "Time": t} for pair, (p, c, t) in links.items()}
    gap, has_amounts = [[]] * r.choice([0, 1, 1, 2]), r.random() < 0.6
    blocks = (_grids if r.random() < 0.5 else _list)(r, supply, demand, written, has_amounts)
    if not has_amounts:
        blocks.append([[r.choice(["Name", "Depot", "Source"]), "Stock"], *supply.items()])
        blocks.append([[r.choice(["Name", "Camp", "Destination"]), "Need"], *demand.items()])
        if r.random() < 0.4:
            r.shuffle(blocks)
    csv.writer(text := io.StringIO()).writerows(row for block in blocks for row in block + gap)
    expected = sorted(supply.items()), sorted(demand.items()), sorted((*k, *v) for k, v in links.items())
    return File("plan.csv", text.getvalue().encode()), expected


def _grids(r, supply, demand, written, has_amounts):
    no_route, is_turned, in_corner = r.choice(["", "-"]), r.random() < 0.25, r.random() < 0.4
    is_turned &= has_amounts or list(supply) != list(demand)  # or else nothing could tell
    grids = []
    for title in r.sample(["Cost", "Time", "Phase"], 3):
        rows = [["", *demand]]
        rows += [[s, *(written.get((s, d), {}).get(title, no_route) for d in demand)] for s in supply]
        if title == "Cost" and has_amounts:
            rows = [[*row, cell] for row, cell in zip(rows, ["Supply", *supply.values()], strict=True)]
            rows.append(["Demand", *demand.values(), r.choice(["", sum(supply.values())])])
        rows = [list(row) for row in zip(*rows, strict=True)] if is_turned else rows
        grids.append([[title, *rows[0][1:]], *rows[1:]] if in_corner else [[title], *rows])
    return grids


def _list(r, supply, demand, written, has_amounts):
    ends = r.choice(["From", "Source", "Depot"]), r.choice(["To", "Destination", "Camp"])
    rows = [[*ends, r.choice(["Phase", "Mode"]), "Cost", "Time", "Supply", "Demand"]]
    rows += [[s, d, *cells.values(), supply[s], demand[d]] for (s, d), cells in written.items()]
    width = 7 if has_amounts else 5
    order = r.sample(range(width), width) if r.random() < 0.4 else range(width)
    return [[[row[column] for column in order] for row in rows]]
