"""A filter's input: its form, its grid, and its arrays on that grid."""
from typing import Any, Iterator, Optional, Sequence

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, vtkDataObject, vtkDataSetAttributes as Ghost
from vtkmodules.vtkFiltersCore import vtkPointDataToCellData

from .. import core
from ..core import Array
from ..datasets import GHOSTS, Piece, named
from ..errors import Error
from ..rock import Grid
from . import carried

# The name and the association that are chosen for each role.
ArrayChoices = dict[str, tuple[str, int]]

IMAGE, MESH = "vtkImageData", "vtkUnstructuredGrid"


def form_of(data: Any) -> Optional[str]:
    forms = IMAGE, "vtkRectilinearGrid", "vtkStructuredGrid", MESH
    return next((form for form in forms if data is not None and data.IsA(form)), None)


def grid_of(data: Any, extent: Sequence[int]) -> Grid:
    """A rectilinear or structured grid's has unit spacing."""
    first, last = np.reshape(extent, (3, 2)).T
    step, origin = np.array((data.GetSpacing(), data.GetOrigin()) if data.IsA(IMAGE) else ((1.0,) * 3, (0.0,) * 3))
    return Grid(core.integers(np.maximum(last - first, 1)), np.where((first == last) & (step == 0), 1, abs(step)),
                origin + first * step)


def cut_cells(sign: str) -> Error:
    return Error(f"Input: {sign}. Cells that have been cut or reshaped cannot be simulated: keep them whole, with "
                 "Threshold, Extract Cells By Region or Clip's Crinkle Clip, and stretch only the display")


def _wrong_kind(found: str) -> Error:
    return Error("Input: expected an image, a rectilinear or structured grid, or the cells of MRCM Grid Reader, found "
                 f"{found}; the filter Resample To Image makes an image")


def _links_above(algorithm: Any) -> Iterator[tuple[Any, Any]]:
    while algorithm.GetNumberOfInputPorts() > 0 and algorithm.GetNumberOfInputConnections(0) > 0:
        port, algorithm = algorithm.GetInputInformation(), algorithm.GetInputAlgorithm()
        yield port, algorithm
        if hasattr(algorithm, "is_mrcm"):
            return


def _average_to_cells(data: Any, values: Array) -> Array:
    points = data.NewInstance()
    points.CopyStructure(data)
    points.GetCellData().Initialize()
    points.GetPointData().Initialize()
    points.GetPointData().AddArray(named("values", values))
    average = vtkPointDataToCellData()
    average.SetInputData(points)
    average.Update()
    return np.array(vtk_to_numpy(average.GetOutput().GetCellData().GetArray(0)), float)


class Input:
    def __init__(self, algorithm: Any, choices: ArrayChoices):
        self.choices = choices
        #: The input, that input's input, and so on, as far as a source or an MRCM filter; and what makes each.
        self.ports: Sequence[Any]
        self.makers: Sequence[Any]
        self.ports, self.makers = zip(*_links_above(algorithm))
        self.data = data = vtkDataObject.GetData(self.ports[0])
        self.form = form_of(data)
        if not self.form:
            raise _wrong_kind("nothing" if data is None else data.GetClassName())
        if data.GetNumberOfCells() == 0:
            raise Error(f"Input: the {self.noun} is empty; see whether its source has failed")
        self.time = float(data.GetInformation().Get(vtkDataObject.DATA_TIME_STEP()))
        #: Of a mesh's cells in the grid.
        self.places: Optional[NDArray[np.int64]] = None
        #: The axes along which it has one layer of points.
        self.flat: NDArray[np.bool_] = np.zeros(3, bool)
        if self.form == MESH:
            self._index_cells()
        else:
            self.grid, self.flat = grid_of(data, data.GetExtent()), np.diff(data.GetExtent())[::2] == 0

    @property
    def noun(self) -> str:
        return "image" if self.form == IMAGE else "grid"

    def above(self) -> list[Any]:
        return [vtkDataObject.GetData(port) for port in self.ports]

    def _index_cells(self) -> None:
        """Some filters drop the field data, which is then found further up."""
        records = self.data.GetCellData().GetArray(carried.RECORDS)
        if records is None or vtk_to_numpy(records).shape != (self.data.GetNumberOfCells(), len(carried.RECORD)):
            raise _wrong_kind("a vtkUnstructuredGrid without the reader's cell array MRCMGeometry, which a "
                              "Programmable Filter keeps only with Copy Arrays")
        network = next(filter(None, map(carried.network_of, self.above())), None)
        if not network:
            raise Error("Input: it has lost the field data MRCMGrid or MRCMConnections, which hold its size and its "
                        "faults")
        self.network, self.grid, self.records = network, network.grid, core.doubles(vtk_to_numpy(records))
        if not (self.data.IsHomogeneous() and self.data.GetCellType(0) == VTK_HEXAHEDRON):
            raise cut_cells("some of its cells are no hexahedra")
        indices = self.records[:, carried.INDEX].round()
        if not np.all((indices >= 0) & (indices < self.grid.cells.prod(dtype=float))):
            raise Error("Input: its array MRCMGeometry has been changed, and names a cell that is not in its grid")
        self.places = indices.astype(np.int64)

    def piece(self) -> Piece:
        """Its data set shares the input's arrays, and may be given more."""
        return Piece(self.data, self.places).shared()

    def ghosts(self, kinds: int) -> NDArray[np.bool_]:
        flags = self.data.GetCellData().GetArray(GHOSTS)
        return np.zeros(self.data.GetNumberOfCells(), bool) if flags is None else vtk_to_numpy(flags) & kinds != 0

    def spread(self, rows: NDArray[Any]) -> NDArray[Any]:
        """From the data set's cells to the grid's, with zeros in those that it lacks."""
        if self.places is None:
            return np.ascontiguousarray(rows)
        whole, own = np.zeros((self.grid.cells.prod(), *rows.shape[1:]), rows.dtype), ~self.ghosts(Ghost.DUPLICATECELL)
        whole[self.places[own]] = rows[own]
        return whole

    def active(self) -> NDArray[np.bool_]:
        """As VTK has it for images, but not for every other type: a hidden point hides its cells."""
        hidden, points = self.ghosts(Ghost.HIDDENCELL | Ghost.REFINEDCELL), self.data.GetPointData().GetArray(GHOSTS)
        if points is not None:
            hidden |= _average_to_cells(self.data, core.doubles(vtk_to_numpy(points) & Ghost.HIDDENPOINT)) > 0
        return self.spread(~hidden)

    def _list_arrays(self) -> str:
        names = [f"'{name}'" for arrays in (self.data.GetCellData(), self.data.GetPointData())
                 for name in map(arrays.GetArrayName, range(arrays.GetNumberOfArrays())) if name]
        return f"it has {', '.join(names) or 'no arrays'}"

    def values(self, role: str) -> Optional[Array]:
        """Of the array that is chosen for `role`, or has its name. Only permeability must be there."""
        name, place = self.choices.get(role, (role, vtkDataObject.CELL))
        blamed, is_permeability = f"{role}Array" if role in self.choices else "Input", role == "Permeability"
        on_cells, on_points = self.data.GetCellData().GetArray(name), self.data.GetPointData().GetArray(name)
        is_averaged = on_points is not None and (on_cells is None or place == vtkDataObject.POINT)
        array = on_points if is_averaged else on_cells
        if array is None and not is_permeability and name in ("", "None", role):
            return None
        if array is None:
            raise Error(f"{blamed}: the input has no numeric array '{name}'; {self._list_arrays()}")
        if (components := array.GetNumberOfComponents()) != 1 and not (is_permeability and components == 3):
            raise Error(f"{blamed}: '{name}' has {components} components, not 1"
                        + (" or 3 (Kx, Ky, Kz)" if is_permeability else ""))
        expected = self.data.GetNumberOfPoints() if is_averaged else self.data.GetNumberOfCells()
        if array.GetNumberOfTuples() != expected:
            raise Error(f"{blamed}: '{name}' has {array.GetNumberOfTuples()} values, but the {self.noun} needs "
                        f"{expected}")
        values = as_doubles(array)
        return self.spread(_average_to_cells(self.data, values) if is_averaged else values)


def as_doubles(array: Any) -> Array:
    """VTK converts it, since NumPy cannot see into every kind of array."""
    copy = named("", np.empty(0))
    copy.DeepCopy(array)
    return np.array(vtk_to_numpy(copy))
