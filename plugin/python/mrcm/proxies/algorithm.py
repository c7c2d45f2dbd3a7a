"""What all the algorithms share: options by name, progress, and failures that end in LastError."""
import os
import time
import weakref
from typing import Any, Callable, Optional

from paraview.modules.vtkRemotingCore import vtkProcessModule
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkLogger, vtkObject, vtkOutputWindow
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkDataObjectTypes
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import core
from ..datasets import extent_of
from ..errors import Cancelled, Error, OutOfMemory
from ..rock import Grid
from ..settings import Settings, Value
from .inputs import ArrayChoices, Input, form_of


def failure_of(step: Callable[[], object]) -> Optional[Error]:
    """It has no traceback, which would keep the step's arrays alive."""
    try:
        step()
    except Error as failure:
        return failure.with_traceback(None)
    except MemoryError:
        return OutOfMemory("out of memory while making ParaView's arrays")
    return None


def describe_grid(grid: Grid, output: Any) -> None:
    output.Set(Pipeline.WHOLE_EXTENT(), extent_of(grid), 6)
    output.Set(vtkDataObject.SPACING(), grid.spacing.tolist(), 3)
    output.Set(vtkDataObject.ORIGIN(), grid.origin.tolist(), 3)


class TerminalProgress:
    """A line on standard error, once the work has lasted a second. ParaView has replaced sys.stderr."""

    def __init__(self) -> None:
        self.next, self.is_shown = time.monotonic() + 1, False

    def show(self, fraction: float, text: str) -> None:
        if time.monotonic() > self.next and os.isatty(2):
            os.write(2, f"\rMRCM {fraction:4.0%} {text:.68}\033[K".encode())
            self.next, self.is_shown = time.monotonic() + 0.2, True

    def erase(self) -> None:
        if self.is_shown:
            os.write(2, b"\r\033[K")
        self.is_shown = False


class Algorithm(VTKPythonAlgorithmBase):
    """Methods in capitals are called by VTK or by the XML. A subclass has `forget`, `describe` and `produce`."""

    inputs = 0
    ports = ["vtkDataSet"]  # which stands for the type that `output_type` gives
    is_mrcm = True

    def __init__(self) -> None:
        super().__init__(nInputPorts=self.inputs, inputType="vtkDataObject", nOutputPorts=len(self.ports))
        self.values: dict[str, Value] = {}
        self.choices: dict[str, int] = {}  # the properties that are not options
        self.arrays: ArrayChoices = {}
        self._failure: Optional[Error] = None
        self._is_described = self._is_unfinished = self._is_watching = False
        self._attempt_time = 0
        self._logged = self._stamps_at_failure = ""
        self._warned: set[str] = set()
        self._terminal = TerminalProgress()
        self.forget()

    def forget(self) -> None:
        """Drops all that depends on the properties and the input."""

    def describe(self, outputs: Any) -> None:
        """Gives the times and the extent."""

    def produce(self, outputs: Any, port: int) -> None:
        """Fills the outputs, of which `port` was asked for."""

    def request_input(self, port: Any) -> None:
        port.Set(Pipeline.UPDATE_PIECE_NUMBER(), 0)
        port.Set(Pipeline.UPDATE_NUMBER_OF_PIECES(), 1)
        if port.Has(Pipeline.WHOLE_EXTENT()):
            port.Set(Pipeline.UPDATE_EXTENT(), port.Get(Pipeline.WHOLE_EXTENT()), 6)

    def output_type(self) -> str:
        """A filter's output has the input's shape."""
        data = self.GetInputDataObject(0, 0) if self.inputs else None
        return form_of(data) or "vtkImageData"

    def store(self, values: dict[str, Any], name: str, value: Any) -> None:
        if name not in values or values[name] != value:
            values[name] = value
            self.Modified()

    def SetOption(self, name: str, *numbers: float) -> None:
        self.store(self.values, name, numbers)

    def SetTextOption(self, name: str, text: Optional[str]) -> None:
        self.store(self.values, name, text or "")

    def SetInputArray(self, role: str, _index: int, _port: int, _link: int, place: int, name: Optional[str]) -> None:
        self.store(self.arrays, role, (name or "", place))

    def SetAbortExecute(self, abort: int) -> None:
        """Once the work is done, the flag would only stop the next update."""
        if self.GetProgress() < 1:
            super().SetAbortExecute(abort)

    def GetLastError(self) -> str:
        return str(self._failure or "")

    @property
    def file_name(self) -> str:
        return str(self.values.get("FileName", ""))

    def settings(self) -> Settings:
        return Settings().update(self.values)

    def input(self) -> Input:
        return Input(self, self.arrays)

    def monitor(self, warns_once: bool = False) -> core.Monitor:
        return core.Monitor(self._report, self.warn_once if warns_once else self.warn)

    def _report(self, fraction: float, text: str) -> bool:
        self._terminal.show(fraction, text)
        self.SetProgressText(text)
        self.UpdateProgress(fraction)
        return not self.GetAbortExecute()

    def _log(self, text: str, is_error: bool) -> None:
        """As VTK's macros do: the plain window would only repeat the logger."""
        self._terminal.erase()
        window, level = vtkOutputWindow.GetInstance(), "ERROR" if is_error else "WARNING"
        text = f"MRCM{type(self).__name__}: {text}"
        vtkLogger.Log(getattr(vtkLogger, f"VERBOSITY_{level}"), "MRCM.py", 0, text)
        if window.GetClassName() != "vtkOutputWindow":
            (window.DisplayErrorText if is_error else window.DisplayWarningText)(f"{level.title()}: {text}\n\n")

    def warn(self, text: str) -> None:
        self._log(text, is_error=False)

    def warn_once(self, text: str) -> None:
        if text not in self._warned:
            self._warned.add(text)
            self.warn(text)

    def FillOutputPortInformation(self, port: int, information: Any) -> int:
        information.Set(vtkDataObject.DATA_TYPE_NAME(), self.ports[port])
        return 1

    def ProcessRequest(self, request: Any, inputs: Any, outputs: Any) -> int:
        """A failure still returns 1: filters downstream then see an empty input, rather than keep an old result."""
        port = max(request.Get(Pipeline.FROM_OUTPUT_PORT()), 0)
        # A writer may ask for several pieces, and so do the ranks of a server. The first gets all the cells.
        has_piece = outputs.GetInformationObject(port).Get(Pipeline.UPDATE_PIECE_NUMBER()) == 0
        if request.Has(Pipeline.REQUEST_DATA_OBJECT()) and self.ports[0] == "vtkDataSet":
            self._update_type(outputs.GetInformationObject(0))
        elif request.Has(Pipeline.REQUEST_INFORMATION()):
            self._update_description(outputs)
        elif request.Has(Pipeline.REQUEST_UPDATE_EXTENT()) and self.inputs and has_piece:
            self.request_input(inputs[0].GetInformationObject(0))
        elif request.Has(Pipeline.REQUEST_DATA()) and has_piece:
            self._update_outputs(outputs, port)
        return 1

    def _update_type(self, output: Any) -> None:
        kind, data = self.output_type(), vtkDataObject.GetData(output)
        if data is None or data.GetClassName() != kind:
            output.Set(vtkDataObject.DATA_OBJECT(), vtkDataObjectTypes.NewDataObject(kind))

    def _attempt(self, step: Callable[[], None]) -> None:
        self._failure, self._terminal = None, TerminalProgress()
        self._failure = failure_of(step)
        self._terminal.erase()
        self.SetProgressText(None)
        self._stamps_at_failure = self._file_stamps() if self._failure else ""
        self._is_unfinished |= isinstance(self._failure, Cancelled)
        super().SetAbortExecute(0)  # VTK would leave it set for every later update
        self._attempt_time = vtkObject().GetMTime()

    def _has_changed(self) -> bool:
        upstream = self.GetInputExecutive().GetPipelineMTime() if self.inputs else 0
        return bool(max(self.GetMTime(), upstream) > self._attempt_time)

    def _update_description(self, outputs: Any) -> None:
        """Logs nothing: ParaView asks for a description before the user has filled in the panel."""
        self._watch_updates()
        standing = self._failure
        if self._has_changed():
            self.forget()
            standing, self._logged, self._warned = None, "", set()
        self._attempt(lambda: self._describe_on_one_rank(outputs))
        self._is_described = not self._failure
        self._failure = self._failure or standing

        output = outputs.GetInformationObject(0)
        output.Set(Pipeline.UNRESTRICTED_UPDATE_EXTENT(), 1)
        if not hasattr(vtkDataObject.GetData(output), "GetExtent"):
            output.Remove(Pipeline.WHOLE_EXTENT())
        elif not self._is_described:
            output.Set(Pipeline.WHOLE_EXTENT(), (0, -1, 0, -1, 0, -1), 6)

    def _describe_on_one_rank(self, outputs: Any) -> None:
        if vtkProcessModule.GetProcessModule().GetNumberOfLocalPartitions() > 1:
            raise Error("the Python plugin runs on one rank; several need the compiled plugin")
        self.describe(outputs)

    def _update_outputs(self, outputs: Any, port: int) -> None:
        if self._is_described:
            self._attempt(lambda: self.produce(outputs, port))
        if self._failure and self._logged != self.GetLastError():
            self._log(self.GetLastError(), is_error=not isinstance(self._failure, Cancelled))
        self._logged = self.GetLastError()

    def _watch_updates(self) -> None:
        """Python has no say in whether VTK takes an algorithm as up to date. But ParaView announces every update."""
        session = vtkProcessModule.GetProcessModule().GetActiveSession()
        if self._is_watching or session is None:
            return
        self._is_watching, handler, algorithm = True, session.GetProgressHandler(), weakref.ref(self)

        def notify(caller: Any, _: str) -> None:
            if alive := algorithm():
                alive.before_update()
            else:
                caller.RemoveObserver(observer)

        observer = handler.AddObserver("StartEvent", notify)

    def before_update(self) -> None:
        """Tries again, with no change of any property, after a cancelled run or once a refused file has been edited."""
        if self._is_unfinished and not self._has_changed():
            self.Modified()
            self._attempt_time = self.GetMTime()  # which keeps the finished frames
        elif self._stamps_at_failure and self._stamps_at_failure != self._file_stamps():
            self._stamps_at_failure = ""
            self.Modified()
        self._is_unfinished = False

    def _file_stamps(self) -> str:
        paths = [str(self.values.get(name, "")) for name in ("FileName", "PorosityFileName", "TableFileName")]
        return str([os.path.exists(path) and (os.path.getsize(path), os.path.getmtime(path)) for path in paths])
