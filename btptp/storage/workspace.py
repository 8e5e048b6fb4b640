"""The saved workspace: a draft, its scenarios and the officer's note.

Versions 2 and 3 add what those formats of the problem do. Work is written in the earliest that holds it.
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
VERSION = 3


class Workspace(NamedTuple):
    draft: Draft
    scenarios: tuple[Scenario, ...] = ()
    note: str = ""


def workspace_bytes(workspace: Workspace) -> bytes:
    scenarios = [
        {"name": name, "changes": list(map(_fields, changes))} for name, changes in workspace.scenarios
    ]
    changes = [change for scenario in workspace.scenarios for change in scenario.changes]
    version = max([format_of(workspace.draft), *map(_version, changes)])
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


def _version(change: Change) -> int:
    if change.kind is not None or change.row is not None:
        return 3
    return 2 if change.item or change.action == "count" else 1


def _fields(change: Change) -> dict[str, Any]:
    return {
        key: value for key, value in change._asdict().items() if value or key not in ("item", "kind", "row")
    }


def _change(fields: dict[str, Any]) -> Change:
    change = Change(**fields)
    has_bad_row = change.row is not None and (not isinstance(change.row, int) or change.row < 1)
    if (
        change.action not in ACTIONS
        or change.method not in METHODS
        or tidy(change.value) is None
        or has_bad_row
    ):
        raise InputError("One of its scenarios is damaged.")
    return change
