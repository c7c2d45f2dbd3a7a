"""The command `mrcm`."""
import argparse
import os
import signal
import sys
import textwrap
import time
import warnings
from pathlib import Path
from typing import Any, NoReturn, Optional

from . import core
from .errors import CaseWarning, Error, FileError, InputError
from .progress import finish_stopping
from .results import SUFFIXES, Run, check_suffix
from .settings import find, options
from .simulation import simulate

FAILED, REFUSED, INTERRUPTED = 1, 2, 130

RUN_HELP = """examples:
  mrcm run EGG.DATA -o egg.vtkhdf -o egg.csv Tolerance=0.005
  mrcm run rock.npy FileCellSize=10,10,2 EndTime=0.5 -o flood.h5 --resume
  mrcm run Rock=Channels XMinCondition=NoFlow XMaxCondition=NoFlow Wells='I i=1 j=1 rate=1' Wells='P i=64 j=64 rate=-1'

`mrcm options` lists the options. The exit status is 0 after a whole run, 2 if the command or the case is refused, 1 if
the run fails on the way, and 130 if it is interrupted."""

# A line of the summary for each of these columns of the history.
SUMMARY = {"PVI": ("Pore volumes injected", ".4g"), "OilProduced": ("Oil produced", ".6g"),
           "WaterProduced": ("Water produced", ".6g"), "WaterInjected": ("Water injected", ".6g"),
           "Recovery": ("Recovery", ".2%"), "WaterCut": ("Water cut", ".2%"),
           "ErrorEstimate": ("Estimated error", ".2%")}


def parsers() -> tuple[argparse.ArgumentParser, argparse.ArgumentParser]:
    parser = argparse.ArgumentParser("mrcm", description="Water floods by the Multiscale Robin Coupled Method.")
    parser.add_argument("--version", action="version", version=f"mrcm {core.__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    run = commands.add_parser("run", help="simulate a deck, a rock file or generated rock", epilog=RUN_HELP,
                              formatter_class=argparse.RawDescriptionHelpFormatter,
                              usage="mrcm run [FILE] [NAME=VALUE ...] [-o OUTPUT] [--resume] [--quiet]",
                              description="Simulates a flood, saves it, and prints a summary.")
    run.add_argument("words", nargs="*", metavar="FILE, NAME=VALUE",
                     help="an Eclipse deck or grid, or a rock file; and options, as `mrcm options` lists them")
    run.add_argument("-o", "--output", action="append", default=[],
                     help=".vtkhdf or .pvd for the frames, .csv for the history, or .h5 for a result file that is "
                          "written as the run goes. May be repeated. By default FILE-flood.h5, in this folder")
    run.add_argument("--resume", action="store_true", help="go on from where the same command was stopped")
    run.add_argument("-q", "--quiet", action="store_true", help="print only warnings and errors")
    listing = commands.add_parser("options", help="describe the options")
    listing.add_argument("names", nargs="*", metavar="NAME", help="by default, all of them")
    commands.add_parser("plugin", help="print the path of the Python plugin, which any ParaView can load")
    return parser, run


def read_words(words: list[str]) -> tuple[Optional[str], dict[str, Any]]:
    """The file and the options. Numbers may be parted by commas, and a text that is given again gains a line."""
    files: list[str] = []
    given: dict[str, Any] = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals or (name not in options and (os.sep in name or os.path.exists(word))):
            files.append(word)
            continue
        option = find(name)
        if option.count > 1 or name == "ReportTimes":
            value = value.strip("[]()").replace(",", " ")
        if option.kind == "switch":
            value = {"true": "1", "on": "1", "false": "0", "off": "0"}.get(value.lower(), value)
        given[name] = f"{given[name]}\n{value}" if option.kind == "text" and name in given else value
    if len(files) > 1:
        raise InputError(f"expected one file, and options as NAME=VALUE, but found '{files[0]}' and '{files[1]}'")
    if not words:
        raise InputError("give a file, or options for generated rock; see mrcm run --help")
    return (files[0] if files else None), given


class Outputs:
    """Every run has a result file, to be resumed from. One that was not asked for goes once the rest is saved."""

    def __init__(self, names: list[str], file: Optional[str], result: Optional[str]):
        for name in names:
            folder = Path(check_suffix(name, (*SUFFIXES, ".h5"))).parent
            if not (folder.is_dir() and os.access(folder, os.W_OK)):
                raise FileError(f"cannot write '{name}': '{folder}' is not a folder that may be written to")
            if file and os.path.exists(name) and os.path.exists(file) and os.path.samefile(name, file):
                raise InputError(f"'{name}' is the input, and would be overwritten")
        self.exports = [name for name in names if not name.endswith(".h5")]
        results = [name for name in names if name.endswith(".h5")] + ([result] if result else [])
        if len(results) > 1:
            raise InputError(f"a run has one result file, and not both '{results[0]}' and '{results[1]}'")
        self.is_temporary = bool(self.exports) and not results
        self.result = (results[0] if results else f"{self.exports[0]}.unfinished.h5" if self.exports else
                       f"{Path(file).stem}-flood.h5" if file else "flood.h5")

    def save(self, run: Run, progress: Optional[bool]) -> list[str]:
        for name in self.exports:
            run.save(name, progress)
        if not self.is_temporary:
            return [self.result, *self.exports]
        for path in Path(self.result), Path(self.result).with_suffix(".xdmf"):
            path.unlink(missing_ok=True)
        return self.exports


def summary(run: Run, seconds: float, written: list[str]) -> str:
    history, settings = run.history, run.options
    unit = "PVI" if settings["TimeUnit"] == "PVI" else {"Consistent": "", "Lab": "hours"}.get(settings["Units"], "days")
    lines = {"Cells": f"{' x '.join(map(str, run.shape[::-1]))}, {run.active.sum()} active",
             "Units": settings["Units"],
             "Time": f"{run.times[-1]:g} {unit}".strip(),
             "Steps": f"{len(history['Time']) - 1}, for {len(run)} frames",
             **{label: format(history[name][-1], form) for name, (label, form) in SUMMARY.items()
                if name in history and history[name][-1] == history[name][-1]},
             "Took": f"{seconds:.1f} s", "Wrote": ", ".join(written)}
    return "\n".join(f"{label:23}{text}" for label, text in lines.items())


def complain(kind: str, text: object) -> None:
    print(f"mrcm: {kind}: {text}", file=sys.stderr)


def run_case(arguments: argparse.Namespace) -> int:
    file, given = read_words(arguments.words)
    outputs = Outputs(arguments.output, file, given.get("ResultFileName"))
    given.update(ResultFileName=outputs.result, **({"Resume": True} if arguments.resume else {}))
    progress, start = False if arguments.quiet else None, time.monotonic()
    run = None
    try:
        run = simulate(file, progress=progress, **given)
        written = outputs.save(run, progress)
    except (Error, KeyboardInterrupt) as stop:
        run = run or getattr(stop, "run", None)
        if not run:
            raise
        complain("error", stop if isinstance(stop, Error) else "interrupted")
        if len(run) > 1:  # only then does the file take its place
            complain("note", f"{len(run)} frames are in '{outputs.result}'; --resume goes on from there")
        return FAILED if isinstance(stop, Error) else INTERRUPTED
    if not arguments.quiet:
        print(*filter(None, [run.account, summary(run, time.monotonic() - start, written)]), sep="\n")
    return 0


def list_options(names: list[str]) -> int:
    group = ""
    for option in [find(name) for name in names] or options.values():
        if option.group != group and not names:
            print(f"\n{option.group}" if group else option.group)
        group = option.group
        print(textwrap.indent(str(option), "" if names else "  "))
    return 0


def dispatch(words: list[str]) -> int:
    parser, run = parsers()
    if words[:1] == ["run"]:
        return run_case(run.parse_intermixed_args(words[1:]))
    arguments = parser.parse_args(words)
    if arguments.command == "options":
        return list_options(arguments.names)
    print(Path(__file__).with_name("plugin") / "MRCM.py")
    return 0


def main() -> NoReturn:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    warnings.simplefilter("always", CaseWarning)
    setattr(warnings, "showwarning", lambda message, *_: complain("warning", message))
    try:
        status = dispatch(sys.argv[1:])
    except Error as error:
        complain("error", error)
        status = REFUSED if isinstance(error, (InputError, FileError)) else FAILED
    except KeyboardInterrupt:
        complain("error", "interrupted")
        status = INTERRUPTED
    if status == INTERRUPTED and not finish_stopping(0.5):
        os._exit(status)  # in the middle of a solve; the result file is made to survive that
    sys.exit(status)
