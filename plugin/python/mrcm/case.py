"""From the arguments of `simulate` to the library's rock, saturation and options."""
import os
import sys
from dataclasses import dataclass
from typing import Any, Mapping, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import core
from .core import Array
from .errors import InputError, OptionError
from .rock import ARRAY_NAMES, Grid, Rock
from .settings import FIRST_VALUES, Settings, find, options, suggestion

KEYWORDS = ["permeability", "porosity", "saturation", "active", "arrays", "spacing", "origin", "progress"]
_ARRAY_FOR = {"Permeability": "permeability", "Porosity": "porosity", "InitialSaturation": "saturation"}

# The steps are automatic, unless an option is given that only another control uses.
_STEP_CONTROL_FOR = {"StepsPerReport": "Fixed", "CFLMultiple": "CFL", "SaturationChange": "Adaptive"}

# The Model options that may replace a deck's. Its own tables and arrays would silently win over the others.
_OVER_A_DECK = ("Wells", "Tables", "Aquifers", "Upwinding", "Gravity", "InjectedSaturation",
                *(axis + end + part for axis in "XYZ" for end in ("Min", "Max") for part in ("Condition", "Value")))


def _numbers(name: str, values: ArrayLike) -> Array:
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name}: expected real numbers, found {array.dtype.name}")
    return array.astype(np.float64, copy=False)


def _vector(name: str, values: ArrayLike) -> Array:
    vector = _numbers(name, values)
    if vector.shape not in [(), (3,)]:
        raise InputError(f"{name}: expected a number, or one each for x, y and z, found the shape {vector.shape}")
    return core.doubles(np.broadcast_to(vector, 3))


def _cell_array(name: str, values: Optional[ArrayLike], shape: tuple[int, ...]) -> Optional[Array]:
    """Leading axes of length 1 may be left out. Nothing else is reshaped, since the order would be a guess."""
    if values is None:
        return None
    array = _numbers(name, values)
    if array.ndim == 0:
        return np.full(shape, array)
    if (1,) * (3 - array.ndim) + array.shape == shape or (name == "permeability" and array.shape == (*shape, 3)):
        return core.doubles(array)
    raise InputError(f"{name}: its shape is {array.shape}, but the grid's is {shape}, as [k, j, i]")


@dataclass
class Case:
    file: Union[str, "os.PathLike[str]", None]
    arrays: dict[str, Any]  # the keywords
    named_arrays: Mapping[str, ArrayLike]
    given: dict[str, Any]

    def __post_init__(self) -> None:
        """Refuses what can be refused with no file read."""
        if not isinstance(self.file, (str, bytes, os.PathLike, type(None))):
            raise OptionError(f"expected a file's path, found {type(self.file).__name__}; an array is permeability=")
        for name, value in self.given.items():
            find(name, KEYWORDS)
            if name in _ARRAY_FOR and isinstance(value, (np.ndarray, list, tuple)) and np.size(value) > 1:
                raise OptionError(f"{name} is one number; give an array as {_ARRAY_FOR[name]}=")
        for name in set(self.named_arrays) - set(ARRAY_NAMES):
            raise OptionError(f"arrays: there is no array {name!r}"
                              + (suggestion(name, ARRAY_NAMES) or f", only {', '.join(ARRAY_NAMES)}"))
        self.settings = Settings().update(self.given)
        if "FileName" in self.given and self.file is not None:
            raise InputError("FileName: a file has been given already")
        if "FileName" in self.given and "Rock" not in self.given:
            self.file = self.settings["FileName"]

    def _refuse(self, groups: list[str], reason: str, but: tuple[str, ...] = ()) -> None:
        for name in self.given:
            if options[name].group in groups and name not in but:
                raise InputError(f"{name} has no effect, since {reason}")

    def _box_of_arrays(self) -> Rock:
        shape = _numbers("permeability", self.arrays["permeability"]).shape
        if not 1 <= len(shape) <= 4 or shape[3:] not in [(), (3,)] or max(shape) >= 2**31:
            raise InputError(f"permeability: its shape is {shape}; expected [k, j, i], [j, i] or [i], or for Kx, Ky "
                             "and Kz [k, j, i, 3]. Uniform rock is Rock='Uniform'")
        self._refuse(["Rock", "File"], "the rock is given as arrays", but=("DomainSize",))
        cells = core.integers((*shape[:3][::-1], 1, 1)[:3])
        spacing, origin = self.arrays["spacing"], self.arrays["origin"]
        if "DomainSize" in self.given:
            if spacing is not None:
                raise InputError("give spacing or DomainSize, and not both")
            spacing = self.settings["DomainSize"] / np.maximum(cells, 1)
        return Rock.create("rock_create", *Grid(cells, _vector("spacing", 1 if spacing is None else spacing),
                                                _vector("origin", 0 if origin is None else origin)))

    def _read_deck(self, monitor: core.Monitor) -> Rock:
        self._refuse(["Model"], "the deck gives the units, the fluids and their state", but=_OVER_A_DECK)
        if "EndTime" in self.given:
            self._refuse(["Deck"], "EndTime is given", but=("ExtraWells", "IgnoreUnsupported"))
        rock = Rock.create("deck_read", self.settings, monitor)
        if "ReportSteps" in self.given:
            self.settings.update({"ReportTimes": ""})
        return rock

    def _read(self, path: str, monitor: core.Monitor) -> Rock:
        """A deck is read whole and a grid in its true shape, unless an option asks for the reader of boxes."""
        self._refuse(["Rock"], "the rock comes from a file", but=("Rock",) if self.settings["Rock"] == "File" else ())
        as_box = any(options[name].group in ("Rock", "File") and name != "FileName" for name in self.given)
        self.settings.update({"FileName": path})
        if not as_box and core.holds("deck_recognises", path):
            return self._read_deck(monitor)
        self._refuse(["Deck"], "the file is read as rock, and not as a whole deck")
        if as_box or not core.holds("grid_recognises", path):
            return Rock.create("rock_read", self.settings.update({"Rock": "File"}), monitor)
        return Rock.create("rock_read_grid", path, monitor)

    def _first_rock(self, monitor: core.Monitor) -> Rock:
        is_named = self.file is not None or self.settings["Rock"] == "File"
        if not is_named:
            self._refuse(["Deck"], "no deck is given")
        if self.arrays["permeability"] is not None and not is_named:
            return self._box_of_arrays()
        for name in "spacing", "origin":
            if self.arrays[name] is not None:
                raise InputError(f"{name} goes with rock from arrays; use "
                                 + ("FileCellSize" if is_named else "DomainSize"))
        if is_named:
            return self._read(self.settings["FileName"] if self.file is None else os.fsdecode(self.file), monitor)
        self._refuse(["File"], "the rock is generated")
        return Rock.create("rock_from_options", self.settings, monitor)

    def _active(self, rock: Rock) -> Optional[NDArray[np.bool_]]:
        """A cell that is masked in any array is inactive too."""
        shape = rock.grid.shape
        masks = [np.ma.getmaskarray(array).reshape(*shape, -1).any(axis=-1)
                 for array in self.arrays.values() if np.ma.is_masked(array) and np.size(array) >= np.prod(shape)]
        if (active := _cell_array("active", self.arrays["active"], shape)) is not None:
            masks.append(active.reshape(shape) == 0)
        if masks and "Permeability" in rock.arrays():
            masks.append(~rock.active())
        return ~np.any(masks, axis=0) if masks else None

    def _end_at_last_report(self) -> None:
        if self.settings["ReportTimes"].strip():
            times = self.settings.update({"EndTime": sys.float_info.max}).report_times()
            self.settings.update({"EndTime": times[-2]})

    def prepare(self, monitor: core.Monitor) -> tuple[Rock, Optional[Array], Settings]:
        implied = {"StepControl": _STEP_CONTROL_FOR[name] for name in self.given if name in _STEP_CONTROL_FOR}
        rock = self._first_rock(monitor)
        permeability, porosity, saturation = (_cell_array(name, self.arrays[name], rock.grid.shape)
                                              for name in ("permeability", "porosity", "saturation"))
        rock.fill(permeability, porosity, self._active(rock), monitor)
        for name, values in self.named_arrays.items():
            rock.set_named_array(name, _cell_array(name, values, rock.grid.shape))
        if rock.units:
            self.settings.update({"Units": rock.units})
        self.settings.update({**FIRST_VALUES, **implied, **self.given})
        if self.given.keys() & {"ReportTimes", "EndTime", "StopTime"} == {"ReportTimes"}:
            self._end_at_last_report()
        return rock, saturation, self.settings
