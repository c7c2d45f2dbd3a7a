"""The library's rock for a filter's input."""
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkDataSetAttributes as Ghost

from .. import core
from ..core import Array
from ..errors import Error
from ..rock import Geometry, Grid, Rock
from . import carried
from .inputs import IMAGE, MESH, Input, as_doubles, cut_cells

# For each of a cell's corners, whether it is the upper one along i, j and k; and its vertex in VTK's hexahedron.
_UPPER = np.arange(8)[:, np.newaxis] >> np.arange(3) & 1
_VERTEX_OF = np.array([0, 1, 3, 2, 4, 5, 7, 6])


def _cell_name(index: Any, grid: Grid) -> str:
    return f"cell {tuple(int(at) + 1 for at in np.unravel_index(index, grid.shape)[::-1])}"


def _lattice_points(data: Any) -> Array:
    if data.IsA("vtkStructuredGrid"):
        return as_doubles(data.GetPoints().GetData()) if data.GetPoints() is not None else np.empty((0, 3))
    axes = map(as_doubles, (data.GetZCoordinates(), data.GetYCoordinates(), data.GetXCoordinates()))
    return np.stack(np.meshgrid(*axes, indexing="ij")[::-1], axis=-1).reshape(-1, 3)


def _thicken(given: Input, nodes: NDArray[np.int64], active: NDArray[np.bool_], corners: Array) -> None:
    """Each node of a flat grid moves along the mean normal of its cells, so that they still share it."""
    for axis in np.flatnonzero(given.flat):
        thinnest = np.eye(3)[2 - np.ptp(corners[active], axis=(0, 1))[::-1].argmin()]
        tangents = [thinnest if along > axis and given.flat[along] else (2 * _UPPER[:, along] - 1) @ corners
                    for along in ((axis + 1) % 3, (axis + 2) % 3)]
        normals = np.zeros((nodes.max() + 1, 3))
        np.add.at(normals, nodes[active], np.broadcast_to(np.cross(*tangents), corners[:, 0].shape)[active, np.newaxis])
        lengths = np.linalg.norm(normals, axis=1, keepdims=True)
        normals /= np.where(lengths > 0, lengths, 1)
        corners += (_UPPER[:, [axis]] - 0.5) * given.grid.spacing[axis] * normals[nodes]


def _lattice_corners(given: Input, active: NDArray[np.bool_]) -> Array:
    points, counts = _lattice_points(given.data), np.where(given.flat, 1, given.grid.cells + 1)
    if len(points) != counts.prod():
        raise Error(f"Input: it has {len(points)} points, but its extent needs {counts.prod()}")
    strides = np.where(given.flat, 0, counts.cumprod() // counts)
    nodes = (strides[::-1] @ np.indices(given.grid.shape).reshape(3, -1))[:, np.newaxis] + _UPPER @ strides
    corners: Array = points[nodes]
    if active.any():
        _thicken(given, nodes, active, corners)
    return corners


def _mesh_corners(given: Input, active: NDArray[np.bool_]) -> Array:
    assert given.places is not None
    counts = np.bincount(given.places[~given.ghosts(Ghost.DUPLICATECELL)], minlength=1)
    if counts.max() > 1:
        raise cut_cells(f"it has {_cell_name(np.argmax(counts > 1), given.grid)} more than once")
    vertices = vtk_to_numpy(given.data.GetCells().GetConnectivityArray()).reshape(-1, 8)
    order = _VERTEX_OF ^ 4 * (given.records[:, [carried.VOLUME]] < 0)
    corners = given.spread(as_doubles(given.data.GetPoints().GetData())[np.take_along_axis(vertices, order, 1)])
    corners[~active] = corners[active.argmax(), 0]  # at zero, they would widen the bounds of the result file's mesh
    return corners


def shape_of(given: Input) -> Rock:
    """With only its corners and its active cells."""
    rock = Rock.create("rock_create", *given.grid)  # first, since it checks the grid's size
    active = given.active()
    core.call("rock_set_active", rock, active)
    rock.set_geometry(Geometry.CORNERS, (_mesh_corners if given.form == MESH else _lattice_corners)(given, active))
    return rock


def _restore(rock: Rock, given: Input) -> None:
    """Makes the rock what it was when its records were taken."""
    records = given.spread(given.records)
    before, now = records[:, carried.VOLUME], rock.volumes().ravel()
    # This allows for points that have been saved as text, or in single precision.
    for cell in np.flatnonzero(rock.active().ravel() & ~(abs(now - before) <= 1e-3 * abs(before)))[:1]:
        share = now[cell] / before[cell] if before[cell] else np.inf
        raise cut_cells(f"{_cell_name(cell, given.grid)} has {share:f} of the volume that it was read with")

    def part(place: slice) -> Optional[Array]:
        return core.doubles(records[:, place]) if records[:, place].any() else None

    if given.network.units:
        core.call("rock_set_units", rock, given.network.units)
    rock.set_arrays(part(carried.PERMEABILITY), part(carried.POROSITY))
    rock.set_geometry(Geometry.CELL_SIZE, part(carried.SIZES))
    rock.set_geometry(Geometry.HALF_TRANSMISSIBILITY, part(carried.HALVES))
    rock.set_geometry(Geometry.PORE_VOLUME, part(carried.PORES))
    rock.set_connections(given.network.connections)


def _check_not_turned(given: Input) -> None:
    """By default, ParaView's Transform turns and stretches every array of three components."""
    name, above = given.choices.get("Permeability", ("Permeability", 0))[0], given.above()

    def permeability(data: Any) -> Optional[Array]:
        places = [data.GetCellData(), data.GetPointData()] if data.IsA("vtkDataSet") else []
        array = next((arrays.GetArray(name) for arrays in places if arrays.HasArray(name)), None)
        return as_doubles(array) if array is not None and array.GetNumberOfComponents() == 3 else None

    for maker, made, taken in zip(given.makers, above, above[1:]):
        if maker.IsA("vtkTransformFilter"):
            after, before = permeability(made), permeability(taken)
            if after is not None and before is not None and np.any(abs(after - before) > 1e-6 * abs(before)):
                raise Error("Input: Transform has changed Kx, Ky and Kz as if they were a vector; switch its Transform "
                            "All Input Vectors off")


def _rock_of_image(given: Input) -> Rock:
    permeability, porosity, active = given.values("Permeability"), given.values("Porosity"), given.active()
    rock = Rock.create("rock_create", *given.grid)
    rock.fill(permeability, porosity, None if active.all() else active, None)
    for data in given.above():
        if (origin := carried.numbers_of(data, carried.FILE_ORIGIN, 3)) is not None:
            core.get(None, "rock_set_file_origin", rock, origin)
            break
    return rock


def rock_of(given: Input, default_porosity: float, monitor: core.Monitor) -> Rock:
    if given.form == IMAGE:
        return _rock_of_image(given)
    _check_not_turned(given)
    rock = shape_of(given)
    permeability, porosity, pores, depths = map(given.values, ("Permeability", "Porosity", "PoreVolume", "Depth"))
    if given.form == MESH:
        _restore(rock, given)
    else:
        rock.set_arrays(permeability, None)
        core.call("rock_derive_geometry", rock, monitor)
        permeability = None
    # A mesh that has only lost its array keeps the pore volumes that it shows.
    is_declined = given.choices.get("Porosity", ("Porosity", 0))[0] != "Porosity"
    if porosity is None and "Porosity" in rock.arrays() and (is_declined or pores is None):
        porosity = np.full(given.grid.shape, default_porosity)
    core.call("rock_revise", rock, permeability, rock.components(permeability), porosity, pores, monitor)
    rock.set_geometry(Geometry.DEPTH, depths)
    return rock
