"""What the package raises, and warns with."""
from typing import TYPE_CHECKING, Optional

if TYPE_CHECKING:
    from .results import Run


class Error(RuntimeError):
    """Any failure. From a ParaView source or filter, the text is its LastError."""

    #: The frames that a failed simulation had finished, if any.
    run: Optional["Run"] = None


class InputError(Error, ValueError):
    """An option, an array or a file's content was refused."""


class OptionError(InputError, TypeError):
    """There is no such option, or it takes another kind of value."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class ConvergenceError(Error):
    """A solver did not converge."""


class OutOfMemory(Error, MemoryError):
    """The case does not fit in memory."""


class Cancelled(Error):
    """The monitor asked for a stop."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a simulation."""

    #: The frames that it had finished, if any.
    run: Optional["Run"] = None


class CaseWarning(UserWarning):
    """The case runs, but may not be what was meant."""
