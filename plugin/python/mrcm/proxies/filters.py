"""The flow that goes with a saturation, and its diagnostics."""
import ctypes
import math
from typing import Any, Optional

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkDataObject

from .. import core
from ..datasets import Piece
from ..rock import Rock
from ..settings import Settings
from . import carried
from .algorithm import Algorithm
from .inheritance import Inheritance
from .rocks import rock_of


class Velocity(Algorithm):
    inputs = 1
    _flow: Optional[core.Handle] = None
    _flow_key = ("", b"")

    def SetUseInputSettings(self, uses: int) -> None:
        self.store(self.choices, "UseInputSettings", uses)

    def _flow_for(self, rock: Rock, settings: Settings, monitor: core.Monitor) -> core.Handle:
        """One serves all the frames of a run."""
        key = settings.format(), rock.digest()
        if not self._flow or key != self._flow_key:
            self._flow = None
            self._flow, self._flow_key = core.create("flow", "flow_create", rock, settings, monitor), key
        return self._flow

    def _adopt_model(self, inheritance: Inheritance, settings: Settings) -> bool:
        """A model that is set here gives way to the input's own, but not to one that a filter has dropped."""
        own = settings.format(["Model"])
        is_set_here = own != Settings().format(["Model"])
        is_offered = inheritance.is_carried if is_set_here else inheritance.settings
        if not (is_offered and self.choices["UseInputSettings"]):
            return False
        inheritance.adopt_model(settings)
        if is_set_here and own != settings.format(["Model"]):
            self.warn_once("the fluids, sides and wells come from the input; turn UseInputSettings off to use those "
                           "set here")
        return True

    def add_derived(self, flow: core.Handle, piece: Piece, shape: tuple[int, ...]) -> None:
        piece.colour_by("Pressure")

    def produce(self, outputs: Any, port: int) -> None:
        given, settings, monitor = self.input(), self.settings(), self.monitor(warns_once=True)
        inheritance, stamp = Inheritance(given), carried.Stamp(given.grid, given.grid.origin, given.time)
        if inherits := self._adopt_model(inheritance, settings):
            stamp = inheritance.source
            inheritance.place_wells(settings, monitor)
        rock = rock_of(given, settings["Porosity"], monitor)
        flow = self._flow_for(rock, settings, monitor)
        fields = core.create(flow, "flow_solve", flow, given.values("Saturation"), stamp.time)
        core.get(None, "flow_warn", flow, monitor)

        piece, shape = given.piece(), given.grid.shape
        carried.add_rock(piece, rock)
        piece.add({**core.fields(core.part("flow_constants", flow), shape), **core.fields(fields, shape)})
        settled = Settings(core.part("flow_options", flow)).format(["Model", "Flow"])
        carried.attach_text(piece.data, carried.SETTINGS, inheritance.settings if inherits else settled)
        # The solve has shown that an unknown time does not matter.
        carried.attach_stamp(piece.data, stamp._replace(time=0) if math.isnan(stamp.time) else stamp)
        carried.attach_numbers(piece.data, "FlowErrorBound", core.get(ctypes.c_double, "flow_error_bound", flow))
        self.add_derived(flow, piece, shape)
        vtkDataObject.GetData(outputs, 0).ShallowCopy(piece.data)


class FlowDiagnostics(Velocity):
    def __init__(self) -> None:
        super().__init__()
        self._legends = {name: carried.strings(name, []) for name in ("SweepRegion", "DrainageRegion")}

    def GetSweepRegionLegend(self) -> Any:
        return self._legends["SweepRegion"]

    def GetDrainageRegionLegend(self) -> Any:
        return self._legends["DrainageRegion"]

    def add_derived(self, flow: core.Handle, piece: Piece, shape: tuple[int, ...]) -> None:
        address, lorenz = ctypes.c_void_p(), ctypes.c_double()
        core.call("flow_diagnose", flow, ctypes.byref(address), ctypes.byref(lorenz))
        arrays = core.fields(core.Handle(address.value, flow), shape)
        piece.add(arrays)
        piece.colour_by("DrainageRegion")
        carried.attach_numbers(piece.data, "LorenzCoefficient", lorenz.value)
        names = ["None", *map(core.decode, core.names("flow_region_name", flow, first=1))]
        piece.data.GetFieldData().AddArray(carried.strings("RegionNames", names))
        for array in self._legends:
            regions = np.unique(arrays[array]).astype(int)
            self._legends[array] = carried.strings(array, [text for at in regions for text in (str(at), names[at])])
