"""Takes in the tableau's edits: each once, and in order.

The browser numbers its edits, and sends all that have not been acknowledged each time. So a run of the page
that is cut short loses none, and a repeated message applies none twice. Streamlit closes
the socket on a message of 25 MB, so an edit too long for one message comes in pieces, and is applied once it
is whole.
"""

import json
import secrets
from collections import deque
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from btptp.ui.session import Session
from btptp.ui.tableau.steps import perform

KEY = "tableau"
NOTES_KEPT = 20


@dataclass
class Inbox:
    token: str = field(default_factory=lambda: secrets.token_hex(8))
    """Tells this session's numbers from those of one that a refresh or a restart has ended."""
    applied: int = 0
    arriving: str = ""
    """What has come so far of the next edit."""
    notes: deque[tuple[int, str, str]] = field(default_factory=lambda: deque(maxlen=NOTES_KEPT))
    """An edit's number, a tone and a text."""

    def receive(self, session: Session, message: dict[str, Any]) -> None:
        if message["token"] != self.token:
            return
        with session.lock:
            for piece in message["pieces"]:
                repeated = len(self.arriving) - piece["start"]
                if piece["number"] != self.applied + 1 or repeated < 0:
                    continue
                self.arriving += piece["text"][repeated:]
                if piece["ends"]:
                    self._apply(session)

    def receipt(self) -> dict[str, Any]:
        return {
            "token": self.token,
            "applied": self.applied,
            "received": len(self.arriving),
            "notes": list(self.notes),
        }

    def _apply(self, session: Session) -> None:
        text, self.arriving = self.arriving, ""
        self.applied += 1
        self.notes += [(self.applied, *note) for note in perform(session, json.loads(text))]


def inbox() -> Inbox:
    found: Inbox = st.session_state.setdefault("inbox", Inbox())
    return found


def apply_pending(session: Session) -> None:
    """Also runs as each page begins, since a quick second click can cut a callback short."""
    if message := st.session_state.get(KEY, {}).get("outbox"):
        inbox().receive(session, message)
