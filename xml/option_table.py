"""The core's option table, read from the shared library."""
import ctypes
import itertools
from dataclasses import dataclass

GROUPS = ["Rock", "File", "Model", "Flow", "Transport", "Time", "Output", "Deck"]
KINDS = ["real", "integer", "switch", "choice", "text", "path"]


class _Info(ctypes.Structure):
    """mrcm_option_info"""
    _fields_ = [("name", ctypes.c_char_p), ("group", ctypes.c_int), ("type", ctypes.c_int), ("count", ctypes.c_int),
                ("default", ctypes.c_char_p), ("minimum", ctypes.c_double), ("maximum", ctypes.c_double),
                ("choices", ctypes.POINTER(ctypes.c_char_p)), ("unit", ctypes.c_char_p), ("help", ctypes.c_char_p)]


@dataclass(frozen=True)
class Option:
    name: str
    group: str
    kind: str
    count: int
    default: str
    minimum: float
    maximum: float
    choices: list[str]
    unit: str
    help: str


def _option(info: _Info) -> Option:
    choices = [choice.decode() for choice in itertools.takewhile(bool, info.choices or [])]
    return Option(info.name.decode(), GROUPS[info.group.bit_length() - 1], KINDS[info.type], info.count,
                  info.default.decode(), info.minimum, info.maximum, choices, info.unit.decode(), info.help.decode())


def read_options(library: str) -> dict[str, Option]:
    option_at = ctypes.CDLL(library).mrcm_option_at
    option_at.restype = ctypes.POINTER(_Info)
    rows = itertools.takewhile(bool, map(option_at, itertools.count()))
    return {option.name: option for option in (_option(row.contents) for row in rows)}
