"""Water floods by the Multiscale Robin Coupled Method.

>>> run = mrcm.simulate(Rock='Channels', Cells=[120, 60, 1], EndTime=0.3)
>>> run[-1]['Saturation'], run.history['OilProduced']
>>> run.save('flood.vtkhdf')

simulate  runs a flood; its help lists every option
open      opens a result file
options   the options by name, with their defaults, units and help
update    in ParaView, updates a source or filter, and raises if it fails
"""
import importlib
from typing import TYPE_CHECKING, Any

from .errors import (CaseWarning, ConvergenceError, Error, FileError, InputError, Interrupted, OptionError,
                     OutOfMemory)
from .scripting import update

if TYPE_CHECKING:
    from .results import Frame, Run, open  # noqa: F401
    from .settings import options
    from .simulation import simulate

# `open` is left out, so that `import *` keeps Python's own.
__all__ = ["CaseWarning", "ConvergenceError", "Error", "FileError", "Frame", "InputError", "Interrupted", "OptionError",
           "OutOfMemory", "Run", "options", "simulate", "update"]

# A script for the compiled plugin needs neither NumPy nor the C library, so they are loaded on first use.
_HOMES = {"Frame": "results", "Run": "results", "open": "results", "options": "settings", "simulate": "simulation",
          "__version__": "core"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'mrcm' has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted({*__all__, *_HOMES})
