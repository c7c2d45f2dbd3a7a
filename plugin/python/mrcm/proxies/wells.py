"""Wells as lines, with their names."""
import ctypes
from typing import Any, NamedTuple, Optional

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkDataObject

from .. import core
from ..core import Array
from ..datasets import named, points_at
from ..errors import Error
from ..rock import Geometry, Rock
from . import carried
from .algorithm import Algorithm
from .inheritance import Inheritance
from .inputs import IMAGE, Input
from .rocks import shape_of

# How far a well stands out of the rock, over the rock's thickness: users stretch z, and the stems with it.
STEM_LENGTH = 0.15

INJECTOR = 2  # mrcm_well_kind


class Path(NamedTuple):
    """The name stands at the first point, and the open part runs from the second to `last_open`."""
    points: Array
    last_open: int


def _trajectory(wells: core.Handle, well: int, rock: Optional[Rock]) -> Array:
    """From the heel to the toe."""
    count = ctypes.c_int()
    core.call("wells_get_trajectory", wells, well, rock, None, 0, ctypes.byref(count))
    points = np.empty((count.value, 3))
    core.call("wells_get_trajectory", wells, well, rock, points, count, ctypes.byref(count))
    return points


def _path_in_image(wells: core.Handle, well: int, given: Input) -> Path:
    """A column has a stem at both ends: either side may be up. On a flat image it is one point, in that plane."""
    is_column, (low, high) = core.holds("wells_is_column", wells, well), np.reshape(given.data.GetExtent(), (3, 2)).T
    places = np.empty((2, 3)) if is_column else _trajectory(wells, well, None)
    if is_column:
        core.get(None, "wells_get_ends", wells, well, *places)
    if len(places) == 0:
        return Path(places, 0)
    indices = list(low + np.where(given.flat, 0, (places - given.grid.origin) / given.grid.spacing))
    stem = STEM_LENGTH * (high[2] - low[2])
    if given.flat[2] and np.array_equal(indices[0], indices[-1]):
        indices = indices[:1]
    else:
        foot = [[*indices[-1][:2], high[2] + stem]] if is_column else []
        indices = [[*indices[0][:2], low[2] - stem], *indices, *foot]
    points = np.empty((len(indices), 3))
    for index, point in zip(indices, points):
        given.data.TransformContinuousIndexToPhysicalPoint(*index, point)
    return Path(points, len(places))


def _path_in_shape(wells: core.Handle, well: int, given: Input, rock: Rock, bounds: Array) -> Path:
    """The stem goes straight up, or on along a level column. Empty if none of the well's cells is left."""
    is_column = core.holds("wells_is_column", wells, well)
    points = np.empty((2 * given.grid.cells[2], 3)) if is_column else _trajectory(wells, well, rock)
    if is_column:
        points = points[:core.get(ctypes.c_int, "wells_get_path", wells, well, rock, points)]
    if len(points) == 0 or given.flat[2]:
        return Path((points[:1] + points[-1:]) / 2, 0)
    run = abs(points[-1] - points[0])
    up = 2 if not is_column or run[2] > 1e-6 * (run[0] + run[1]) else int(run[1] > run[0])
    points = points[::-1] if is_column and points[-1, up] > points[0, up] else points
    points = np.vstack([points[0], points])
    points[0, up] = bounds[1, up] + STEM_LENGTH * np.ptp(bounds[:, up])
    return Path(points, len(points) - 1)


def _bounds_of(rock: Rock) -> Array:
    corners = rock.geometry(Geometry.CORNERS)
    assert corners is not None
    points = corners[rock.active()].reshape(-1, 3)
    return np.array([points.min(axis=0, initial=np.inf), points.max(axis=0, initial=-np.inf)])


def _draw(paths: dict[str, Path], output: Any) -> None:
    ends, lines, names = vtkCellArray(), vtkCellArray(), list[str]()
    for name, (points, last_open) in paths.items():
        top, count = len(names), len(points)
        names += [name, *[""] * count][:count]
        if count == 1:
            ends.InsertNextCell(1, [top])
        elif count > 1:
            ends.InsertNextCell(2, [top + 1, top + last_open])
            lines.InsertNextCell(count, list(range(top, top + count)))
    output.SetPoints(points_at(np.vstack([np.empty((0, 3)), *(path.points for path in paths.values())])))
    output.SetVerts(ends)
    output.SetLines(lines)
    output.GetPointData().AddArray(carried.strings("Name", names))


class Wells(Algorithm):
    inputs = 1
    ports = ["vtkPolyData"]

    def produce(self, outputs: Any, port: int) -> None:
        given, settings = self.input(), self.settings()
        inheritance = Inheritance(given)
        if not inheritance.settings:
            raise Error("Input: it carries no settings; use the output of a simulation or of MRCM Velocity")
        inheritance.adopt_model(settings)
        inheritance.place_wells(settings, self.monitor(warns_once=True) if inheritance.may_be_cut_out else None)
        wells = core.create("wells", "wells_create", *given.grid, settings)
        names = list(map(core.decode, core.names("wells_name", wells)))
        if given.form == IMAGE:
            paths = [_path_in_image(wells, well, given) for well in range(len(names))]
        else:
            rock = shape_of(given)
            bounds = _bounds_of(rock)
            paths = [_path_in_shape(wells, well, given, rock, bounds) for well in range(len(names))]
        output = vtkDataObject.GetData(outputs, 0)
        _draw(dict(zip(names, paths)), output)
        injects = [core.get(ctypes.c_int, "wells_kind", wells, well, 0.0) == INJECTOR for well in range(len(names))]
        counts = core.integers([len(path.points) for path in paths])
        output.GetPointData().AddArray(named("IsInjector", core.integers(injects).repeat(counts)))
