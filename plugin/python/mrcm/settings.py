"""The options of a case. Their names, types, limits and help are the library's."""
import ctypes
import datetime
import difflib
import os
import textwrap
from types import MappingProxyType
from typing import Any, Iterable, Mapping, Optional, Sequence, Union

import numpy as np

from . import core, option_table
from .errors import OptionError
from .option_table import GROUPS

Value = Union[bool, float, str, "os.PathLike[str]", Sequence[float], Sequence[str], "np.ndarray[Any, Any]",
              datetime.date]


class Option(option_table.Option):
    """A row of the library's table. Printing it gives its help."""

    @property
    def form(self) -> str:
        """What kind of value it takes."""
        if self.choices:
            return "{" + ", ".join(map(repr, self.choices)) + "}"
        one = {"real": "float", "integer": "int", "switch": "bool", "text": "str", "path": "path"}[self.kind]
        return one if self.count == 1 else f"{self.count} {one}s"

    @property
    def first_value(self) -> Any:
        """The one that `simulate` starts with."""
        return Settings().update(FIRST_VALUES)[self.name]

    def __str__(self) -> str:
        words = self.help + (f" Unit: {self.unit}." if self.unit else "")
        return (f"{self.name} : {self.form}, default {self.first_value!r}\n"
                + textwrap.fill(words, 100, initial_indent="    ", subsequent_indent="    "))


#: Every option by its name, with its default, unit, limits and help.
options: Mapping[str, Option] = MappingProxyType({name: Option(**vars(row))
                                                  for name, row in option_table.read_options(core.PATH).items()})

# Where the package's defaults differ from the library's.
FIRST_VALUES = {"StepControl": "Automatic"}


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about a `name` that is not known."""
    by_spelling: dict[str, list[str]] = {}
    for other in known:
        by_spelling.setdefault(other.lower(), []).append(other)
    plain = name.lower().replace("_", "").replace("-", "")
    close = [plain] if plain in by_spelling else difflib.get_close_matches(plain, by_spelling, 2, 0.7)
    close = close or [other for other in by_spelling if len(plain) > 2 and plain in other][:4]
    found = [repr(other) for spelling in close for other in by_spelling[spelling]]
    return f"; did you mean {' or '.join(found)}?" if found else ""


def find(name: str, keywords: Iterable[str] = ()) -> Option:
    """`keywords` are further names that may have been meant."""
    if name not in options:
        raise OptionError(f"there is no option {name!r}" + suggestion(name, [*options, *keywords]))
    return options[name]


def _bits(groups: Optional[Iterable[str]]) -> int:
    return 0xffff if groups is None else sum(1 << GROUPS.index(group) for group in groups)


def _as_text(option: Option, value: Any) -> Optional[str]:
    if isinstance(value, str):
        return value
    if option.kind == "path" and isinstance(value, (bytes, os.PathLike)):
        return os.fsdecode(value)
    if option.kind == "text" and isinstance(value, (list, tuple)) and all(isinstance(line, str) for line in value):
        return "\n".join(value)
    if option.name == "StartDate" and isinstance(value, (datetime.date, np.datetime64)):
        return str(np.datetime64(value, "s"))
    if option.name == "ReportTimes" and np.asarray(value).dtype.kind in "iuf":
        return " ".join(map(repr, np.ravel(value).tolist()))
    return None


def _as_numbers(option: Option, value: Any) -> core.Array:
    try:
        numbers = np.asarray(value)
    except ValueError:
        numbers = np.asarray(None)
    if option.kind in ("text", "path") or numbers.dtype.kind not in "biuf":
        raise OptionError(f"{option.name}: expected {option.form}, found {value!r:.60}")
    return core.doubles(numbers)


class Settings:
    """mrcm_options: a value for every option."""

    def __init__(self, handle: Optional[core.Handle] = None):
        self.handle = handle or core.create("options", "options_create")
        self._as_parameter_ = self.handle._as_parameter_

    def update(self, values: Mapping[str, Value]) -> "Settings":
        for name, value in values.items():
            option = find(name)
            if (text := _as_text(option, value)) is not None:
                core.call("options_set", self, name, text)
            else:
                numbers = _as_numbers(option, value)
                core.call("options_set_numbers", self, name, numbers, numbers.size)
        return self

    def __getitem__(self, name: str) -> Any:
        option = find(name)
        if option.kind in ("choice", "text", "path"):
            return os.fsdecode(core.get(ctypes.c_char_p, "options_get_text", self, name))
        numbers = np.empty(option.count)
        core.call("options_get_numbers", self, name, numbers, option.count)
        values = tuple(map({"real": float, "integer": int, "switch": bool}[option.kind], numbers))
        return values if option.count > 1 else values[0]

    def report_times(self) -> core.Array:
        """Of all the frames that a run will have."""
        count = ctypes.c_int()
        core.call("report_times", self, None, ctypes.byref(count))
        times = np.empty(count.value)
        core.call("report_times", self, times, ctypes.byref(count))
        return times

    def date_at(self, time: float) -> str:
        """As ISO 8601 has it. Empty without a StartDate."""
        date = ctypes.create_string_buffer(32)
        core.holds("date_at", self, time, date)
        return date.value.decode()

    def format(self, groups: Optional[Iterable[str]] = None) -> str:
        return core.create_text("options_format", self, _bits(groups))

    def parse(self, text: str, groups: Iterable[str]) -> None:
        core.call("options_parse", self, _bits(groups), text)
