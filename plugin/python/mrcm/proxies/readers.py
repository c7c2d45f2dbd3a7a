"""Readers of rock. A description reads the file, since most formats tell their size only then."""
import ctypes
from typing import Any, Mapping, Optional

import numpy as np
from numpy.typing import NDArray
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkTable

from .. import core
from ..datasets import Piece, named
from ..rock import Rock
from . import carried
from .algorithm import Algorithm, describe_grid


def table_of(columns: Mapping[str, NDArray[Any]]) -> Any:
    table = vtkTable()
    for name, values in columns.items():
        table.AddColumn(named(name, values))
    return table


class _Reader(Algorithm):
    def forget(self) -> None:
        self.rock: Optional[Rock] = None

    def GetFileAccount(self) -> str:
        return self.rock.account if self.rock else ""

    def piece(self) -> Piece:
        assert self.rock
        piece = Piece.of(self.rock)
        carried.add_rock(piece, self.rock)
        piece.add(self.rock.other_arrays())
        piece.add_indices(self.rock.grid)
        piece.colour_by("Permeability", "Porosity", "Depth")
        return piece


class RockReader(_Reader):
    def CanReadFile(self, path: str) -> int:
        return int(core.holds("rock_recognises", path))

    def describe(self, outputs: Any) -> None:
        self.rock = self.rock or Rock.create("rock_read", self.settings(), self.monitor())
        describe_grid(self.rock.grid, outputs.GetInformationObject(0))

    def produce(self, outputs: Any, port: int) -> None:
        assert self.rock
        image = self.piece().data
        carried.attach_units(image, self.rock)
        carried.attach_file_origin(image, self.rock.grid)
        vtkDataObject.GetData(outputs, 0).ShallowCopy(image)


class GridReader(_Reader):
    ports = ["vtkUnstructuredGrid", "vtkTable"]

    def CanReadFile(self, path: str) -> int:
        return int(core.holds("grid_recognises", path))

    def describe(self, outputs: Any) -> None:
        self.rock = self.rock or Rock.create("rock_read_grid", self.file_name, self.monitor())

    def _connections(self) -> Any:
        count = ctypes.c_longlong()
        core.call("rock_transmissibilities", self.rock, ctypes.byref(count), None, None, None)
        kinds = {"From": np.longlong, "To": np.longlong, "Transmissibility": np.float64}
        columns = {name: np.empty(count.value, kind) for name, kind in kinds.items()}
        core.call("rock_transmissibilities", self.rock, ctypes.byref(count), *columns.values())
        return table_of(columns)

    def produce(self, outputs: Any, port: int) -> None:
        vtkDataObject.GetData(outputs, 0).ShallowCopy(self.piece().data)
        vtkDataObject.GetData(outputs, 1).ShallowCopy(self._connections())
