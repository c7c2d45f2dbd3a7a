"""Help for ParaView's scripts, with either plugin."""
from typing import Any, Optional

from .errors import Error


def _first_error(proxy: Any) -> str:
    """A failure upstream is the cause of any further down."""
    inputs = proxy.GetProperty("Input")
    for index in range(inputs.GetNumberOfProxies() if inputs else 0):
        if message := _first_error(inputs.GetProxy(index)):
            return message
    if not proxy.GetXMLName().startswith("MRCM"):
        return ""
    proxy.UpdatePropertyInformation()
    return str(proxy.GetProperty("LastError").GetElement(0) or "")


def update(source: Any, time: Optional[float] = None) -> Any:
    """Updates any source or filter at `time`, or at the scene's time, and returns it.

    Raises Error if it, or an MRCM source or filter upstream of it, has failed. ParaView by itself only logs that.
    """
    from paraview.simple import GetTimeKeeper

    source.UpdatePipelineInformation()
    source.UpdatePipeline(GetTimeKeeper().Time if time is None else time)
    if message := _first_error(source.SMProxy):
        raise Error(message)
    return source
