"""First colours, surfaces and chart curves, which the compiled plugin sets through classes named in its XML."""
import functools
from pathlib import Path
from typing import Any, Iterator, Optional

from paraview.modules.vtkRemotingCore import vtkProcessModule
from paraview.modules.vtkRemotingServerManager import (vtkSMPropertyHelper, vtkSMProxyIterator, vtkSMProxyManager,
                                                       vtkSMSettings)
from paraview.modules.vtkRemotingViews import vtkSMTransferFunctionManager, vtkSMTransferFunctionProxy as Colours

_REGIONS = "SweepRegion", "DrainageRegion"
_OIL_TO_WATER = [0.0, 0.33, 0.21, 0.11, 0.2, 0.08, 0.33, 0.62, 0.55, 0.20, 0.68, 0.90, 1.0, 0.88, 0.98, 1.00]
_CLASS_COLOURS = [0.85, 0.85, 0.85, 0.85, 0.35, 0.10, 0.10, 0.30, 0.65, 0.55, 0.20, 0.60]


def _assign(proxy: Any, **values: Any) -> None:
    for name, value in values.items():
        elements, helper = value if isinstance(value, list) else [value], vtkSMPropertyHelper(proxy, name)
        helper.SetNumberOfElements(len(elements))
        for index, element in enumerate(elements):
            helper.Set(index, element)
    proxy.UpdateVTKObjects()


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
        _assign(_colours_of(array, diagnostics), Annotations=texts)


def _colour(source: Any) -> None:
    for array in "Saturation", "OilSaturation":
        if colours := _unused_colours(array, source):  # ParaView would fit the range to the uniform first frame
            Colours.RescaleTransferFunction(colours, 0.0, 1.0)
            _assign(colours, RGBPoints=_OIL_TO_WATER, ColorSpace="Lab", ScalarRangeInitialized=1,
                    AutomaticRescaleRangeMode=int(vtkSMTransferFunctionManager.NEVER))
            if array == "OilSaturation":
                Colours.InvertTransferFunction(colours)
    colours = _unused_colours("Permeability", source)
    if colours and not vtkSMPropertyHelper(colours, "UseLogScale").GetAsInt():
        Colours.RescaleTransferFunction(colours, 1.0, 10.0)  # a positive stand-in, which the first data replaces
        Colours.MapControlPointsToLogSpace(colours)
        _assign(colours, UseLogScale=1, VectorMode="Component", VectorComponent=0, ScalarRangeInitialized=0)
    if colours := _unused_colours("InterfaceClass", source):
        _assign(colours, IndexedLookup=1, IndexedColors=_CLASS_COLOURS,
                Annotations=["0", "Neither", "1", "Channel", "2", "Barrier", "3", "Both"])
    if source.GetProperty("SweepRegionLegend"):
        for colours in filter(None, (_unused_colours(array, source) for array in _REGIONS)):
            Colours.ApplyPreset(colours, "Brewer Qualitative Paired")
            _assign(colours, IndexedLookup=1)
        source.AddObserver("UpdateDataEvent", _name_regions)


def _leave_chart(source: Any) -> None:
    """In the GUI, a new chart takes the focus from the view of the fields. It has done so by its first render."""
    manager = source.GetSessionProxyManager()
    active = manager.GetSelectionModel("ActiveView")

    def give_back(chart: Any, _: str) -> None:
        for view, observer in observers:
            view.RemoveObserver(observer)
        shown = (view for view in _proxies(manager, "views") if view.FindRepresentation(source, 0))
        if active.GetCurrentProxy() is chart and (view := next(shown, None)):
            active.SetCurrentProxy(view, active.CLEAR_AND_SELECT)

    charts = [view for view in _proxies(manager, "views") if view.IsA("vtkSMContextViewProxy")]
    observers = [(chart, chart.AddObserver("EndEvent", give_back)) for chart in charts]


def _show(representation: Any, source: Any) -> None:
    if series := representation.GetProperty("SeriesVisibility"):
        if Path(vtkProcessModule.GetProcessModule().GetProgramPath()).name.startswith("paraview"):
            _leave_chart(source)
        names = map(series.GetElement, range(0, series.GetNumberOfElements(), 2))
        _assign(representation, SeriesVisibility=[text for name in names
                                                  for text in (name, str(int(name in ("WaterCut", "Recovery"))))])
    elif representation.GetProperty("Ambient") and not source.GetDataInformation(0).DataSetTypeIsA("vtkPolyData"):
        _assign(representation, Representation="Surface", Ambient=0.2)
        representation.GetProperty("ColorArrayName").ResetToDomainDefaults()  # an outline has none


def _is_ours(source: Any) -> bool:
    return source is not None and source.GetXMLName().startswith("MRCM")


def _proxies(manager: Any, group: str) -> list[Any]:
    iterator, proxies = vtkSMProxyIterator(), []
    iterator.SetSessionProxyManager(manager)
    iterator.SetModeToOneGroup()
    iterator.Begin(group)
    while not iterator.IsAtEnd():
        proxies.append(iterator.GetProxy())
        iterator.Next()
    return proxies


def _new_proxies(manager: Any, group: str) -> Iterator[Any]:
    for proxy in _proxies(manager, group):
        if not hasattr(proxy, "mrcm_has_seen"):
            proxy.mrcm_has_seen = True
            yield proxy


def _on_registration(proxies: Any, _: str) -> None:
    """Python is not told which proxy it was. A state that is being loaded has the user's own choices."""
    if (manager := proxies.GetActiveSessionProxyManager()) is None:
        return
    for source in filter(_is_ours, _new_proxies(manager, "sources")):
        _colour(source)
    for representation in _new_proxies(manager, "representations"):
        inputs = representation.GetProperty("Input")
        if inputs and inputs.GetNumberOfProxies() and _is_ours(inputs.GetProxy(0)) and not manager.GetInLoadXMLState():
            _show(representation, inputs.GetProxy(0))


@functools.lru_cache(maxsize=None)
def watch_proxies() -> None:
    """Once, however often the plugin is loaded. A server has none to watch."""
    if vtkSMProxyManager.IsInitialized():
        vtkSMProxyManager.GetProxyManager().AddObserver("RegisterEvent", _on_registration)
