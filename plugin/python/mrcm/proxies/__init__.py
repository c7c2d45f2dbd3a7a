"""The Python plugin: the compiled plugin's proxies, from the same XML, on one rank.

Each class has the name that the XML gives to its twin in plugin/Algorithms, without `vtkMRCM`.
"""
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, parse, tostring

from . import client, display, saving, suggestions
from .filters import FlowDiagnostics, Velocity  # noqa: F401
from .readers import GridReader, RockReader  # noqa: F401
from .simulations import DeckReader, ResultReader, SimulateRock, Simulation  # noqa: F401
from .streamlines import Streamlines  # noqa: F401
from .wells import Wells  # noqa: F401

_WELLS = "MRCMWellsRepresentation"  # the one that needs no compiled code


def _needs_compiled_code(hint: Element) -> bool:
    return hint.tag == "InitializationHelper" or (hint.tag == "Representation" and hint.get("type") != _WELLS)


def _definitions() -> Element:
    """display.py and suggestions.py take the place of the hints that are left out."""
    root, shown = (parse(Path(__file__).with_name(name)).getroot() for name in ("proxies.xml", "representations.xml"))
    for proxy in root.findall("*/*"):
        proxy.tag = "SourceProxy"
        proxy.set("class", proxy.attrib["class"].replace("vtkMRCM", f"{__name__}."))
        proxy.set("si_class", "vtkSIPythonSourceProxy")
        for button in proxy.findall("Property[@name='Stop']"):
            button.set("panel_visibility", "never")
        for hints in proxy.findall("Hints"):
            hints[:] = [hint for hint in hints if not _needs_compiled_code(hint)]
            for hint in hints:
                hint.attrib.pop("icon", None)
    SubElement(root, "ProxyGroup", name="representations").extend(shown.findall(f"*/*[@name='{_WELLS}']"))
    return root


def load() -> str:
    """Prepares ParaView, and returns the XML."""
    client.watch("sources", suggestions.suggest)
    client.watch("sources", display.colour)
    client.watch("representations", display.show)
    saving.prefer_binary_xml()
    return tostring(_definitions(), encoding="unicode")
