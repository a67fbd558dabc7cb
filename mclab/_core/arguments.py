"""Argument checks. Each error names the argument, its value and what is allowed."""

import datetime
import inspect
import math
import reprlib
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any, NoReturn

import numpy as np

from mclab._core.types import Array

LARGEST_VALUE = 1e150  # its square, and so a variance, still fits in a float
TIMES = (np.timedelta64, np.datetime64, datetime.timedelta, datetime.date)
REAL, WHOLE = (float, int, Real), (int, Integral)  # the abstract types are slow to test, so last


def shown(value: object) -> str:
    """Return a value as an error message quotes it: short, and without NumPy's type names."""
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)


def shown_point(point: Array) -> str:
    """Return a point's coordinates as an error message quotes them."""
    return f"({', '.join(f'{x:.6g}' for x in point)})"


def _refuse_time(name: str) -> NoReturn:
    """Raise TypeError for dates or durations, which NumPy counts in a unit of its own choice."""
    raise TypeError(
        f"{name} is in dates or durations, and must be in numbers. Choose a unit: divide a "
        'duration by np.timedelta64(1, "s") for seconds.'
    )


def number(name: str, value: object) -> float:
    """Check that `value` is a finite real number, and return it as a float."""
    if isinstance(value, TIMES):
        _refuse_time(name)
    if isinstance(value, bool) or not isinstance(value, REAL):
        raise TypeError(f"{name} must be a number, not {shown(value)}.")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, not {shown(value)}.")
    return float(value)


def whole(name: str, value: object, *, minimum: int) -> int:
    """Check that `value` is a whole number, such as 3 or 1e6, and return it as an int."""
    if isinstance(value, WHOLE) and not isinstance(value, bool | np.timedelta64):
        result = int(value)
    elif number(name, value).is_integer():
        result = int(number(name, value))
    else:
        raise ValueError(f"{name} must be a whole number, not {shown(value)}.")
    if result < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {shown(value)}.")
    return result


def fits_in_memory(name: str, count: int, bytes_each: int) -> None:
    """Check that this computer can keep `count` results."""
    try:
        np.empty(count * bytes_each, np.uint8)  # only reserved, so this takes no time
    except (MemoryError, ValueError):
        raise ValueError(
            f"{name} = {count:,} is too large: the results need at least "
            f"{count * bytes_each // 10**9:,} GB of memory, which this computer does not have. "
            f"Make {name} smaller."
        ) from None


def positive(name: str, value: object) -> float:
    """Check that `value` is a finite number above 0, and return it."""
    if (result := number(name, value)) <= 0:
        raise ValueError(f"{name} must be positive, not {shown(value)}.")
    return result


def ordered(low: object, high: object) -> tuple[float, float]:
    """Check that `low` and `high` are finite numbers with low < high, and return them."""
    ends = number("low", low), number("high", high)
    if not ends[0] < ends[1]:
        raise ValueError(f"low must be below high, not low={low}, high={high}.")
    return ends


def bounds(given: Any) -> tuple[float, float]:
    """Check that `given` is (low, high) with low < high, and return it. Either may be infinite."""
    low, high = map(float, given)
    if not low < high:
        raise ValueError(f"bounds must be (low, high) with low below high, not {given}.")
    return low, high


def correlation(name: str, value: object) -> float:
    """Check that `value` is strictly between −1 and 1, and return it."""
    if not -1 < (result := number(name, value)) < 1:
        raise ValueError(f"{name} must be strictly between -1 and 1, not {value}.")
    return result


def probability(name: str, value: object) -> float:
    """Check that `value` is from 0 to 1, and return it."""
    if not 0 <= (result := number(name, value)) <= 1:
        raise ValueError(f"{name} must be from 0 to 1, not {shown(value)}.{_percent_hint(result)}")
    return result


def confidence_level(value: object) -> float:
    """Check that `value` is strictly between 0 and 1, and return it."""
    if not 0 < (level := number("level", value)) < 1:
        raise ValueError(
            f"level must be strictly between 0 and 1, not {shown(value)}.{_percent_hint(level)}"
        )
    return level


def _percent_hint(value: float) -> str:
    return f" For {value:g} %, write {value / 100:g}." if 1 < value < 100 else ""


def one_of(name: str, value: object, options: Collection[str]) -> str:
    """Check that `value` is one of `options`, and return it."""
    if not isinstance(value, str) or value not in options:
        allowed = ", ".join(map(repr, options))
        raise ValueError(f"{name} must be one of {allowed}, not {shown(value)}.")
    return value


def flag(name: str, value: object) -> bool:
    """Check that `value` is True or False."""
    if value not in (True, False):
        raise TypeError(f"{name} must be True or False, not {shown(value)}.")
    return bool(value)


def function(name: str, value: object, *parameters: str) -> None:
    """Check that `value` can be called with these positional arguments."""
    expected = f"{name} must be a function called as {name}({', '.join(parameters)})"
    if not callable(value):
        raise TypeError(f"{expected}, not {shown(value)}.")
    if isinstance(value, np.ufunc) and value.nin != len(parameters):  # the extra would be `out`
        raise TypeError(f"{expected}, but np.{value.__name__} takes {value.nin}.")
    try:
        signature = inspect.signature(value, follow_wrapped=False)
    except (TypeError, ValueError):  # some compiled functions do not tell
        return
    try:
        signature.bind(*parameters)
    except TypeError as error:
        raise TypeError(f"{expected}, but that call fails: {error}.") from None


def numbers(
    name: str, values: Any, *, shape_advice: str = "", minus_inf: bool = False
) -> np.ndarray[Any, Any]:
    """Check that `values` are finite real numbers, and return an array of their shape and type.

    `minus_inf` allows −inf too, which is the logarithm of 0.
    """
    if np.ma.is_masked(values):
        raise ValueError(
            f"{name} has masked entries: give them a value with .filled(…), or drop them from a "
            "sample with .compressed()."
        )
    try:
        array = np.asarray(values)
    except ValueError:
        message = f"{name} must have rows of one length, not {shown(values)}."
        raise ValueError(message + shape_advice) from None
    if array.dtype.kind not in "biuf":
        for item in array.flat:
            if isinstance(item, TIMES):
                _refuse_time(name)
            if not isinstance(item, Real | np.bool_):
                raise TypeError(f"{name} must hold real numbers only, not {shown(item)}.")
    if array.dtype.kind in "fO":
        _refuse_non_finite(name, array.astype(float, copy=False), minus_inf)
    return array


def _refuse_non_finite(name: str, array: Array, minus_inf: bool) -> None:
    finite = array < math.inf if minus_inf else np.isfinite(array)
    if not finite.all():
        first = int(np.argmin(finite))
        where = f" at position {first}" if array.ndim else ""
        allowed = "finite or -inf" if minus_inf else "finite"
        raise ValueError(f"{name} must be {allowed}, but has {array.flat[first]}{where}.")


def flat_if_one_column(array: np.ndarray[Any, Any]) -> np.ndarray[Any, Any]:
    return array[:, 0] if array.shape[1:] == (1,) else array


def sample(
    name: str, values: Any, *, minimum: int = 2, shape_advice: str = "", minus_inf: bool = False
) -> Array:
    """Return a flat array of at least `minimum` finite floats.

    `shape_advice` is added to the message if the values are not flat.
    """
    array = numbers(name, values, shape_advice=shape_advice, minus_inf=minus_inf)
    array = flat_if_one_column(array)
    if array.ndim != 1:
        message = f"{name} must be a flat list of numbers, but has shape {array.shape}."
        raise ValueError(message + shape_advice)
    if array.size < minimum:
        raise ValueError(f"{name} must hold at least {minimum} values, but has {array.size}.")
    return array.astype(float, copy=False)


def shape(size: object) -> list[int]:
    """Check a `size` (None, a length, or several), and return it as a list of lengths."""
    if size is None:
        return []
    lengths = size if isinstance(size, tuple | list) else [size]
    return [whole("size", length, minimum=0) for length in lengths]
