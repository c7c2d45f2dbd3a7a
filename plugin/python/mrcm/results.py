"""What a simulation leaves."""
import builtins
import csv
import ctypes
import functools
import os
import threading
from typing import Any, Iterator, Mapping, Optional, Sequence, Union, overload

import numpy as np
from numpy.typing import NDArray

from . import core
from .core import Array
from .errors import FileError, InputError
from .progress import Progress, perform
from .rock import Rock
from .settings import Settings, options, suggestion

FileName = Union[str, "os.PathLike[str]"]

SUFFIXES = (".vtkhdf", ".pvd", ".csv")


class Frame(Mapping[str, Array]):
    """The cell arrays at one time, by name.

    They are indexed [k, j, i], and those with several components have a last axis for them. Each is a new array, which
    is yours to change and to keep.
    """

    def __init__(self, run: "Run", index: int):
        self._run = run
        self._index = index

    @property
    def time(self) -> float:
        """In the run's TimeUnit."""
        return float(core.get(ctypes.c_double, "results_frame_time", self._run._handle, self._index))

    def __getitem__(self, name: str) -> Array:
        run = self._run
        if name not in self:
            raise KeyError(f"a frame has no array {name!r}" + (suggestion(str(name), self) or f", only {list(self)}"))
        if name not in run._varying:
            return run._constants[name].copy()
        with run._lock:
            array = core.cell_array(run.shape, "fields_values", run._load(self._index), name)
        assert array is not None
        return array

    def __contains__(self, name: object) -> bool:
        return name in self._run._varying or name in self._run._constants

    def __iter__(self) -> Iterator[str]:
        return iter([*self._run._varying, *self._run._constants])

    def __len__(self) -> int:
        return len(self._run._varying) + len(self._run._constants)

    def __repr__(self) -> str:
        return f"<mrcm.Frame at time {self.time:g}: {', '.join(self)}>"


class Run(Sequence[Frame]):
    """The frames and the history of a flood, from `simulate` or `open`. Any thread may read it.

    >>> run[-1]['Saturation'], run.times, run.history['OilProduced']
    """

    def __init__(self, handle: core.Handle, account: str = ""):
        self._handle = handle
        self._lock = threading.Lock()  # the library keeps one frame of a file at a time
        self._rock = Rock(core.part("results_rock", handle))
        self._settings = Settings(core.part("results_options", handle))
        #: What was read from the run's files, and what was passed over.
        self.account = account

    def _load(self, index: int) -> core.Handle:
        return core.create(self._handle, "results_frame", self._handle, index)

    @functools.cached_property
    def _varying(self) -> list[str]:
        with self._lock:
            return [core.decode(name) for name in core.names("fields_name", self._load(0))]

    @functools.cached_property
    def _constants(self) -> dict[str, Array]:
        constants = core.fields(core.part("results_constants", self._handle), self.shape)
        return {**self._rock.other_arrays(), **self._rock.named_arrays(), **self._rock.arrays(), **constants}

    def __len__(self) -> int:
        return int(core.get(ctypes.c_int, "results_frame_count", self._handle))

    @overload
    def __getitem__(self, index: int) -> Frame: ...

    @overload
    def __getitem__(self, index: slice) -> list[Frame]: ...

    def __getitem__(self, index: Union[int, slice]) -> Union[Frame, list[Frame]]:
        try:
            chosen = range(len(self))[index]
        except IndexError:
            raise IndexError(f"there is no frame {index}: the run has {len(self)}") from None
        except TypeError:
            raise TypeError(f"frames go by number, as in run[-1]['Saturation'], and not by {index!r}") from None
        return [Frame(self, one) for one in chosen] if isinstance(chosen, range) else Frame(self, chosen)

    def __repr__(self) -> str:
        cells = " x ".join(map(str, self.shape[::-1]))
        return f"<mrcm.Run of {cells} cells: {len(self)} frames, to time {self[-1].time:g}>"

    @property
    def times(self) -> Array:
        """Of the frames, in the run's TimeUnit."""
        return np.array([frame.time for frame in self])

    @property
    def dates(self) -> Optional[NDArray[np.datetime64]]:
        """Of the frames, if the run has a StartDate."""
        dates = [self._settings.date_at(frame.time) for frame in self]
        return np.array(dates, "datetime64[s]") if all(dates) else None

    @functools.cached_property
    def history(self) -> dict[str, Array]:
        """Rates, totals and counters by name, with a row for time 0 and one for each step, for pandas.DataFrame."""
        rows = core.get(ctypes.c_int, "results_row_count", self._handle)
        return {core.decode(name): core.copy(core.get(ctypes.c_void_p, "results_column", self._handle, name), (rows,))
                for name in core.names("results_column_name", self._handle)}

    @property
    def options(self) -> dict[str, Any]:
        """The value that every option had."""
        return {name: self._settings[name] for name in options}

    @property
    def shape(self) -> tuple[int, ...]:
        """Of a cell array: (nz, ny, nx)."""
        return self._rock.grid.shape

    @property
    def spacing(self) -> tuple[float, ...]:
        """A cell's size along x, y and z; on a corner-point grid, a typical cell's."""
        return tuple(self._rock.grid.spacing.tolist())

    @property
    def origin(self) -> tuple[float, ...]:
        """The grid's lowest corner."""
        return tuple(self._rock.grid.origin.tolist())

    @property
    def active(self) -> NDArray[np.bool_]:
        """Which cells take part in the flow. The values of the others mean nothing."""
        return self._rock.active()

    def save(self, path: FileName, progress: Progress = None) -> None:
        """Writes the format that the name ends in. None of them needs the plugin to be read.

        .vtkhdf  all frames in one file, for ParaView 6, VTK and PyVista
        .pvd     all frames, in a folder of the same name, for any ParaView
        .csv     the history
        """
        name = check_suffix(path, SUFFIXES)
        if name.endswith(".csv"):
            return self._save_history(name)

        def export(monitor: core.Monitor) -> None:
            with self._lock:
                core.call("results_export", self._handle, name, monitor)

        perform(export, progress)

    def _save_history(self, path: str) -> None:
        try:
            with builtins.open(path, "w", newline="", encoding="utf-8") as file:
                writer = csv.writer(file, lineterminator="\n")
                writer.writerow(self.history)
                writer.writerows(zip(*(column.tolist() for column in self.history.values())))
        except OSError as error:
            raise FileError(f"cannot write '{path}': {error.strerror}") from None

    def save_summary(self, path: FileName) -> None:
        """Writes the history as CSV, under the names of Eclipse's summary vectors: DATE, FOPT, WBHP:NAME and so on."""
        core.call("results_write_summary", self._handle, os.fsdecode(path))

    def to_pyvista(self, index: int = -1) -> Any:
        """A frame as a pyvista.ImageData with inactive cells hidden, or on corner points an UnstructuredGrid."""
        import pyvista

        from .datasets import Piece

        piece = Piece.of(self._rock)
        piece.add(self[index])
        piece.hide(~self.active)
        piece.colour_by("Saturation")
        return pyvista.wrap(piece.data)


def check_suffix(path: FileName, suffixes: Sequence[str]) -> str:
    name = os.fsdecode(path)
    if os.path.splitext(name)[1] not in suffixes:
        raise InputError(f"'{name}' must end in {', '.join(suffixes[:-1])} or {suffixes[-1]}")
    return name


def open(path: FileName) -> Run:
    """Opens the file that a simulation wrote, or is writing, as its ResultFileName. Frames are read when asked for."""
    found: list[core.Handle] = []
    perform(lambda monitor: found.append(core.create("results", "results_open", os.fsdecode(path), monitor)), False)
    return Run(found[0])
