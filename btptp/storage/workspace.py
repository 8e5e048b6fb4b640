"""The saved workspace: a draft, its scenarios and the officer's note.

Version 2 adds what problem format 2 does. Work that needs none of it is still written as version 1.
"""

import json
from typing import Any, NamedTuple

from btptp.errors import InputError
from btptp.model.document import format_of, from_document, to_document
from btptp.model.draft import Draft
from btptp.model.exact import tidy
from btptp.model.notation import label
from btptp.model.scenario import ACTIONS, METHODS, Change, Scenario
from btptp.storage.problem_json import check_version

FORMAT = "btptp-workspace"
VERSION = 2


class Workspace(NamedTuple):
    draft: Draft
    scenarios: tuple[Scenario, ...] = ()
    note: str = ""


def workspace_bytes(workspace: Workspace) -> bytes:
    scenarios = [
        {"name": name, "changes": list(map(_fields, changes))} for name, changes in workspace.scenarios
    ]
    changes = [change for scenario in workspace.scenarios for change in scenario.changes]
    version = 2 if any(c.item or c.action == "count" for c in changes) else format_of(workspace.draft)
    document = {"format": FORMAT, "version": version, "note": workspace.note, "scenarios": scenarios}
    return json.dumps(document | {"draft": to_document(workspace.draft)}).encode()


def workspace_from(data: bytes) -> Workspace:
    try:
        document = json.loads(data)
        if document["format"] != FORMAT:
            raise InputError("It is not a saved workspace.")
        check_version(document["version"], VERSION)
        draft = from_document(document["draft"])
        scenarios = tuple(
            Scenario(label(scenario["name"], "A scenario's name"), tuple(map(_change, scenario["changes"])))
            for scenario in document["scenarios"]
        )
        note = str(document["note"])
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError("It is damaged.") from None
    if draft.structure_faults:
        raise InputError(str(draft.structure_faults[0]))
    return Workspace(draft, scenarios, note)


def _fields(change: Change) -> dict[str, Any]:
    return {key: value for key, value in change._asdict().items() if key != "item" or value}


def _change(fields: dict[str, Any]) -> Change:
    change = Change(**fields)
    if change.action not in ACTIONS or change.method not in METHODS or tidy(change.value) is None:
        raise InputError("One of its scenarios is damaged.")
    return change
