"""The case of the simulation that a filter's input comes from, wherever other filters have taken its frame."""
import ctypes
import math
from typing import Any, Optional, Sequence

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import core
from ..errors import Error
from ..rock import Grid
from ..settings import Settings
from . import carried
from .carried import Stamp
from .inputs import IMAGE, Input, grid_of


def _whole_grid_at(port: Any) -> Grid:
    image = vtkDataObject.GetData(port)
    return grid_of(image, port.Get(Pipeline.WHOLE_EXTENT()) if port.Has(Pipeline.WHOLE_EXTENT()) else image.GetExtent())


def _recorded_time(data: Any) -> Optional[float]:
    stamp, saved = carried.stamp_of(data), carried.numbers_of(data, "TimeValue", 1)
    return stamp.time if stamp else None if saved is None else float(saved[0])


def _time_of(ports: Sequence[Any], given: Input) -> float:
    """Where the input has lost its record, the pipeline's time will do only if no filter has changed the clock."""
    if (time := _recorded_time(given.data)) is not None:
        return time
    source = vtkDataObject.GetData(ports[-1])
    shown, recorded = source.GetInformation().Get(vtkDataObject.DATA_TIME_STEP()), _recorded_time(source)
    agree = recorded is None or abs(recorded - shown) <= 1e-5 * shown  # as a .pvd rounds it
    keeps_clock = ports[0].Get(Pipeline.TIME_RANGE()) == ports[-1].Get(Pipeline.TIME_RANGE())
    return given.time if agree and keeps_clock else math.nan


class Inheritance:
    def __init__(self, given: Input):
        self.given = given
        texts = [carried.text_of(data, carried.SETTINGS) for data in given.above()]
        #: Empty if there are none, and then nothing else here holds.
        self.settings = next(filter(None, texts), "")
        #: Whether the input itself has them.
        self.is_carried = bool(texts[0])
        self.may_be_cut_out = self.is_warped = False
        if self.settings:
            self._trace(given.ports[:len(texts) - texts[::-1].index(self.settings)])

    def _trace(self, ports: Sequence[Any]) -> None:
        """From the last of `ports`, which has the settings, down to the first."""
        head = vtkDataObject.GetData(ports[-1])
        stamp = carried.stamp_of(head)
        if not stamp:  # the first release left none
            grid = _whole_grid_at(ports[-1]) if head.IsA(IMAGE) else self.given.grid
            stamp = Stamp(grid, grid.origin, 0)
            self.may_be_cut_out = head.IsA(IMAGE) and not np.array_equal(head.GetOrigin(), grid.origin)
        before, origin = stamp.grid, stamp.grid.origin
        for port in reversed(ports):
            image = vtkDataObject.GetData(port)
            if not image.IsA(IMAGE):
                self.is_warped = True
                break
            after = self.given.grid if port is ports[0] else _whole_grid_at(port)
            keeps_spacing = np.array_equal(before.spacing, after.spacing)
            if keeps_spacing and before.shape == after.shape and not image.GetPointData().HasArray("vtkValidPointMask"):
                origin = origin + (after.origin - before.origin)  # so it has moved as a whole, if at all
            self.is_warped |= not (keeps_spacing or image.GetDirectionMatrix().IsIdentity())
            before = after
        self.source = Stamp(stamp.grid._replace(origin=origin), stamp.well_origin, _time_of(ports, self.given))

    def adopt_model(self, settings: Settings) -> None:
        settings.parse(self.settings, ["Model"])

    def place_wells(self, settings: Settings, monitor: Optional[core.Monitor]) -> None:
        """Rewrites them for the input's grid, and gives a flat one the thickness that they had."""
        given, old = self.given, self.source.grid._replace(origin=self.source.well_origin)
        has_wells = core.get(ctypes.c_char_p, "wells_name", core.create("wells", "wells_create", *old, settings), 0)
        if has_wells and given.form != IMAGE and old.shape != given.grid.shape:
            raise Error("Input: the wells cannot be placed, since it is only a part of the structured grid that they "
                        "were given on; apply this filter before Extract Subset")
        if given.form == IMAGE and self.is_warped:
            if has_wells:
                raise Error("Input: the wells cannot be placed, since the frame has been transformed or resampled from "
                            "another kind of data set; apply this filter before those")
            return
        spacing = np.where(given.flat & (old.cells == 1), old.spacing, given.grid.spacing)
        given.grid = given.grid._replace(spacing=spacing)
        if given.form != IMAGE:  # a cell keeps its i, j and k, and so do the wells, wherever it has been moved
            return core.call("wells_regrid", settings, *old, *old, None)
        if self.may_be_cut_out and has_wells and monitor:
            monitor.warn("Input: it was saved as part of a larger grid, and does not say whether its wells were given "
                         "on that grid. They are counted from the part's corner")
        shift = np.copysign(1, given.data.GetSpacing()) * (given.grid.origin - self.source.grid.origin)
        core.call("wells_regrid", settings, *old, *given.grid._replace(origin=old.origin + shift), monitor)
        core.call("wells_shift_paths", settings, given.grid.origin - (old.origin + shift))
