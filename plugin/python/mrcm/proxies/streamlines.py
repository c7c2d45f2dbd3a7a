"""Streamlines that need no seeds from the user."""
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkDataObject, vtkPolyData
from vtkmodules.vtkFiltersFlowPaths import vtkStreamTracer

from ..core import Array
from ..datasets import points_at
from ..errors import Error
from .algorithm import Algorithm
from .inputs import as_doubles


def _seeds_in(data: Any, speeds: Array, count: int) -> Any:
    """Cells' centres, drawn in proportion to their speed. The numbers are those of C++'s minstd_rand."""
    sums, modulus, centres = speeds.cumsum(), 2**31 - 1, []
    for seed in range(count if sums[-1] > 0 else 0):
        share = (seed + pow(48271, seed + 1, modulus) / modulus) / count
        points = data.GetCell(int(np.searchsorted(sums[:-1], share * sums[-1]))).GetPoints()
        centres.append(as_doubles(points.GetData()).mean(axis=0))
    seeds = vtkPolyData()
    seeds.SetPoints(points_at(np.reshape(centres, (-1, 3))))
    return seeds


def _trimmed_lines(traced: Any) -> Any:
    """A line that has reached a well flits about it. Each is cut where four steps take it little further than one."""
    trimmed = vtkCellArray()
    if traced.GetNumberOfLines() == 0:
        return trimmed
    points, lines = as_doubles(traced.GetPoints().GetData()), traced.GetLines()
    for line in np.split(vtk_to_numpy(lines.GetConnectivityArray()), vtk_to_numpy(lines.GetOffsetsArray())[1:-1]):
        far, near = (np.linalg.norm(points[line[4:]] - points[line[4 - steps:-steps]], axis=1) for steps in (4, 1))
        kept = line[:4 + int(np.argmin(np.append(far > 1.5 * near, False)))]
        trimmed.InsertNextCell(len(kept), kept.tolist())
    return trimmed


class Streamlines(Algorithm):
    inputs = 1
    ports = ["vtkPolyData"]

    def SetNumberOfLines(self, count: int) -> None:
        self.store(self.choices, "NumberOfLines", count)

    def produce(self, outputs: Any, port: int) -> None:
        given = self.input()
        velocity = given.data.GetCellData().GetArray("Velocity")
        if velocity is None or velocity.GetNumberOfComponents() != 3:
            raise Error("Input: it has no cell vectors 'Velocity'; use the output of a simulation or of MRCM Velocity")
        field, speeds = given.data.NewInstance(), np.linalg.norm(as_doubles(velocity), axis=1)
        field.CopyStructure(given.data)
        field.GetCellData().SetVectors(velocity)

        tracer = vtkStreamTracer()
        tracer.SetInputData(field)
        tracer.SetSourceData(_seeds_in(field, speeds, self.choices["NumberOfLines"]))
        tracer.SetInputArrayToProcess(0, 0, 0, vtkDataObject.FIELD_ASSOCIATION_CELLS, "Velocity")
        tracer.SetInterpolatorTypeToCellLocator()
        tracer.SetIntegrationDirectionToBoth()
        tracer.SetInitialIntegrationStep(0.3)
        tracer.SetMaximumNumberOfSteps(4 * int(given.grid.cells.sum()))
        tracer.SetMaximumPropagation(10 * field.GetLength())
        tracer.SetTerminalSpeed(1e-9 * speeds.max())
        tracer.SetComputeVorticity(False)
        tracer.Update()

        output = vtkDataObject.GetData(outputs, 0)
        output.SetPoints(tracer.GetOutput().GetPoints())
        output.SetLines(_trimmed_lines(tracer.GetOutput()))
        output.GetPointData().SetVectors(tracer.GetOutput().GetPointData().GetArray("Velocity"))
