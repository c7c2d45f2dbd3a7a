"""First colours, surfaces and chart curves, which the compiled plugin sets through classes named in its XML."""
import math
from typing import Any, Optional

from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper, vtkSMSettings
from paraview.modules.vtkRemotingViews import vtkSMTransferFunctionManager, vtkSMTransferFunctionProxy as Colours
from vtkmodules.vtkCommonDataModel import vtkDataObject

from . import carried
from .client import assign, field_array, input_of, is_by_hand, is_ours, is_restoring, proxies_in

_FITTED = "MRCMRange"  # the annotation with the range that was last given here
_REGIONS = "SweepRegion", "DrainageRegion"
_FIRST_CURVES = "WaterCut", "Recovery"
_FIRST_ARRAYS = {"TimestepValues": "Saturation", "SweepRegionLegend": "DrainageRegion", "UseInputSettings": "Pressure",
                 "LastError": "Permeability"}  # for a source with that property
_OIL_TO_WATER = [0.0, 0.33, 0.21, 0.11, 0.2, 0.08, 0.33, 0.62, 0.55, 0.20, 0.68, 0.90, 1.0, 0.88, 0.98, 1.00]
_CLASS_COLOURS = [0.85, 0.85, 0.85, 0.85, 0.35, 0.10, 0.10, 0.30, 0.65, 0.55, 0.20, 0.60]


def _colours_of(array: str, source: Any) -> Any:
    return vtkSMTransferFunctionManager().GetColorTransferFunction(array, source.GetSessionProxyManager())


def _unused_colours(array: str, source: Any) -> Optional[Any]:
    """None if the array's colours have been used before, or the user has saved a default for them."""
    if vtkSMSettings.GetInstance().HasSetting(f".array_lookup_tables.{array}"):
        return None
    colours = _colours_of(array, source)
    return None if vtkSMPropertyHelper(colours, "ScalarRangeInitialized").GetAsInt() else colours


def _name_regions(diagnostics: Any, _: str) -> None:
    for array in _REGIONS:
        legend = diagnostics.GetProperty(f"{array}Legend")
        diagnostics.UpdatePropertyInformation(legend)
        texts = list(map(legend.GetElement, range(legend.GetNumberOfElements())))
        assign(_colours_of(array, diagnostics), Annotations=texts)


def _fit(colours: Any, low: float, high: float) -> None:
    """Unless the user has given them another range."""
    points = vtkSMPropertyHelper(colours, "RGBPoints").GetDoubleArray()
    if points and colours.GetAnnotation(_FITTED) == f"{points[0]:f} {points[-4]:f}" != f"{low:f} {high:f}":
        Colours.RescaleTransferFunction(colours, low, high)
        colours.SetAnnotation(_FITTED, f"{low:f} {high:f}")


def _follow_run(source: Any, _: str) -> None:
    """Saturation is coloured between its end points, to whole per cent."""
    source.UpdatePropertyInformation()
    ends = field_array(source, carried.END_POINTS)
    values = source.GetDataInformation(0).GetArrayInformation("Saturation", vtkDataObject.CELL)
    if ends and values and ends.GetNumberOfComponents() == 2:
        low = math.floor(100 * min(ends.GetComponentRange(0)[0], values.GetComponentRange(0)[0]) + 0.05) / 100
        high = math.ceil(100 * max(ends.GetComponentRange(1)[0], values.GetComponentRange(0)[1]) - 0.05) / 100
        _fit(_colours_of("Saturation", source), low, high)
        _fit(_colours_of("OilSaturation", source), 1 - high, 1 - low)


def colour(source: Any) -> None:
    if not is_ours(source):
        return
    if source.GetProperty("TimestepValues"):
        source.AddObserver("UpdateDataEvent", _follow_run)
    for array in "Saturation", "OilSaturation":
        if colours := _unused_colours(array, source):  # ParaView would fit the range to the uniform first frame
            Colours.RescaleTransferFunction(colours, 0.0, 1.0)
            assign(colours, RGBPoints=_OIL_TO_WATER, ColorSpace="Lab", ScalarRangeInitialized=1,
                   AutomaticRescaleRangeMode=int(vtkSMTransferFunctionManager.NEVER))
            colours.SetAnnotation(_FITTED, f"{0:f} {1:f}")
            if array == "OilSaturation":
                Colours.InvertTransferFunction(colours)
    colours = _unused_colours("Permeability", source)
    if colours and not vtkSMPropertyHelper(colours, "UseLogScale").GetAsInt():
        Colours.RescaleTransferFunction(colours, 1.0, 10.0)  # a positive stand-in, which the first data replaces
        Colours.MapControlPointsToLogSpace(colours)
        assign(colours, UseLogScale=1, VectorMode="Component", VectorComponent=0, ScalarRangeInitialized=0)
    if colours := _unused_colours("InterfaceClass", source):
        assign(colours, IndexedLookup=1, IndexedColors=_CLASS_COLOURS,
               Annotations=["0", "Neither", "1", "Channel", "2", "Barrier", "3", "Both"])
    if source.GetProperty("SweepRegionLegend"):
        for colours in filter(None, (_unused_colours(array, source) for array in _REGIONS)):
            Colours.ApplyPreset(colours, "Brewer Qualitative Paired")
            assign(colours, IndexedLookup=1)
        source.AddObserver("UpdateDataEvent", _name_regions)


def _leave_chart(source: Any) -> None:
    """In the GUI, a new chart takes the focus from the view of the fields. It has done so by its first render."""
    manager = source.GetSessionProxyManager()
    active = manager.GetSelectionModel("ActiveView")

    def give_back(chart: Any, _: str) -> None:
        for view, observer in observers:
            view.RemoveObserver(observer)
        shown = (view for view in proxies_in(manager, "views") if view.FindRepresentation(source, 0))
        if active.GetCurrentProxy() is chart and (view := next(shown, None)):
            active.SetCurrentProxy(view, active.CLEAR_AND_SELECT)

    charts = [view for view in proxies_in(manager, "views") if view.IsA("vtkSMContextViewProxy")]
    observers = [(chart, chart.AddObserver("EndEvent", give_back)) for chart in charts]


def _choose_curves(chart: Any) -> None:
    series = chart.GetProperty("SeriesVisibility")
    names = map(series.GetElement, range(0, series.GetNumberOfElements(), 2))
    assign(chart, SeriesVisibility=[text for name in names for text in (name, str(int(name in _FIRST_CURVES)))])


def _show_history(chart: Any, source: Any) -> None:
    """A source that has failed has no columns yet, but may be put right."""
    def await_columns(series: Any, _: str) -> None:
        if series.GetNumberOfElements() > 0:
            series.RemoveObserver(observer)
            _choose_curves(series.GetParent())

    if is_by_hand():
        _leave_chart(source)
    assign(chart, AttributeType=int(vtkDataObject.ROW), XArrayName="Time", UseIndexForXAxis=0)
    _choose_curves(chart)
    if chart.GetProperty("SeriesVisibility").GetNumberOfElements() == 0:
        observer = chart.GetProperty("SeriesVisibility").AddObserver("ModifiedEvent", await_columns)


def _show_grid(representation: Any, source: Any) -> None:
    assign(representation, Representation="Surface", Ambient=0.2)
    representation.GetProperty("ColorArrayName").ResetToDomainDefaults()  # an outline has none
    if source.GetDataInformation(0).GetNumberOfCells() == 0:
        array = next(array for name, array in _FIRST_ARRAYS.items() if source.GetProperty(name))
        vtkSMPropertyHelper(representation, "ColorArrayName").SetInputArrayToProcess(vtkDataObject.CELL, array)


def show(representation: Any) -> None:
    source = input_of(representation)
    if not is_ours(source) or is_restoring(source.GetSessionProxyManager()):
        return
    port = vtkSMPropertyHelper(representation, "Input").GetOutputPort()
    if representation.GetProperty("SeriesVisibility") and source.GetOutputPortName(port) == "History":
        _show_history(representation, source)
    elif representation.GetProperty("Ambient") and not source.GetDataInformation(0).DataSetTypeIsA("vtkPolyData"):
        _show_grid(representation, source)
