"""Turns the caller's values into what C takes, or says what is wrong."""

import ctypes
import numbers
from typing import Any, Mapping, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

Doubles = NDArray[np.float64]
Choice = TypeVar("Choice")
PROBLEM_COLUMNS = ["a", "b", "ux", "uy", "vx", "vy", "wx", "wy"]


def doubles(name: str, values: Any) -> Doubles:
    """A contiguous array of doubles. A masked value becomes NaN."""
    try:
        if np.ma.isMaskedArray(values):  # type: ignore[no-untyped-call]
            values = values.astype(float).filled(np.nan)
        array = np.asarray(values)
        if values is None or array.dtype.kind not in "biufO":
            raise TypeError("None" if values is None else array.dtype)
        return np.require(array, np.float64, ["C", "A"])
    except (TypeError, ValueError, OverflowError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"{name} must be real numbers, in rows of one length "
                   f"({error})") from None


def column(frame: Any, *titles: str) -> Any:
    """A data frame's column with the first of those titles, or None. Where
    no title is exactly that, case and spaces do not count."""
    own = list(getattr(frame, "columns", ()))
    for title in titles:
        found = ([name for name in own if name == title] or
                 [name for name in own if str(name).strip().lower() == title])
        if len(found) > 1:
            raise ValueError(f"two columns could both be {title!r}")
        if found:
            return frame[found[0]]
    return None


def rows(name: str, values: Any, columns: list[str]) -> Doubles:
    """An n x len(columns) array. A data frame with those titles may have
    them in any order, and others too. A list may hold its columns."""
    titled = [column(values, title) for title in columns]
    if all(found is not None for found in titled):
        values = titled
    array = doubles(name, values)
    if isinstance(values, (list, tuple)) and values and all(
            hasattr(column, "iloc") for column in values):
        array = np.ascontiguousarray(array.T)
    if array.shape in ((0,), (len(columns),)):
        array = array.reshape(-1, len(columns))
    if array.ndim != 2 or array.shape[1] != len(columns):
        raise ValueError(f"{name} must have the {len(columns)} columns "
                         f"{', '.join(columns)}, not the shape {array.shape}")
    return array


def require(name: str, array: Doubles, sound: NDArray[np.bool_],
            demand: str) -> None:
    """Names the first row of the array that is not sound."""
    if not sound.all():
        row = int(np.argwhere(~sound)[0][0])
        raise ValueError(f"{name}[{row}] is {array[row].tolist()}, but {name} "
                         f"must be {demand}")


def whole(name: str, value: Any, low: int, high: int) -> int:
    """An integer in a range."""
    if not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if not low <= int(value) <= high:
        raise ValueError(f"{name} must be from {low} to {high}, not {value}")
    return int(value)


def real(name: str, value: Any, low: float, high: float) -> float:
    """A number in a range."""
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if not low <= float(value) <= high:
        raise ValueError(f"{name} must be from {low:g} to {high:g}, "
                         f"not {value}")
    return float(value)


def seconds(limit: float | None) -> float:
    """A time limit as C takes it, where 0 is none."""
    if limit is None:
        return 0
    return max(real("time_limit", limit, 0, np.inf), 1e-9)


def choice(kind: str, name: Any, table: Mapping[str, Choice]) -> Choice:
    """The entry of that name."""
    if not isinstance(name, str) or name not in table:
        raise ValueError(f"there is no {kind} {name!r}; the choices are "
                         f"{', '.join(table)}")
    return table[name]


def address(array: NDArray[Any]) -> int:
    """Where the array starts. The caller keeps it alive."""
    return int(array.ctypes.data)


def copied(start: int | None, count: int, kind: DTypeLike) -> NDArray[Any]:
    """A read-only copy of a C array."""
    size = count * np.dtype(kind).itemsize
    return np.frombuffer(ctypes.string_at(start, size) if start else b"", kind)
