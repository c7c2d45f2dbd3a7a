"""First values for a simulation that is made in the GUI. Scripts and states keep the released defaults."""
import math
from typing import Any

from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper, vtkSMUncheckedPropertyHelper

from . import carried
from .client import assign, field_array, input_of, is_by_hand, is_ours, is_restoring


def _is_untouched(source: Any, name: str) -> bool:
    """Neither in the proxy, nor in its panel."""
    shown, held = (helper(source, name).GetAsDouble() for helper in (vtkSMUncheckedPropertyHelper, vtkSMPropertyHelper))
    return bool(source.GetProperty(name).IsValueDefault() and shown == held)


def _suggest(source: Any, **values: Any) -> None:
    assign(source, **{name: value for name, value in values.items() if _is_untouched(source, name)})


def _close_sides(source: Any, helper: Any) -> None:
    """The helper says whether that holds at once, or waits in the panel for Apply."""
    if all(_is_untouched(source, side + part) for side in ("XMin", "XMax") for part in ("Condition", "Value")):
        for name in "XMinCondition", "XMaxCondition":
            helper(source, name).Set("NoFlow")


def _has_inactive_cells(rock: Any) -> bool:
    """An image hides them, and a mesh leaves them out."""
    if box := field_array(rock, carried.GRID):
        count = math.prod(box.GetComponentRange(axis)[0] for axis in range(3))
        return bool(rock.GetDataInformation(0).GetNumberOfCells() < count)
    data = rock.GetClientSideObject().GetOutputDataObject(0) if rock.GetClientSideObject() else None
    return bool(data is not None and data.IsA("vtkDataSet") and data.HasAnyBlankCells())


def suggest(source: Any) -> None:
    if not (is_ours(source) and source.GetProperty("EndTime") and source.GetProperty("Wells")):
        return
    if not is_by_hand() or is_restoring(source.GetSessionProxyManager()):
        return
    if rock := input_of(source):
        if units := field_array(rock, carried.UNITS):
            _suggest(source, Units=units.GetStringValue(0))
        if _has_inactive_cells(rock):
            _close_sides(source, vtkSMPropertyHelper)
    _suggest(source, StepControl="Automatic", EndTime=1.0)  # a pore volume, which is past breakthrough

    def note_wells(wells: Any, _: str) -> None:
        if is_by_hand() and wells.GetUncheckedElement(0):
            wells.RemoveObserver(observer)  # so that the user can go back on it
            _close_sides(wells.GetParent(), vtkSMUncheckedPropertyHelper)

    observer = source.GetProperty("Wells").AddObserver("UncheckedPropertyModifiedEvent", note_wells)
