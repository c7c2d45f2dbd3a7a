"""Rock and frames as VTK's data sets, for PyVista and for ParaView."""
from dataclasses import dataclass
from typing import Any, Mapping, Optional, Sequence

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import (VTK_HEXAHEDRON, vtkCellArray, vtkDataSetAttributes, vtkImageData,
                                           vtkUnstructuredGrid)

from .core import Array
from .rock import Grid, Rock

GHOSTS = vtkDataSetAttributes.GhostArrayName()
SIDES = [axis + end for axis in "XYZ" for end in ("Min", "Max")]


def named(name: str, values: NDArray[Any], components: Sequence[str] = ()) -> Any:
    """A copy, as a VTK array."""
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    for index, component in enumerate(components):
        array.SetComponentName(index, component)
    return array


def points_at(coordinates: Array) -> Any:
    points = vtkPoints()
    points.SetData(named("Points", coordinates))
    return points


def extent_of(grid: Grid) -> tuple[int, ...]:
    """One layer gives a flat image."""
    nx, ny, nz = grid.cells.tolist()
    return 0, nx, 0, ny, 0, nz if nz > 1 else 0


@dataclass
class Piece:
    """A data set, and where its cells lie in the rock's box."""
    data: Any
    places: Optional[NDArray[np.int64]] = None  # None if it has them all

    @classmethod
    def of(cls, rock: Rock) -> "Piece":
        """With no arrays but a mesh's CellIndex."""
        if not rock.has_corners:
            image, grid = vtkImageData(), rock.grid
            image.SetExtent(extent_of(grid))
            image.SetSpacing(*grid.spacing)
            image.SetOrigin(*grid.origin)
            return cls(image)
        mesh, cells, data = rock.mesh(), vtkCellArray(), vtkUnstructuredGrid()
        cells.SetData(8, numpy_to_vtkIdTypeArray(mesh.vertices.ravel(), deep=True))
        data.SetPoints(points_at(mesh.points))
        data.SetCells(VTK_HEXAHEDRON, cells)
        data.GetCellData().AddArray(named("CellIndex", mesh.indices))
        return cls(data, mesh.indices)

    def shared(self) -> "Piece":
        """A new data set with the same points and arrays, which may be given more."""
        data = vtkImageData() if self.data.IsA("vtkImageData") else self.data.NewInstance()
        data.ShallowCopy(self.data)
        return Piece(data, self.places)

    def pick(self, array: NDArray[Any]) -> NDArray[Any]:
        rows = array.reshape(-1, *array.shape[3:])
        return rows if self.places is None else rows[self.places]

    def add(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        """Each is indexed [k, j, i]."""
        cells = self.data.GetCellData()
        for name, values in arrays.items():
            rows = self._in_world(self.pick(values)) if name == "Velocity" else self.pick(values)
            cells.AddArray(named(name, rows, SIDES if name == "FaceFlux" else ()))
        if "Velocity" in arrays:
            cells.SetActiveVectors("Velocity")

    def add_indices(self, grid: Grid) -> None:
        """I, J and K, from 1, unless those names are taken."""
        for name, indices in zip("IJK", np.indices(grid.shape, np.intc)[::-1]):
            if not (self.data.GetCellData().HasArray(name) or self.data.GetPointData().HasArray(name)):
                self.add({name: indices + 1})

    def _in_world(self, vectors: Array) -> Array:
        """In a box, the library's vectors lie along the grid's axes, which an image may turn or mirror."""
        if not self.data.IsA("vtkImageData"):
            return vectors
        turn = self.data.GetDirectionMatrix()
        axes = np.reshape([turn.GetElement(*at) for at in np.ndindex(3, 3)], (3, 3))
        axes = axes * np.copysign(1, self.data.GetSpacing())
        return vectors if np.array_equal(axes, np.eye(3)) else vectors @ axes.T

    def hide(self, hidden: NDArray[np.bool_]) -> None:
        flags = self.pick(hidden) * np.uint8(vtkDataSetAttributes.HIDDENCELL)
        earlier = self.data.GetCellData().GetArray(GHOSTS)
        if flags.any():
            self.data.GetCellData().AddArray(named(GHOSTS, flags if earlier is None else flags | vtk_to_numpy(earlier)))

    def colour_by(self, *names: str) -> None:
        """By the first of them that it has."""
        cells = self.data.GetCellData()
        cells.SetActiveScalars(next(filter(cells.HasArray, names), None))
        self.data.GetPointData().SetActiveScalars(None)  # ParaView would rather colour by those
