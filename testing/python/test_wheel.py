"""What pip installs. `testing/python/wheel` builds it, and runs these with all the other tests."""
import importlib.metadata
import re
import subprocess
from pathlib import Path

import pytest

import mrcm
from floods import python

LIBRARY = Path(mrcm.__file__).with_name("libmrcm.so.1")
pytestmark = pytest.mark.skipif(LIBRARY.is_symlink(), reason="the package is the build's, and not pip's")

NEIGHBOURS = """
import h5py, numpy, pyvista, scipy.linalg
with h5py.File("rock.h5", "w") as file:
    file.create_dataset("permeability", data=numpy.ones((4, 5, 6)), compression="gzip")
assert scipy.linalg.solve(2 * numpy.eye(300), numpy.ones(300)).sum() == 150
"""
FLOOD = """
import mrcm
mrcm.simulate(Cells=[12, 12, 12], ReportSteps=2, StepsPerReport=1, ResultFileName="flood.h5").save("flood.vtkhdf")
"""
TOGETHER = """
assert mrcm.simulate("rock.h5", ReportSteps=1).shape == (4, 5, 6)
assert pyvista.read("flood.vtkhdf").n_cells == 12 ** 3
with h5py.File("flood.h5") as file:
    assert numpy.array_equal(file["frames/Saturation"][2], mrcm.open("flood.h5")[2]["Saturation"])
"""


def test_it_needs_only_the_c_library_of_the_system():
    linked = re.findall(r"(\S+) => (\S+)", subprocess.check_output(["ldd", LIBRARY], text=True))
    assert {name for name, path in linked if Path(path).parent != LIBRARY.parent} == {"libc.so.6", "libm.so.6"}
    assert importlib.metadata.requires("mrcm") == ["numpy>=1.21"]


def test_it_has_the_licences_that_it_lists_and_no_supernodal_cholmod():
    licences = {file.name: file for file in importlib.metadata.files("mrcm") if file.parent.name == "licenses"}
    listed = re.findall(r"\S+\.txt|L?GPL-[\d.]+", licences.pop("BUNDLED.txt").read_text())
    assert set(listed) == set(licences) and "LGPL-2.1" in listed
    assert b"cholmod_rowfac.c" in LIBRARY.read_bytes() and b"cholmod_super_numeric.c" not in LIBRARY.read_bytes()


@pytest.mark.parametrize("script", [NEIGHBOURS + FLOOD, FLOOD + NEIGHBOURS], ids=["before", "after"])
def test_other_libraries_may_be_imported(script):
    assert python("-c", script + TOGETHER) == ("", "")


def test_the_command_is_installed():
    command = next(file for file in importlib.metadata.files("mrcm") if file.match("bin/mrcm"))
    assert python(command.locate(), "--version")[0] == f"mrcm {importlib.metadata.version('mrcm')}\n"
