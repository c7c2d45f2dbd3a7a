"""Whole runs inside this process, by any build of the C library, and their answers in vanishing steps."""
import ctypes
import hashlib
import time
from ctypes import POINTER, byref, c_char_p, c_double, c_void_p
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from harness import BUILD, Settings, setting_text

Array = NDArray[np.float64]
Listener = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)


@dataclass(eq=False)
class Case:
    name: str
    settings: Settings
    is_deck: bool = False
    saturation: Optional[Array] = None
    steps: int = 50  # to a report, in the coarsest of the three runs that give the truth


@dataclass
class Flood:
    frames: Array  # the saturations, without the initial one
    estimates: Array  # ErrorEstimate at those frames
    steps: int
    seconds: float  # of CPU time, without making the rock
    warned: bool  # that Tolerance is not met


class Failure(ctypes.Structure):
    _fields_ = [("status", ctypes.c_int), ("message", ctypes.c_char * 1024)]


class Monitor(ctypes.Structure):
    _fields_ = [("context", c_void_p), ("progress", c_void_p), ("warning", Listener)]


class Library:
    """The package `mrcm` is tied to one build, and so cannot compare two releases."""

    def __init__(self, path: Path = BUILD / "libmrcm.so.1"):
        self.c = ctypes.CDLL(str(path))
        self.c.mrcm_fields_values.restype = self.c.mrcm_results_column.restype = POINTER(c_double)
        self.c.mrcm_results_frame_time.restype = c_double

    def call(self, name: str, *arguments: Any) -> None:
        failure = Failure()
        if self.c[f"mrcm_{name}"](*arguments, byref(failure)):
            raise RuntimeError(failure.message.decode())

    def create(self, name: str, *arguments: Any) -> c_void_p:
        made = c_void_p()
        self.call(name, *arguments, byref(made))
        return made

    def change(self, options: c_void_p, settings: Settings) -> c_void_p:
        for name, value in settings.items():
            self.call("options_set", options, name.encode(), setting_text(value).encode())
        return options

    @lru_cache(maxsize=1)
    def generate(self, case: Case) -> c_void_p:
        """Reading SPE10 takes longer than most floods. The few small rocks are never released."""
        return self.create("rock_from_options", self.change(self.create("options_create"), case.settings), None)

    def flood(self, case: Case, changes: Settings) -> Flood:
        options = self.change(self.create("options_create"), case.settings)
        rock = self.create("deck_read", options, None) if case.is_deck else self.generate(case)
        self.change(options, {"Threads": 1} | changes)
        warnings: list[bytes] = []
        monitor = Monitor(warning=Listener(lambda _, text: warnings.append(text)))
        saturation = None if case.saturation is None else case.saturation.ctypes.data_as(c_void_p)
        started = time.thread_time()
        results = self.create("simulate", rock, saturation, options, byref(monitor))
        seconds = time.thread_time() - started

        cells = (ctypes.c_int * 3)()
        self.c.mrcm_rock_get_grid(rock, cells, None, None)
        indices, rows = range(1, self.c.mrcm_results_frame_count(results)), self.c.mrcm_results_row_count(results)
        frames = [self.saturation(results, index, cells[0] * cells[1] * cells[2]) for index in indices]
        times = [self.c.mrcm_results_frame_time(results, index) for index in indices]
        estimates = np.interp(times, self.column(results, b"Time", rows), self.column(results, b"ErrorEstimate", rows))
        self.c.mrcm_results_destroy(results)
        self.c.mrcm_options_destroy(options)
        if case.is_deck:
            self.c.mrcm_rock_destroy(rock)
        return Flood(np.array(frames), estimates, rows - 1, seconds, any(b"is not met" in text for text in warnings))

    def saturation(self, results: c_void_p, index: int, cells: int) -> Array:
        values = self.c.mrcm_fields_values(self.create("results_frame", results, index), b"Saturation", None)
        return np.array(np.ctypeslib.as_array(values, (cells,)))

    def column(self, results: c_void_p, name: bytes, rows: int) -> Array:
        values = self.c.mrcm_results_column(results, name)
        return np.array(values[:rows]) if values else np.zeros(rows)


def errors(frames: Array, truth: Array) -> Array:
    """Of each frame, relative, in the 1-norm."""
    return np.asarray(abs(frames - truth).sum(axis=-1) / abs(truth).sum(axis=-1))


def truth(library: Library, case: Case) -> tuple[Array, float]:
    """The frames in vanishing steps, by Richardson's extrapolation, and how far they move with steps twice as long.
    They are kept in the build folder: delete `truths` there when the equations change."""
    folder = BUILD / "truths"
    path = folder / f"{hashlib.sha256(repr((case.settings, case.steps)).encode()).hexdigest()[:16]}.npy"
    if not path.exists():
        folder.mkdir(exist_ok=True)
        equal = {"FlowSolver": "Fine", "StepControl": "Fixed", "NewtonTolerance": 1e-8}
        np.save(path, [library.flood(case, equal | {"StepsPerReport": times * case.steps}).frames
                       for times in (1, 2, 4)])
    coarse, middle, fine = np.load(path)
    return 2 * fine - middle, float(errors(2 * middle - coarse, 2 * fine - middle).max())
