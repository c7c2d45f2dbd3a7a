"""What a data set carries, so that the filters after it can take up its case. Both plugins write the same."""
import contextlib
from typing import Any, NamedTuple, Optional

import numpy as np
from numpy.typing import ArrayLike
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkStringArray

from .. import core
from ..core import Array
from ..datasets import Piece, named
from ..errors import Error
from ..rock import Geometry, Grid, Rock
from ..settings import Settings

SETTINGS, STAMP, FILE_ORIGIN, END_POINTS = "MRCMSettings", "MRCMStamp", "MRCMFileOrigin", "MRCMEndPoints"
GRID, CONNECTIONS, UNITS, RECORDS = "MRCMGrid", "MRCMConnections", "MRCMUnits", "MRCMGeometry"

# A mesh's cell has a record, from which the rock is put together again. Zeros stand for an array that the rock lacks.
RECORD = ("SizeI SizeJ SizeK HalfIMin HalfIMax HalfJMin HalfJMax HalfKMin HalfKMax Kx Ky Kz Porosity PoreVolume Volume "
          "CellIndex").split()
SIZES, HALVES, PERMEABILITY, POROSITY, PORES = slice(0, 3), slice(3, 9), slice(9, 12), slice(12, 13), slice(13, 14)
VOLUME, INDEX = 14, 15


class Stamp(NamedTuple):
    """Where and when a data set's settings held."""
    grid: Grid
    well_origin: Array  # the grid's corner, in the coordinates of the wells
    time: float


class Network(NamedTuple):
    """What a mesh knows of its grid besides its cells."""
    grid: Grid
    units: str
    connections: Array  # two cells and their half transmissibilities


def strings(name: str, texts: list[str]) -> Any:
    array = vtkStringArray()
    array.SetName(name)
    for text in texts:
        array.InsertNextValue(text)
    return array


def attach_text(data: Any, name: str, text: str) -> None:
    data.GetFieldData().AddArray(strings(name, [text]))


def attach_numbers(data: Any, name: str, *numbers: ArrayLike) -> None:
    data.GetFieldData().AddArray(named(name, np.hstack(numbers).astype(float)[np.newaxis]))


def attach_stamp(data: Any, stamp: Stamp) -> None:
    attach_numbers(data, STAMP, *stamp.grid, stamp.well_origin, stamp.time)


def attach_file_origin(data: Any, grid: Grid) -> None:
    if grid.origin.any():
        attach_numbers(data, FILE_ORIGIN, grid.origin)


def attach_units(data: Any, rock: Rock) -> None:
    if rock.units:
        attach_text(data, UNITS, rock.units)


def attach_end_points(data: Any, settings: Settings) -> None:
    ends = np.empty(2)
    with contextlib.suppress(Error):  # a result file may outlive the table file that it names
        core.call("curves_range", settings, ends)
        attach_numbers(data, END_POINTS, ends)


def attach_date(data: Any, date: str) -> None:
    data.GetFieldData().RemoveArray("Date")  # of an earlier run that is the input
    if date:
        attach_text(data, "Date", date)


def _attach_geometry(piece: Piece, rock: Rock) -> None:
    grid, arrays, connections = rock.grid, rock.arrays(), rock.connections()
    halves = rock.geometry(Geometry.HALF_TRANSMISSIBILITY)
    records = np.zeros((piece.data.GetNumberOfCells(), len(RECORD)))
    records[:, SIZES], records[:, VOLUME], records[:, INDEX] = grid.spacing, piece.pick(rock.volumes()), piece.places
    for place, values in [(SIZES, rock.geometry(Geometry.CELL_SIZE)), (HALVES, halves),
                          (PERMEABILITY, None if halves is None else arrays.get("Permeability")),
                          (POROSITY, arrays.get("Porosity")), (PORES, arrays.get("PoreVolume"))]:
        if values is not None:
            records[:, place] = piece.pick(values).reshape(len(records), -1)
    piece.data.GetCellData().AddArray(named(RECORDS, records, RECORD))
    attach_numbers(piece.data, GRID, *grid, len(connections))
    attach_units(piece.data, rock)
    if len(connections):
        piece.data.GetFieldData().AddArray(named(CONNECTIONS, connections))


def add_rock(piece: Piece, rock: Rock) -> None:
    arrays, is_mesh = rock.arrays(), piece.places is not None
    piece.add({name: values for name, values in arrays.items() if is_mesh or name in ("Permeability", "Porosity")})
    if is_mesh:
        _attach_geometry(piece, rock)
    piece.hide(~rock.active())


def text_of(data: Any, name: str) -> str:
    array = vtkStringArray.SafeDownCast(data.GetFieldData().GetAbstractArray(name))
    return array.GetValue(0) if array is not None and array.GetNumberOfValues() > 0 else ""


def rows_of(data: Any, name: str, width: int) -> Array:
    array = data.GetFieldData().GetArray(name)
    if array is None or array.GetNumberOfComponents() != width or array.GetNumberOfTuples() == 0:
        return np.empty((0, width))
    return np.array(vtk_to_numpy(array), float).reshape(-1, width)


def numbers_of(data: Any, name: str, count: int) -> Optional[Array]:
    return next(iter(rows_of(data, name, count)), None)


def _grid_at_start(numbers: Array) -> Grid:
    cells = np.where((numbers[:3] >= 1) & (numbers[:3] < 2**31), numbers[:3], 0)
    return Grid(core.integers(cells), numbers[3:6], numbers[6:9])


def stamp_of(data: Any) -> Optional[Stamp]:
    numbers = numbers_of(data, STAMP, 13)
    return None if numbers is None else Stamp(_grid_at_start(numbers), numbers[9:12], float(numbers[12]))


def network_of(data: Any) -> Optional[Network]:
    numbers, connections = numbers_of(data, GRID, 10), rows_of(data, CONNECTIONS, 4)
    if numbers is None or numbers[9] != len(connections):
        return None
    return Network(_grid_at_start(numbers), text_of(data, UNITS), connections)
