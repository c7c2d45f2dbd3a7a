"""A grid with its permeability and porosity."""
import ctypes
import enum
import hashlib
import itertools
from dataclasses import dataclass
from typing import Any, NamedTuple, Optional

import numpy as np
from numpy.typing import NDArray

from . import core
from .core import Array


class Geometry(enum.IntEnum):
    """mrcm_geometry"""
    CELL_SIZE, DEPTH, PORE_VOLUME, HALF_TRANSMISSIBILITY, CORNERS = range(5)


class Grid(NamedTuple):
    """A box of cells, along x, y and z. Its three members are the arguments that the library takes for one."""
    cells: NDArray[np.intc]
    spacing: Array
    origin: Array

    @property
    def shape(self) -> tuple[int, ...]:
        """Of a cell array, which is indexed [k, j, i]."""
        return tuple(self.cells[::-1].tolist())


@dataclass
class Mesh:
    """The active cells of a rock that has corners, as hexahedra."""
    indices: NDArray[np.int64]
    vertices: NDArray[np.int64]
    points: Array


class _Mesh(ctypes.Structure):
    _fields_ = [("cell_count", ctypes.c_longlong), ("point_count", ctypes.c_longlong), ("indices", ctypes.c_void_p),
                ("places", ctypes.c_void_p), ("vertices", ctypes.c_void_p), ("points", ctypes.c_void_p)]


#: mrcm_rock_array: rock types, regions, the initial state and end points.
ARRAY_NAMES = list(itertools.takewhile(bool, (core.text("rock_array_name", which) for which in itertools.count())))

_CONNECTION = np.dtype([("cell", np.longlong, 2), ("half_transmissibility", np.float64, 2)])


class Rock:
    """mrcm_rock"""

    def __init__(self, handle: core.Handle):
        self.handle = handle
        self._as_parameter_ = handle._as_parameter_

    @classmethod
    def create(cls, function: str, *arguments: Any) -> "Rock":
        return cls(core.create("rock", function, *arguments))

    @property
    def grid(self) -> Grid:
        grid = Grid(np.empty(3, np.intc), np.empty(3), np.empty(3))
        core.get(None, "rock_get_grid", self, *grid)
        return grid

    @property
    def account(self) -> str:
        return core.text("rock_account", self)

    @property
    def units(self) -> str:
        return core.text("rock_units", self)

    @property
    def has_corners(self) -> bool:
        return bool(core.get(ctypes.c_void_p, "rock_geometry", self, Geometry.CORNERS, None))

    def active(self) -> NDArray[np.bool_]:
        flags = np.empty(self.grid.shape, bool)
        core.get(None, "rock_get_active", self, flags)
        return flags

    def geometry(self, array: Geometry) -> Optional[Array]:
        return core.cell_array(self.grid.shape, "rock_geometry", self, array)

    def set_geometry(self, array: Geometry, values: Optional[Array]) -> None:
        core.call("rock_set_geometry", self, array, None if values is None else core.doubles(values))

    def volumes(self) -> Array:
        """Within each cell's corners; negative where i, j and k are left-handed."""
        volumes = np.empty(self.grid.shape)
        core.get(None, "rock_get_volumes", self, volumes)
        return volumes

    def connections(self) -> Array:
        """A row for each: two cells, and their half transmissibilities."""
        count = ctypes.c_int()
        address = core.get(ctypes.c_void_p, "rock_connections", self, ctypes.byref(count))
        items = core.copy(address, (count.value,), _CONNECTION)
        return np.hstack([items["cell"], items["half_transmissibility"]])

    def set_connections(self, rows: Array) -> None:
        items, cells = np.empty(len(rows), _CONNECTION), rows[:, :2]
        items["cell"], items["half_transmissibility"] = np.where(abs(cells) < 1e18, cells, -1), rows[:, 2:]
        core.call("rock_set_connections", self, items, len(items))

    def arrays(self) -> dict[str, Array]:
        shape = self.grid.shape
        porosity = core.get(ctypes.c_void_p, "rock_porosity", self)
        arrays = {"Permeability": core.cell_array(shape, "rock_permeability", self),
                  "Porosity": core.copy(porosity, shape) if porosity else None,
                  "PoreVolume": self.geometry(Geometry.PORE_VOLUME), "Depth": self.geometry(Geometry.DEPTH)}
        return {name: array for name, array in arrays.items() if array is not None}

    def named_arrays(self) -> dict[str, Array]:
        """Those of ARRAY_NAMES that it has."""
        addresses = (core.get(ctypes.c_void_p, "rock_get_array", self, which) for which in range(len(ARRAY_NAMES)))
        return {name: core.copy(address, self.grid.shape) for name, address in zip(ARRAY_NAMES, addresses) if address}

    def set_named_array(self, name: str, values: Optional[Array]) -> None:
        core.call("rock_set_array", self, ARRAY_NAMES.index(name), values)

    def digest(self) -> bytes:
        """The same for two rocks whose grids, arrays and connections are."""
        digest = hashlib.sha256(self.units.encode())
        geometry = map(self.geometry, Geometry)
        for array in *self.grid, self.active(), self.connections(), *self.arrays().values(), *geometry:
            digest.update(b"none" if array is None else array.tobytes())
        return digest.digest()

    def other_arrays(self) -> dict[str, Array]:
        arrays: dict[str, Array] = {}
        name = ctypes.c_char_p()
        while address := core.get(ctypes.c_void_p, "rock_other_array", self, len(arrays), ctypes.byref(name)):
            arrays[core.decode(name.value)] = core.copy(address, self.grid.shape)
        return arrays

    def mesh(self) -> Mesh:
        handle = core.create("mesh", "mesh_create", self)
        mesh = ctypes.cast(handle._as_parameter_, ctypes.POINTER(_Mesh)).contents
        return Mesh(core.copy(mesh.indices, (mesh.cell_count,), np.int64),
                    core.copy(mesh.vertices, (mesh.cell_count, 8), np.int64),
                    core.copy(mesh.points, (mesh.point_count, 3)))

    def components(self, values: Optional[Array]) -> int:
        return 1 if values is None else values.size // int(np.prod(self.grid.shape))

    def fill(self, permeability: Optional[Array], porosity: Optional[Array], active: Optional[NDArray[np.bool_]],
             monitor: Optional[core.Monitor]) -> None:
        """Sets those that are given, each with a value for every cell. A rock with corners keeps its multipliers."""
        if active is not None:
            core.call("rock_set_active", self, np.ascontiguousarray(active))
        if self.has_corners and (permeability is not None or porosity is not None):
            core.call("rock_revise", self, permeability, self.components(permeability), porosity, None, monitor)
        else:
            self.set_arrays(permeability, porosity)

    def set_arrays(self, permeability: Optional[Array], porosity: Optional[Array]) -> None:
        if permeability is not None:
            core.call("rock_set_permeability", self, permeability, self.components(permeability))
        if porosity is not None:
            core.call("rock_set_porosity", self, porosity)
