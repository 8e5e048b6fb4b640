"""The problem file. It is written in the earliest version that can hold the problem."""

import json
import re
from itertools import accumulate
from typing import Any

from btptp import limits
from btptp.errors import InputError
from btptp.model.document import format_of, from_document, later_keys, to_document
from btptp.model.draft import Draft
from btptp.model.records import SIDES, Cell
from btptp.model.tables import Tables
from btptp.text import quoted

FORMAT = "btptp-problem"
VERSION = 3

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)


def problem_json(tables: Tables[Cell]) -> bytes:
    """One place or link to a line, so that the file can be read and compared by eye."""

    def written(value: object) -> str:
        if value and isinstance(value, list) and isinstance(value[0], dict):
            return "[\n    " + ",\n    ".join(map(written, value)) + "\n  ]"
        return json.dumps(value, ensure_ascii=False)

    document = {"format": FORMAT, "version": format_of(tables)} | to_document(tables)
    return (
        "{\n" + ",\n".join(f'  "{key}": {written(value)}' for key, value in document.items()) + "\n}\n"
    ).encode()


def draft_from_json(text: str) -> tuple[Draft, list[str]]:
    """Also a warning for each key that is ignored, as it belongs to a later version than the file's."""
    document = load_json(text, FORMAT, VERSION)
    if document["version"] == 3:
        return from_document(document), []
    if document["version"] >= 2:
        return from_document(document, version=2), _warnings(later_keys(document), 2)
    ignored = [key for key in ("items", "vehicles", "phase2_start") if document.pop(key, None) is not None]
    ignored += later_keys(document)
    places = (place for side in SIDES if isinstance(document.get(side), list) for place in document[side])
    if [place for place in places if isinstance(place, dict) and place.pop("access", None) is not None]:
        ignored.append("access")
    return from_document(document, version=1), _warnings(ignored, 1)


def _warnings(keys: list[str], version: int) -> list[str]:
    return [f"{quoted(key)} is ignored, because the file says version {version}." for key in keys]


def load_json(text: str, kind: str, version: int) -> dict[str, Any]:
    """A JSON object that says it is of this `kind`, in a version that we know."""
    _check_shape(text)
    try:
        document = json.loads(text, object_pairs_hook=_unique)
    except json.JSONDecodeError as error:
        raise InputError(
            f"Line {error.lineno}, column {error.colno} is not valid JSON: {error.msg}."
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("A number in the file has thousands of digits.") from None
    if not isinstance(document, dict) or document.get("format") != kind:
        raise InputError(f'The file does not say "format": "{kind}".')
    check_version(document.get("version"), version)
    return document


def check_version(found: object, known: int) -> None:
    if isinstance(found, bool) or not isinstance(found, int | float) or not found >= 1:
        given = "missing" if found is None else quoted(found)
        raise InputError(f"The file's version is {given}; it should be a number from 1 to {known}.")
    if found > known:
        raise InputError(
            f"The file has format version {found}, but this btptp reads up to {known}. Upgrade btptp."
        )


def _check_shape(text: str) -> None:
    """Refuses what is too long or too deep before parsing spends the memory."""
    links = sum(1 for _ in re.finditer(r'"destination"\s*:', text))
    if links > limits.LINKS:
        raise InputError(f"The file holds {links:,} links; the limit is {limits.LINKS:,}.")
    bare = _STRING.sub("", text)
    if bare.count("{") + bare.count("[") > 3 * limits.LINKS:
        raise InputError(f"The file holds more entries than a problem of {limits.LINKS:,} links could need.")
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in re.sub(r"[^][{}]+", "", bare))
    if any(depth > limits.JSON_DEPTH for depth in depths):
        raise InputError(
            f"The JSON is nested more than {limits.JSON_DEPTH} deep, which this format never needs."
        )


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        seen: set[str] = set()
        for key, value in pairs:
            if key in seen:
                raise InputError(
                    f"The key {quoted(key)} is given twice in one entry (again as {quoted(value)})."
                )
            seen.add(key)
    return found
