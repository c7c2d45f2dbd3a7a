"""ParaView's client, as the Python plugin sees it: its proxies, and who is making them."""
import functools
import sys
from pathlib import Path
from typing import Any, Callable

from paraview.modules.vtkRemotingCore import vtkProcessModule
from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper, vtkSMProxyIterator, vtkSMProxyManager
from vtkmodules.vtkCommonDataModel import vtkDataObject


def assign(proxy: Any, **values: Any) -> None:
    for name, value in values.items():
        elements, helper = value if isinstance(value, list) else [value], vtkSMPropertyHelper(proxy, name)
        helper.SetNumberOfElements(len(elements))
        for index, element in enumerate(elements):
            helper.Set(index, element)
    proxy.UpdateVTKObjects()


def proxies_in(manager: Any, group: str) -> list[Any]:
    iterator, proxies = vtkSMProxyIterator(), []
    iterator.SetSessionProxyManager(manager)
    iterator.SetModeToOneGroup()
    iterator.Begin(group)
    while not iterator.IsAtEnd():
        proxies.append(iterator.GetProxy())
        iterator.Next()
    return proxies


def input_of(proxy: Any) -> Any:
    inputs = proxy.GetProperty("Input")
    return inputs.GetProxy(0) if inputs and inputs.GetNumberOfProxies() else None


def field_array(source: Any, name: str) -> Any:
    """What the client knows of it, or None."""
    return source.GetDataInformation(0).GetArrayInformation(name, vtkDataObject.FIELD)


def is_ours(source: Any) -> bool:
    return source is not None and source.GetXMLName().startswith("MRCM")


def is_by_hand() -> bool:
    """In the GUI, and with no script among the callers."""
    frame: Any = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    return frame is None and Path(vtkProcessModule.GetProcessModule().GetProgramPath()).name.startswith("paraview")


def is_restoring(manager: Any) -> bool:
    """A state, or what was undone, which has the user's own choices."""
    undo = vtkSMProxyManager.GetProxyManager().GetUndoStackBuilder()
    return bool(manager.GetInLoadXMLState() or (undo and undo.GetIgnoreAllChanges()))


@functools.lru_cache(maxsize=None)
def watch(group: str, action: Callable[[Any], None]) -> None:
    """Calls `action` once for each proxy that joins the group. A server has none to watch."""
    mark = f"mrcm_{action.__name__}"

    def look(proxies: Any, _: str) -> None:  # Python is not told which proxy it was
        manager = proxies.GetActiveSessionProxyManager()
        for proxy in proxies_in(manager, group) if manager else ():
            if not hasattr(proxy, mark):
                setattr(proxy, mark, True)
                action(proxy)

    if vtkSMProxyManager.IsInitialized():
        vtkSMProxyManager.GetProxyManager().AddObserver("RegisterEvent", look)
