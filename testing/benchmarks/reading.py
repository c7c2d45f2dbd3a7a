"""The speed of the file readers."""
import ctypes
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any, Callable

import numpy as np

from harness import BUILD, Record, data_file, heading, in_turn, middle, ratio, row

# A format's text before the values, for each value, and after them.
FORMATS = {"List": ("{nx} {ny} {nz}\n", "{value:.6g}\n", ""),
           "Eclipse": ("DIMENS\n{nx} {ny} {nz} /\nPERMX\n", "{value:.6g}\n", "/\n"),
           "CSV with coordinates": ("x,y,z,perm\n", "{i},{j},{k},{value:.6g}\n", "")}


def timed(function: Callable[..., Any], *arguments: Any) -> Record:
    started = time.perf_counter()
    function(*arguments)
    return {"seconds": time.perf_counter() - started}


def read_rock(path: Path) -> None:
    """Through the shared library, so that both sides are timed inside this process."""
    core = ctypes.CDLL(str(BUILD / "libmrcm.so"))
    options, rock = ctypes.c_void_p(), ctypes.c_void_p()
    failed = (core.mrcm_options_create(ctypes.byref(options), None)
              or core.mrcm_options_set(options, b"FileName", bytes(path), None)
              or core.mrcm_rock_read(options, None, ctypes.byref(rock), None))
    core.mrcm_rock_destroy(rock)
    core.mrcm_options_destroy(options)
    if failed:
        raise RuntimeError(f"{path} was refused")


def write_rock(path: Path, form: str, layers: int) -> Path:
    head, line, tail = FORMATS[form]
    values = np.random.default_rng(1).lognormal(2, 3, (layers, 100, 100))
    with path.open("w") as file:
        file.write(head.format(nx=100, ny=100, nz=layers))
        file.writelines(line.format(i=i, j=j, k=k, value=float(value)) for (k, j, i), value in np.ndenumerate(values))
        file.write(tail)
    return path


def reading(rounds: int) -> None:
    """reading ten times the values, and reading spe_perm.dat against numpy.loadtxt"""
    heading("Format", "100,000 values, s", "1,000,000 values, s", "Ratio")
    for form in FORMATS:
        with tempfile.TemporaryDirectory() as folder:
            paths = [write_rock(Path(folder) / str(layers), form, layers) for layers in (10, 100)]
            small, large = in_turn(rounds, *(partial(timed, read_rock, path) for path in paths))
        row(form, middle(small), middle(large), ratio(large, small))

    spe_perm = data_file("spe10/spe_perm.dat")
    ours, numpy = in_turn(rounds, partial(timed, read_rock, spe_perm), partial(timed, np.loadtxt, spe_perm))
    print()
    heading("spe_perm.dat, s", "numpy.loadtxt, s", "Ratio")
    row(middle(ours), middle(numpy), ratio(numpy, ours))
