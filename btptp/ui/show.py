"""Puts text, tables and figures on a page. Users' text is escaped here, and never reaches Markdown raw."""

import base64
import html
import json
import re
import secrets
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from itertools import chain, count
from typing import Any, TypeVar

import pandas as pd
import streamlit as st
from plotly.graph_objects import Figure

from btptp.charts.base import Spec
from btptp.findings import Severity
from btptp.reports import markup
from btptp.table import Table
from btptp.text import fixed, titled

T = TypeVar("T")

ROW_HEIGHT = 30
TALLEST_CHART = 620
TONES = {Severity.NOTE: "aside", Severity.WARNING: "warning", Severity.FAULT: "error"}

_MARKDOWN = re.compile(r"[][\\`*_<>$~&#|]")
_REWRITTEN = re.compile(r":(?=\S*?[:[])|@(?=\S)|www(?=\.)|[-<>~](?=\\?[-=>])", re.IGNORECASE)
"""The starts of what Streamlit turns into icons, links and arrows even when it is escaped."""

_gathered: ContextVar[list[str] | None] = ContextVar("gathered", default=None)


@contextmanager
def together() -> Iterator[None]:
    """Sends the text shown within as one element. Each element adds to the browser's time to redraw."""
    pieces: list[str] = []
    token = _gathered.set(pieces)
    try:
        yield
    finally:
        _gathered.reset(token)
    st.html(f'<div class="bt-together">{"".join(pieces)}</div>')


def _html(piece: str) -> None:
    if (pieces := _gathered.get()) is None:
        st.html(piece)
    else:
        pieces.append(f"<div>{piece}</div>")


def title(text: str) -> None:
    _html(f'<h1 class="bt-title">{html.escape(text)}</h1>')


def heading(text: str) -> None:
    _html(f'<h2 class="bt-heading">{html.escape(text)}</h2>')


def line(text: str, quiet: bool = False) -> None:
    _html(f'<p class="{"bt-quiet" if quiet else "bt-text"}">{html.escape(text)}</p>')


def note(text: str, tone: str = "answer") -> None:
    """`tone` is "answer", "aside", "warning" or "error"."""
    role = "alert" if tone in ("warning", "error") else "status"
    _html(f'<p class="bt-note {tone}" role="{role}">{html.escape(text)}</p>')


def bullets(items: Iterable[object]) -> None:
    _html(f'<ul class="bt-list">{"".join(f"<li>{html.escape(str(item))}</li>" for item in items)}</ul>')


def part(name: str, *arguments: object, **options: object) -> None:
    _html(markup.part(name, *arguments, **options))


def small_table(data: Table, **options: object) -> None:
    """As HTML, which wraps long cells. For a few dozen rows at most."""
    _html(f'<div class="bt-scroll">{markup.part("table", data, **options)}</div>')


def label(text: str, unit: str = "") -> str:
    """Text for a widget's label or help, or a radio's option, which are all Markdown."""
    escaped = _MARKDOWN.sub(r"\\\g<0>", titled(text, unit))
    return _REWRITTEN.sub("\\g<0>\N{WORD JOINER}", escaped)


def distinct(options: Mapping[T, str]) -> dict[T, str]:
    """Options' texts, with repeats numbered. Streamlit would take the last option for every one like it."""
    texts: dict[T, str] = {}
    taken = set()
    for option, text in options.items():
        numbered = (f"{text} ({number})" for number in count(2))
        texts[option] = next(each for each in chain([text], numbered) if each not in taken)
        taken.add(texts[option])
    return texts


def table(data: Table, most_rows: int = 12, **options: Any) -> None:
    """Columns are keyed by position, since users' names may repeat a heading."""
    columns: dict[str, pd.Series[Any]] = {}
    config = {}
    for position, heading in enumerate(data.header):
        key, cells = f"c{position}", [row[position] for row in data.rows]
        if data.is_numeric(position):
            columns[key] = pd.Series(cells, dtype=float)
            config[key] = st.column_config.NumberColumn(
                heading, format=f"%,.{data.decimal_places(position)}f"
            )
        else:
            columns[key] = pd.Series(
                [fixed(c) if isinstance(c, int | float) else c for c in cells], dtype=object
            )
            config[key] = text_column(heading, columns[key])
    options = {"row_height": ROW_HEIGHT, "height": grid_height(len(data.rows), most_rows), **options}
    st.dataframe(
        pd.DataFrame(columns),
        column_config=config,
        hide_index=True,
        placeholder="",
        alt=data.title,
        **options,
    )
    scroll_hint(len(data.rows), most_rows)


def text_column(heading: str, cells: Iterable[str | None]) -> Any:
    """Wide enough for its longest cell. Left alone, the grid measures only a few rows."""
    longest = max([len(heading) + 2, *(len(cell or "") for cell in cells)])
    return st.column_config.TextColumn(heading, width=min(22 + 6 * longest, 400))


def scroll_hint(rows: int, most_rows: int) -> None:
    """A grid shows no scroll bar until the pointer is over it."""
    if rows > most_rows:
        line(f"{rows:,} rows: scroll the table to see them all.", quiet=True)


def grid_height(rows: int, most_rows: int) -> int:
    return 36 + ROW_HEIGHT * max(min(rows, most_rows), 1)


def chart(figure: Spec | Figure, description: str, **options: Any) -> None:
    """A very tall figure scrolls in its own box."""
    height = figure["layout"]["height"]
    can_zoom = figure["layout"]["dragmode"] is not False
    config = {
        "displaylogo": False,
        "displayModeBar": "hover" if can_zoom else False,
        "modeBarButtons": [["resetViews"]],
    }
    if is_phone():  # dragging must scroll the page
        figure["layout"]["dragmode"], config["displayModeBar"] = False, False
    with st.container(height=TALLEST_CHART, border=False) if height > TALLEST_CHART else nullcontext():
        st.plotly_chart(figure, height=height, config=config, alt=description, **options)


def run(code: str) -> None:
    """Runs JavaScript once. The token makes it a new element, so that the same code runs again next time."""
    st.html(f"<script>{{ // {secrets.token_hex(8)}\n{code} }}</script>", unsafe_allow_javascript=True)


def download(data: bytes, name: str) -> None:
    """Has the browser save a file now."""
    run(f"""
        const bytes = Uint8Array.from(atob("{base64.b64encode(data).decode()}"), (c) => c.charCodeAt(0));
        const href = URL.createObjectURL(new Blob([bytes]));
        Object.assign(document.createElement("a"), {{ href, download: {json.dumps(name)} }}).click();
        setTimeout(() => URL.revokeObjectURL(href), 60000);
    """)


def is_phone() -> bool:
    return "Mobi" in st.context.headers.get("User-Agent", "")


def mirror(key: str, value: object) -> str:
    """Makes a widget show `value`, and returns its key. Setting it needlessly would cut typing short."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return key


def file_name(name: str, ending: str) -> str:
    stem = re.sub(r"""[\s<>:"/\\|?*().,'$%&=+#;\[\]]+""", "-", name).strip("-")[:60]
    return (stem or "problem") + ending


def tabs(key: str, panels: Mapping[str, Callable[[], None]]) -> None:
    """Only the open tab is drawn."""
    for tab, draw in zip(st.tabs(list(panels), key=key, on_change="rerun"), panels.values(), strict=True):
        if tab.open:
            with tab:
                draw()
