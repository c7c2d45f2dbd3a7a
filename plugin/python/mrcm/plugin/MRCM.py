"""MRCM's sources and filters, for any ParaView with Python: choose this file in Tools > Manage Plugins > Load New."""
import importlib.util
import sys
from pathlib import Path


def _import_package() -> None:
    """From where it lies. Its folder stays off the path, since the NumPy there may be for another Python."""
    start = Path(__file__).parent.with_name("__init__.py")
    specification = importlib.util.spec_from_file_location("mrcm", start)
    assert specification and specification.loader
    sys.modules["mrcm"] = package = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(package)


if "mrcm" not in sys.modules:
    _import_package()

from mrcm import __version__ as paraview_plugin_version  # noqa: E402, F401
from mrcm.proxies import load  # noqa: E402


class Proxies:
    """ParaView takes a plugin's XML from any attribute of this name."""
    _pvsm_proxy_xml = load()
