"""One meaning for a value in every container: see "Values" in docs/python.md."""

import unicodedata
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError, warn

SIGNS = dict.fromkeys(["+", "pos", "positive", "true"], 1.0)
SIGNS |= dict.fromkeys(["-", "neg", "negative", "false"], -1.0)
ABSENT = {"", "na", "n/a", "nan", "null", "none"}


def is_missing(cell: object) -> bool:
    try:
        return cell is None or cell is np.ma.masked or bool(cell != cell)
    except TypeError:  # pandas' NA has no truth value
        return True


def _number(cell: Any) -> float:
    if is_missing(cell):
        return np.nan
    if not isinstance(cell, str | bool | np.bool_):
        return float(cell)
    text = str(cell).strip().lower()
    return np.nan if text in ABSENT else SIGNS[text] if text in SIGNS else float(text)


def as_values(cells: Any, what: str) -> NDArray[np.float64]:
    """NaN stands for every kind of missing value, and truth values and signs are 1 and -1."""
    array = np.asanyarray(cells, object if isinstance(cells, list) else None)
    try:
        if array.dtype.kind in "iuf":
            numbers: Any = array.astype(np.float64, copy=False)
            is_masked = isinstance(numbers, np.ma.MaskedArray)
            return np.asarray(numbers.filled(np.nan) if is_masked else numbers, order="C")
        if array.dtype.kind not in "bOUT":
            raise TypeError(f"they are {array.dtype}")
        return np.array([*map(_number, array.ravel().tolist())], np.float64).reshape(array.shape)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be real numbers: {error}") from None


def warn_of_lookalikes(names: Sequence[Hashable]) -> None:
    """A number beside its text, or one text in two Unicode forms."""
    texts = [name for name in names if isinstance(name, str)]
    has_numbers = 0 < len(texts) < len(names)
    if not has_numbers and all(map(str.isascii, texts)):
        return
    seen: dict[Hashable, Hashable] = {}
    for name in names:
        form = name
        if isinstance(name, str):
            is_number = has_numbers and name.replace(".", "", 1).isdecimal()
            form = float(name) if is_number else unicodedata.normalize("NFC", name)
        if seen.setdefault(form, name) != name:
            warn(f"names such as {seen[form]!a} and {name!a} look alike, but are two vertices")
            return
