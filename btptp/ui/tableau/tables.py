"""A draft's places, items and vehicles, as the browser is sent them."""

from typing import Any

from btptp.model import edits
from btptp.model.draft import Draft
from btptp.model.estimates import needs
from btptp.model.faults import amount_field
from btptp.model.field_types import Numeric
from btptp.model.fields import FIELDS, Field, TableName
from btptp.model.notation import shown_cell
from btptp.model.records import Side
from btptp.text import titled


def table(draft: Draft, name: TableName) -> dict[str, Any]:
    """`implied` and `faults` are keyed by "row,field"."""
    amounts = _amount_fields(draft, name) if name == "sources" or name == "destinations" else []
    fields = FIELDS[name]
    return {
        "noun": name.removesuffix("s"),
        "names": edits.row_names(draft, name),
        "fields": [_column(draft, field) for field in (*amounts, *fields)],
        "cells": [
            [*map(shown_cell, row.amounts if amounts else ()), *(f.shown(draft, row) for f in fields)]
            for row in getattr(draft, name)
        ],
        "implied": _implied(draft, name, amounts),
        "faults": {
            f"{row},{fault.where.column}": fault.text
            for fault in draft.faults
            if fault.where.table == name
            for row in fault.where.rows
        },
    }


def _column(draft: Draft, field: Field) -> dict[str, Any]:
    return {
        "key": field.key,
        "title": field.title(draft.units),
        "help": field.help,
        "choices": field.type.choices(draft),
        "wordy": not isinstance(field.type, Numeric),
    }


def _implied(draft: Draft, name: TableName, amounts: list[Field]) -> dict[str, str]:
    """What stands in for a blank cell."""
    if name == "vehicles":
        return {
            f"{row},{field.key}": field.type.shown(draft, field.by_phase.get(vehicle.phase))
            for row, vehicle in enumerate(draft.vehicles)
            for field in FIELDS[name]
            if field.by_phase
        }
    return {
        f"{row},{field.key}": shown_cell(need)
        for row, place in enumerate(draft.destinations if name == "destinations" else ())
        for field, given, need in zip(amounts, place.amounts, needs(draft, place), strict=True)
        if given is None and need
    }


def _amount_fields(draft: Draft, side: Side) -> list[Field]:
    blank = (
        "Left blank, it is 0." if side == "sources" else "Left blank, it is worked out from people, or is 0."
    )
    keys = [amount_field(draft, side, k) for k in range(len(draft.goods))]
    return [
        Field(
            key,
            titled(key[0].upper() + key[1:], draft.unit_of(item)),
            Numeric(),
            blank if draft.items else "",
        )
        for key, item in zip(keys, draft.goods, strict=True)
    ]
