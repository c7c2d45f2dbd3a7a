"""Long calls of the library, with their progress and warnings, and Ctrl-C."""
import queue
import shutil
import sys
import threading
import time
import warnings
from typing import Callable, Optional, Union

from . import core
from .errors import CaseWarning

Progress = Union[bool, Callable[[float, str], object], None]

_QUIET_SECONDS = 1.0
_POLL_SECONDS = 0.1

_stopping: set[threading.Thread] = set()


class Bar:
    """A line on standard error, which appears once the work has lasted a second."""

    def __init__(self) -> None:
        self.start = time.monotonic()
        self.shown = 0

    def __call__(self, fraction: float, text: str) -> None:
        seconds = time.monotonic() - self.start
        if seconds < _QUIET_SECONDS:
            return
        left = f", {seconds * (1 - fraction) / fraction:.0f} s left" if fraction > 0.02 else ""
        line = f"{fraction:4.0%} [{'#' * round(20 * fraction):.<20}] {seconds:.0f} s{left}  {text}"
        self.draw(line[:shutil.get_terminal_size().columns - 1])

    def draw(self, line: str) -> None:
        if line or self.shown:
            print("\r" + line.ljust(self.shown), end="" if line else "\r", file=sys.stderr, flush=True)
        self.shown = len(line)


def _has_audience() -> bool:
    """The runs of a pool would draw over each other."""
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    return threading.current_thread() is threading.main_thread() and (on_terminal or "ipykernel" in sys.modules)


def finish_stopping(seconds: Optional[float] = None) -> bool:
    """Waits for abandoned work, which may still hold its result file. Returns whether it has all ended."""
    for thread in list(_stopping):
        thread.join(seconds)
        if not thread.is_alive():
            _stopping.discard(thread)
    return not _stopping


def perform(work: Callable[[core.Monitor], object], progress: Progress) -> None:
    """Has another thread do the work, since Python sees no signal while this one is in the library.

    Warnings, progress and the work's exception all come to this thread. If anything is raised here, the work is left
    to stop at its next report of progress.
    """
    messages: queue.SimpleQueue[Union[str, BaseException, None]] = queue.SimpleQueue()
    latest, goes_on = (0.0, ""), True

    def note(fraction: float, text: str) -> bool:
        nonlocal latest
        latest = fraction, text
        return goes_on

    def toil() -> None:
        try:
            work(core.Monitor(note, messages.put))
            messages.put(None)
        except BaseException as error:
            messages.put(error)

    bar = Bar()
    report = progress if callable(progress) else bar if progress or (progress is None and _has_audience()) else None
    worker = threading.Thread(target=toil, name="mrcm")
    try:
        worker.start()
        while True:
            try:
                message = messages.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                if report:
                    report(*latest)
                continue
            bar.draw("")
            if isinstance(message, BaseException):
                raise message
            if message is None:
                break
            warnings.warn(message, CaseWarning, stacklevel=3)
        if callable(progress):
            progress(1.0, latest[1])
    except BaseException:
        goes_on = False
        if worker.is_alive():
            _stopping.add(worker)
        bar.draw("")
        raise
