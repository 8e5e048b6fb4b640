"""Exact decimals: rounded once on entry, then held as integers over a power of ten."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

Number: TypeAlias = int | float

# int64 where the values allow it, otherwise Python integers in an object array.
Integers: TypeAlias = NDArray[Any]

DECIMAL_PLACES = 9
INT64_SAFE = 2**61


def tidy(value: object) -> Number | None:
    """`value` rounded to nine decimal places, as an int if whole. None unless it is a finite number."""
    if type(value) is int:
        return value
    if type(value) is not float:
        if isinstance(value, bool) or not isinstance(value, Real | Decimal):
            return None
        if isinstance(value, Integral):
            return int(value)
        # Through text, so that float32's 0.1 stays 0.1.
        value = float(str(value) if isinstance(value, np.floating) else value)
    if not math.isfinite(value):
        return None
    rounded = round(value, DECIMAL_PLACES)
    return int(Decimal(repr(rounded))) if rounded.is_integer() else rounded


@lru_cache(maxsize=4096, typed=True)
def fraction(value: Number) -> Fraction:
    """The decimal that `value` prints as, rather than the binary fraction that it is."""
    return Fraction(str(value))


def from_fraction(value: Fraction) -> Number:
    return value.numerator if value.denominator == 1 else float(value)


def total(values: Iterable[Number]) -> Number:
    exact = sum(value if isinstance(value, int) else fraction(value) for value in values)
    return from_fraction(Fraction(exact))


def difference(first: Number, second: Number) -> Number:
    return from_fraction(fraction(first) - fraction(second))


def integers(values: Sequence[int]) -> Integers:
    return np.array(values, dtype=np.int64 if max(values, default=0) < INT64_SAFE else object)


class Scale(NamedTuple):
    """Counts in steps of 1 / `per_unit`."""

    per_unit: int

    def number(self, steps: int) -> Number:
        whole, rest = divmod(int(steps), self.per_unit)
        return int(steps) / self.per_unit if rest else whole

    def steps_within(self, limit: Number) -> int:
        return math.floor(fraction(limit) * self.per_unit)


def scaled(values: Sequence[Number]) -> tuple[Integers, Scale]:
    """Tidy `values` as whole steps of the finest decimal place that any of them uses."""
    if {*map(type, values)} <= {int}:
        return integers(cast(Sequence[int], values)), Scale(1)
    decimals = {value: Decimal(str(value)) for value in set(values)}
    places = max((-int(decimal.as_tuple().exponent) for decimal in decimals.values()), default=0)
    scale = Scale(10 ** max(places, 0))
    steps = {}
    for value, decimal in decimals.items():
        numerator, denominator = decimal.as_integer_ratio()
        steps[value] = numerator * scale.per_unit // denominator
    return integers([steps[value] for value in values]), scale
