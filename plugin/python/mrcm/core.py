"""The C library in Python's terms: handles that free themselves, and failures as exceptions.

Functions are named without their `mrcm_`. An argument's Python type gives its C type: int, float for double, str, or
for a pointer None, an array, a Handle or any object of ctypes. The GIL is released during every call.
"""
import ctypes
import functools
import itertools
import weakref
from pathlib import Path
from typing import Any, Callable, NoReturn, Optional

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import errors

Array = NDArray[np.float64]

_FAILURES = {1: errors.InputError, 2: errors.OutOfMemory, 3: errors.FileError, 4: errors.ConvergenceError,
             5: errors.Cancelled}

PATH = str(Path(__file__).with_name("libmrcm.so.1"))
try:
    _library = ctypes.CDLL(PATH)
except OSError as error:
    raise ImportError(f"mrcm cannot load its C library; install the package with pip, or build it: {error}") from None


class _Error(ctypes.Structure):
    _fields_ = [("status", ctypes.c_int), ("message", ctypes.c_char * 1024)]


class Handle:
    """An object of the library's. `owner` is the handle that it belongs to, or the function that destroys it."""

    def __init__(self, address: Optional[int], owner: "Handle | str"):
        self._as_parameter_ = ctypes.c_void_p(address)
        self._owner = owner
        if isinstance(owner, str):
            weakref.finalize(self, _function(owner, None), self._as_parameter_).atexit = False

    def __reduce__(self) -> NoReturn:
        raise TypeError("a run cannot be pickled: pass on its arrays, or give it a ResultFileName for mrcm.open")


@functools.lru_cache(maxsize=None)
def _function(name: str, result: Any) -> Any:
    function = _library[f"mrcm_{name}"]
    function.restype = result
    return function


def _argument(value: Any) -> Any:
    if isinstance(value, float):
        return ctypes.c_double(value)
    if isinstance(value, np.ndarray):
        assert value.flags.c_contiguous
        return value.ctypes.data_as(ctypes.c_void_p)
    if isinstance(value, str):
        if "\0" in value:
            raise errors.InputError(f"{value!r} holds a null character")
        return value.encode(errors="surrogateescape")
    return value


def decode(value: Optional[bytes]) -> str:
    return (value or b"").decode(errors="backslashreplace")


def get(result: Any, name: str, *arguments: Any) -> Any:
    """Calls a function that cannot fail, and whose result has that type of ctypes, or None."""
    return _function(name, result)(*map(_argument, arguments))


def holds(name: str, *arguments: Any) -> bool:
    return bool(get(ctypes.c_bool, name, *arguments))


def text(name: str, *arguments: Any) -> str:
    return decode(get(ctypes.c_char_p, name, *arguments))


def names(name: str, handle: Handle, first: int = 0) -> list[bytes]:
    """All that a function gives for rising indices, until it gives NULL."""
    return list(itertools.takewhile(bool, (get(ctypes.c_char_p, name, handle, at) for at in itertools.count(first))))


def part(name: str, owner: Handle) -> Handle:
    return Handle(get(ctypes.c_void_p, name, owner), owner)


def call(name: str, *arguments: Any) -> None:
    """Calls a function whose last parameter is the error."""
    error = _Error()
    if status := get(ctypes.c_int, name, *arguments, ctypes.byref(error)):
        raise _FAILURES.get(status, errors.Error)(decode(error.message))


def create(kind: "Handle | str", name: str, *arguments: Any) -> Handle:
    """Calls a function whose last two parameters are an object and the error. It is a new `kind`, or a part of one."""
    address = ctypes.c_void_p()
    call(name, *arguments, ctypes.byref(address))
    return Handle(address.value, f"{kind}_destroy" if isinstance(kind, str) else kind)


def create_text(name: str, *arguments: Any) -> str:
    handle = create("text", name, *arguments)
    return decode(ctypes.cast(handle._as_parameter_, ctypes.c_char_p).value)


def doubles(values: ArrayLike) -> Array:
    return np.ascontiguousarray(values, np.float64)


def integers(values: ArrayLike) -> NDArray[np.intc]:
    return np.ascontiguousarray(values, np.intc)


def copy(address: Optional[int], shape: tuple[int, ...], item: DTypeLike = np.float64) -> NDArray[Any]:
    """Of an array of the library's, so that it may outlive its owner."""
    array: NDArray[Any] = np.empty(shape, item)
    if array.size:
        ctypes.memmove(array.ctypes.data, address or 0, array.nbytes)
    return array


def cell_array(shape: tuple[int, ...], name: str, *arguments: Any) -> Optional[Array]:
    """Copies what a function gives whose last parameter is the number of components. Several make a last axis."""
    components = ctypes.c_int(1)
    address = get(ctypes.c_void_p, name, *arguments, ctypes.byref(components))
    return copy(address, shape if components.value == 1 else (*shape, components.value)) if address else None


def fields(handle: Handle, shape: tuple[int, ...]) -> dict[str, Array]:
    arrays = {decode(name): cell_array(shape, "fields_values", handle, name) for name in names("fields_name", handle)}
    return {name: array for name, array in arrays.items() if array is not None}


class _Callbacks(ctypes.Structure):
    Progress = ctypes.CFUNCTYPE(ctypes.c_bool, ctypes.c_void_p, ctypes.c_double, ctypes.c_char_p)
    Warning = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_char_p)
    _fields_ = [("context", ctypes.c_void_p), ("progress", Progress), ("warning", Warning)]


class Monitor:
    """mrcm_monitor. `progress` returns whether to go on. Neither function may raise."""

    def __init__(self, progress: Callable[[float, str], bool], warning: Callable[[str], None]):
        self.warn = warning
        self._as_parameter_ = ctypes.pointer(_Callbacks(
            None, _Callbacks.Progress(lambda _, fraction, words: progress(fraction, decode(words))),
            _Callbacks.Warning(lambda _, words: warning(decode(words)))))


__version__ = text("version")
