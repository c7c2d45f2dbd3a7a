"""All tests share one pvpython. Each starts with an empty pipeline, and fails on any message it did not expect."""
import os
from pathlib import Path

import pytest
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow

from common import pv


class Log:
    """The errors and warnings that ParaView would show."""

    def __init__(self):
        self.window = vtkStringOutputWindow()
        self.taken = 0
        vtkOutputWindow.SetInstance(self.window)
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)

    def take(self):
        """The text since the last call, which then counts as expected."""
        text = self.window.GetOutput()
        text, self.taken = text[self.taken:], len(text)
        return text


def clear_pipeline():
    # ParaView keeps a time filter's former input in this list, and crashes over it when it next loads a state.
    pv.GetTimeKeeper().SuppressedTimeSources = []
    for view in pv.GetViews():
        pv.Delete(view)
    for _, source in sorted(pv.GetSources().items(), key=lambda item: -int(item[0][1])):
        pv.Delete(source)


@pytest.fixture(autouse=True)
def log():
    original = vtkOutputWindow.GetInstance()
    messages = Log()
    yield messages
    clear_pipeline()
    vtkOutputWindow.SetInstance(original)
    assert messages.take() == ""


@pytest.fixture(scope="session")
def data():
    """The folder of public data and references."""
    folder = os.environ.get("MRCM_DATA_DIR")
    if not folder or not Path(folder).is_dir():
        pytest.skip("MRCM_DATA_DIR does not name the folder of public data")
    return Path(folder)
