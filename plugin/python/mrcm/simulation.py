"""Running a flood."""
import inspect
import textwrap
from typing import Mapping, Optional

from numpy.typing import ArrayLike

from . import core
from .case import Case
from .errors import Error, Interrupted
from .progress import Progress, finish_stopping, perform
from .results import FileName, Run
from .settings import Value, options as table


class _Flood:
    """mrcm_run. One thread makes and advances it, while another may take what it has finished."""

    def __init__(self, case: Case):
        self.case = case
        self.handle: Optional[core.Handle] = None
        self.account = ""

    def advance(self, monitor: core.Monitor) -> None:
        rock, saturation, settings = self.case.prepare(monitor)
        self.account = rock.account + core.create_text("curves_account", settings)
        self.handle = handle = core.create("run", "run_create", rock, saturation, settings)
        del rock, saturation  # the run has its own
        while not core.holds("run_has_ended", handle):
            core.call("run_advance", handle, monitor)

    def finished(self) -> Optional[Run]:
        try:
            return Run(core.create("results", "run_results", self.handle), self.account) if self.handle else None
        except Error:  # there is no frame yet
            return None


def simulate(file: Optional[FileName] = None, *, permeability: Optional[ArrayLike] = None,
             porosity: Optional[ArrayLike] = None, saturation: Optional[ArrayLike] = None,
             active: Optional[ArrayLike] = None, arrays: Optional[Mapping[str, ArrayLike]] = None,
             spacing: Optional[ArrayLike] = None, origin: Optional[ArrayLike] = None, progress: Progress = None,
             **options: Optional[Value]) -> Run:
    """Simulates water displacing oil, in rock that is generated, read from a file, or given as arrays.

    >>> simulate(Rock='Channels', Cells=[120, 60, 1], EndTime=0.3)
    >>> simulate(permeability=k, porosity=phi, spacing=(10, 10, 2), Wells='...')
    >>> simulate('EGG.DATA', Tolerance=0.005)

    The GIL is released, so the threads of a pool run side by side; give each `Threads=1`.

    Parameters
    ----------
    file
        An Eclipse deck or grid, or a rock file. A deck brings its fluids, wells and times; `ExtraWells`, `StopTime`
        and the options for time and for the solvers change its run.
    permeability, porosity, saturation, active
        Cell arrays, indexed [k, j, i], which replace the file's if there is one. Permeability may have a last axis
        for Kx, Ky and Kz. The saturation is that of water at the start. A cell takes no part where `active` is
        false, or where any array is masked.
    arrays
        Further cell arrays by name: rock types, regions and end points, such as `{'RockType': ..., 'SWL': ...}`.
    spacing, origin
        For rock from arrays: a cell's size (1 by default), and the grid's lowest corner, along x, y and z.
    progress
        Whether a long run shows a bar. By default it does on a terminal and in a notebook. Or a function that is
        given the finished fraction and a text, ten times a second; it stops the run by raising an exception.
    **options
        Any of those below; None leaves one at its default. `mrcm.options` has them too.

    Raises
    ------
    Error
        The case was refused, or the run failed. The exception's `run` has the finished frames, if any.
    Interrupted
        On Ctrl-C. This is a KeyboardInterrupt, with the same `run`.

    Other Parameters
    ----------------
    """
    keywords = dict(permeability=permeability, porosity=porosity, saturation=saturation, active=active, spacing=spacing,
                    origin=origin)
    given = {name: value for name, value in options.items() if value is not None or name not in table}
    flood = _Flood(Case(file, keywords, arrays or {}, given))
    try:
        if "ResultFileName" in given:
            finish_stopping()
        perform(flood.advance, progress)
    except Error as error:
        error.run = flood.finished()
        raise
    except KeyboardInterrupt:
        run = flood.finished()
        stop = Interrupted(f"{len(run)} finished frame(s) are in this exception's `run`, which at a prompt is "
                           "sys.last_value.run" if run else "no frame was finished")
        stop.run = run
        raise stop from None
    run = flood.finished()
    assert run is not None
    return run


def _describe_options() -> None:
    """For help(), and for completion in a notebook."""
    entries = (textwrap.indent(str(option), "    ") for option in table.values())
    simulate.__doc__ = (simulate.__doc__ or "").rstrip(" ") + "\n".join(entries)
    signature = inspect.signature(simulate)
    *keywords, _ = signature.parameters.values()
    keywords = [keyword.replace(annotation=keyword.empty) for keyword in keywords]
    keywords += [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=option.first_value)
                 for name, option in table.items()]
    setattr(simulate, "__signature__", signature.replace(parameters=keywords))


_describe_options()
