"""Makes what Save Data writes fit to be opened again."""
import json
from typing import Any, Iterable, Optional

from paraview.modules.vtkRemotingCore import vtkProcessModule
from paraview.modules.vtkRemotingServerManager import vtkSMProxyManager, vtkSMSettings
from vtkmodules.vtkCommonCore import vtkCollection

_XML_WRITERS = ("ImageData PImageData RectilinearGrid PRectilinearGrid StructuredGrid PStructuredGrid UnstructuredGrid "
                "PUnstructuredGrid PolyData PPolyData Table PTable MultiBlockData PVD").split()


def prefer_binary_xml() -> None:
    """With a recent libexpat, ParaView 5 cannot read its own default, appended data. A user's saved default wins."""
    if vtkSMProxyManager.GetVersionMajor() < 6:
        writers = {f"XML{name}Writer": {"DataMode": 1} for name in _XML_WRITERS}
        vtkSMSettings.GetInstance().AddCollectionFromString(json.dumps({"writers": writers}), 1.0)


def _escapes_of(writer: Any) -> dict[int, str]:
    inner = writer.GetWriter() if writer.IsA("vtkFileSeriesWriter") else None
    kind = (writer if inner is None else inner).GetClassName()
    if "CSVWriter" in kind:
        return str.maketrans({'"': '""'})
    return str.maketrans({'"': "&quot;", "&": "&amp;", "<": "&lt;"}) if "XML" in kind else {}


def _escape_while_writing(writer: Any, event: str) -> None:
    """A writer may announce its start twice."""
    for column, name in writer.mrcm_renamed:
        column.SetName(name)
    table = writer.GetInputDataObject(0, 0) if event == "StartEvent" else None
    columns = map(table.GetColumn, range(table.GetNumberOfColumns())) if table and table.IsA("vtkTable") else ()
    writer.mrcm_renamed = [(column, column.GetName()) for column in columns if column.GetName()]
    for column, name in writer.mrcm_renamed:
        column.SetName(name.translate(_escapes_of(writer)))


def protect_names(names: Iterable[str]) -> Optional[str]:
    """Has the writers escape those of a table's columns that need it. A server cannot, and returns the first."""
    risky = next((name for name in names if set(name) & set('"&<')), None)
    session = vtkProcessModule.GetProcessModule().GetSession()
    if not risky or not session.IsA("vtkSMSession"):
        return risky
    proxies = vtkCollection()
    session.GetAllRemoteObjects(proxies)
    for proxy in proxies:
        writer = proxy.GetClientSideObject() if proxy.IsA("vtkSMWriterProxy") and proxy.GetObjectsCreated() else None
        if writer is not None and _escapes_of(writer) and not hasattr(writer, "mrcm_renamed"):
            writer.mrcm_renamed = []
            for event in "StartEvent", "EndEvent":
                writer.AddObserver(event, _escape_while_writing)
    return None
