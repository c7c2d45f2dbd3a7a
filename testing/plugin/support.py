"""Helpers for the tests, besides those that examples/common.py has for reading results."""
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path
from unittest import mock

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData

from common import EXAMPLES, pv

ROOT = EXAMPLES.parent
BUILD = Path(os.environ.get("MRCM_BUILD_DIR", ROOT / "build")).resolve()
PLUGIN = Path((BUILD / "plugin-path").read_text().strip())
WITH_MPI = not re.search(r"^MRCM_WITH_MPI:BOOL=(OFF|FALSE|NO|0)$", (BUILD / "CMakeCache.txt").read_text(), re.I | re.M)
IS_PARAVIEW_6 = pv.servermanager.vtkSMProxyManager.GetVersionMajor() >= 6
CLOSED = {"XMinCondition": "NoFlow", "XMaxCondition": "NoFlow"}


def last_error(source):
    source.UpdatePropertyInformation()
    return source.GetPropertyValue("LastError")


def fetch(source, time=0.0, port=0):
    """The output at `time`, whether or not the update succeeds."""
    source.UpdatePipeline(time)
    return pv.servermanager.Fetch(source, idx=port)


def values(image, name):
    return np.array(vtk_to_numpy(image.GetCellData().GetArray(name)))


def count_runs(source):
    """A list that grows by one for each execution in which the core reports progress."""
    runs, reported = [], []

    def on_progress(algorithm, _):
        if algorithm.GetProgressText() and not reported:
            reported.append(True)
            runs.append(algorithm.GetProgressText())

    source.UpdatePipelineInformation()
    source.GetClientSideObject().AddObserver("StartEvent", lambda *_: reported.clear())
    source.GetClientSideObject().AddObserver("ProgressEvent", on_progress)
    return runs


def make_image(extent, spacing=(1, 1, 1), origin=(0, 0, 0), points=None, **cells):
    """`cells` and `points` map names to NumPy arrays, x fastest."""
    image = vtkImageData()
    image.SetExtent(*extent)
    image.SetSpacing(*spacing)
    image.SetOrigin(*origin)
    for attributes, arrays in (image.GetCellData(), cells), (image.GetPointData(), points or {}):
        for name, values in arrays.items():
            array = numpy_to_vtk(np.asarray(values), deep=True)
            array.SetName(name)
            attributes.AddArray(array)
    return image


def produce(data):
    """A pipeline source for a VTK object."""
    source = pv.TrivialProducer()
    source.GetClientSideObject().SetOutput(data)
    return source


def run_example(name, *arguments):
    """Runs examples/NAME.py in this process, and returns its variables."""
    script = str(EXAMPLES / f"{name}.py")
    with mock.patch.object(sys, "argv", [script, *map(str, arguments)]):
        return runpy.run_path(script, run_name="__main__")


def plain_environment(**variables):
    """Without what MPI has set for this process, which would confuse a child."""
    return {**{name: value for name, value in os.environ.items() if not name.startswith(("OMPI_", "PMIX_"))},
            **variables}


def run(*command, folder=None, errors=0, warnings=0, **variables):
    """Runs a program, and returns what it printed. It must succeed, and log just that many errors and warnings."""
    result = subprocess.run(list(map(str, command)), cwd=folder, env=plain_environment(**variables), timeout=400,
                            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    complaints = [result.stdout.count(mark) for mark in ("ERR|", "WARN|", "Traceback")]
    assert result.returncode == 0 and complaints == [errors, warnings, 0], result.stdout
    return result.stdout
