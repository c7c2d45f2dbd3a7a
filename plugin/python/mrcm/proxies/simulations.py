"""Algorithms whose outputs are the frames and the history of a run."""
import contextlib
import ctypes
from typing import Any, Optional

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import core
from ..core import Array
from ..datasets import Piece
from ..errors import Cancelled, Error
from ..results import Run
from ..rock import ARRAY_NAMES, Rock
from ..settings import Settings
from . import carried, saving
from .algorithm import Algorithm, describe_grid, failure_of
from .inputs import IMAGE, MESH
from .readers import table_of
from .rocks import rock_of

FIELDS, HISTORY = 0, 1


class ResultSource(Algorithm):
    """The first update runs the whole simulation. Later ones only fetch a frame."""

    ports = ["vtkDataSet", "vtkTable"]

    def forget(self) -> None:
        self.forget_run()

    def forget_run(self) -> None:
        self.results: Optional[Run] = None
        self._run_failure: Optional[Error] = None
        self._constants: Optional[Piece] = None

    def GetRunStatus(self) -> str:
        return "Failed: see Output Messages" if self.GetLastError() else "Finished" if self.results else "Not started"

    def Stop(self) -> None:
        """No run goes on between two calls."""

    def RunAgain(self) -> None:
        self.Modified()

    def run(self) -> None:
        """Leaves `results`, even if it raises."""

    def empty_piece(self, results: Run) -> Piece:
        return Piece.of(results._rock)

    def describe_times(self, times: Array, outputs: Any) -> None:
        self._times = times
        outputs.GetInformationObject(FIELDS).Set(Pipeline.TIME_STEPS(), times.tolist(), len(times))
        outputs.GetInformationObject(FIELDS).Set(Pipeline.TIME_RANGE(), times[[0, -1]].tolist(), 2)
        for key in Pipeline.TIME_STEPS(), Pipeline.TIME_RANGE(), Pipeline.WHOLE_EXTENT():
            outputs.GetInformationObject(HISTORY).Remove(key)  # a filter's ports start with its input's

    def simulate(self, rock: Rock, saturation: Optional[Array], settings: Settings) -> None:
        address = ctypes.c_void_p()
        try:
            core.call("simulate", rock, saturation, settings, self.monitor(), ctypes.byref(address))
        finally:
            self.results = Run(core.Handle(address.value, "results_destroy")) if address else None

    def _nearest_frame(self, time: float) -> int:
        after = int(np.searchsorted(self._times[:-1], time))
        return after - int(after > 0 and time - self._times[after - 1] < self._times[after] - time)

    def produce(self, outputs: Any, port: int) -> None:
        wanted = self._nearest_frame(outputs.GetInformationObject(port).Get(Pipeline.UPDATE_TIME_STEP()))
        # A cancelled run serves what it has, and starts again when asked for a frame that it lacks.
        if isinstance(self._run_failure, Cancelled) and port == FIELDS and wanted >= len(self.results or ()):
            self.forget_run()
        if not (self.results or self._run_failure):
            self._run_failure = failure_of(self.run)
        if self.results:
            vtkDataObject.GetData(outputs, HISTORY).ShallowCopy(table_of(self.results.history))
            self._fill(vtkDataObject.GetData(outputs, FIELDS), self.results, min(wanted, len(self.results) - 1))
            self._protect_column_names()
        if self._run_failure:
            raise self._run_failure

    def _make_constants(self, results: Run) -> Piece:
        piece, rock, settings = self.empty_piece(results), results._rock, results._settings
        piece.data.GetFieldData().RemoveArray("TimeValue")  # of the file that the input came from
        carried.add_rock(piece, rock)
        piece.add_indices(rock.grid)
        piece.add({name: values for name, values in rock.named_arrays().items() if name == "RockType"})
        piece.add(core.fields(core.part("results_constants", results._handle), results.shape))
        carried.attach_text(piece.data, carried.SETTINGS, settings.format(["Model", "Flow", "Transport", "Time"]))
        carried.attach_end_points(piece.data, settings)
        if settings["Rock"] == "File":
            carried.attach_file_origin(piece.data, rock.grid)
        return piece

    def _fill(self, output: Any, results: Run, index: int) -> None:
        self._constants = self._constants or self._make_constants(results)
        piece, frame, grid = self._constants.shared(), results[index], results._rock.grid
        arrays = {name: frame[name] for name in results._varying}
        piece.add({**arrays, "OilSaturation": 1 - arrays["Saturation"]})
        piece.colour_by("Saturation")
        carried.attach_stamp(piece.data, carried.Stamp(grid, grid.origin, frame.time))
        carried.attach_date(piece.data, results._settings.date_at(frame.time))
        output.ShallowCopy(piece.data)
        output.GetInformation().Set(vtkDataObject.DATA_TIME_STEP(), frame.time)

    def _protect_column_names(self) -> None:
        if name := saving.protect_names(self.results.history if self.results else ()):
            self.warn_once(f'column {name}: a server garbles a name with ", < or & in saved CSV and XML. '
                           "Rename the well")

    def before_update(self) -> None:
        super().before_update()
        self._protect_column_names()


class Simulation(ResultSource):
    def forget(self) -> None:
        super().forget()
        self._rock: Optional[Rock] = None
        self._account = ""

    def GetFileAccount(self) -> str:
        return self._account

    def describe(self, outputs: Any) -> None:
        settings = self.settings()
        self.describe_times(settings.report_times(), outputs)
        if not self._rock:
            self._rock = Rock.create("rock_from_options", settings, self.monitor())
            self._account = self._rock.account
            with contextlib.suppress(Error):  # the run reports a table that cannot be read
                self._account += core.create_text("curves_account", settings)
        describe_grid(self._rock.grid, outputs.GetInformationObject(FIELDS))

    def run(self) -> None:
        assert self._rock
        self.simulate(self._rock, None, self.settings())


class DeckReader(Simulation):
    def CanReadFile(self, path: str) -> int:
        return int(core.holds("deck_recognises", path))

    def output_type(self) -> str:
        return MESH

    def describe(self, outputs: Any) -> None:
        """The times are the deck's, so it is read before Apply."""
        if not self._rock:
            self._case = self.settings()
            self._rock = Rock.create("deck_read", self._case, self.monitor())
            self._account = self._rock.account
        self.describe_times(self._case.report_times(), outputs)

    def run(self) -> None:
        assert self._rock
        self.simulate(self._rock, None, self._case)


class SimulateRock(ResultSource):
    inputs = 1

    def SetCellArrays(self, takes: int) -> None:
        self.store(self.choices, "CellArrays", takes)

    def describe(self, outputs: Any) -> None:
        self.describe_times(self.settings().report_times(), outputs)

    def request_input(self, port: Any) -> None:
        """The flood has its own times, and starts from the input's first."""
        super().request_input(port)
        if times := port.Get(Pipeline.TIME_STEPS()) or port.Get(Pipeline.TIME_RANGE()):
            port.Set(Pipeline.UPDATE_TIME_STEP(), times[0])

    def run(self) -> None:
        given, settings = self.input(), self.settings()
        rock = rock_of(given, settings["Porosity"], self.monitor())
        for name in ARRAY_NAMES if self.choices.get("CellArrays") else ():
            rock.set_named_array(name, given.values(name))
        self.simulate(rock, given.values("Saturation"), settings)

    def empty_piece(self, results: Run) -> Piece:
        return self.input().piece()


class ResultReader(ResultSource):
    def CanReadFile(self, path: str) -> int:
        return int(core.holds("results_recognises", path))

    def output_type(self) -> str:
        return MESH if core.holds("results_have_corners", self.file_name) else IMAGE

    def describe(self, outputs: Any) -> None:
        self.forget_run()
        results = Run(core.create("results", "results_open", self.file_name, self.monitor()))
        if results._rock.has_corners != bool(vtkDataObject.GetData(outputs, FIELDS).IsA(MESH)):
            raise Error(f"'{self.file_name}' was replaced while it was being opened: open it again")
        self.results = results
        self.describe_times(results.times, outputs)
        describe_grid(results._rock.grid, outputs.GetInformationObject(FIELDS))
