"""The speed and memory of reading grids in their true shape. As a program, it reads one and prints the seconds."""
import ctypes
import shutil
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from harness import BUILD, Missing, Record, data_file, execute, heading, in_turn, middle, ratio, row

DECKS = {"Reek": "reek_ow/deck/REEK_OW.DATA", "SAIGUP": "saigup/deck/SAIGUP.DATA",
         "Norne-like": "norne_rebuilt_ow/deck/NORNE_REBUILT_OW.DATA", "Egg": "egg/deck/Egg_Model_ECL.DATA"}


def read_grid(path: Path) -> Record:
    """In a process of its own, for its peak memory."""
    done = execute([sys.executable, __file__, path])
    return done | {"seconds": float(done["output"])}


def set_up_in_flow(path: Path) -> Record:
    with tempfile.TemporaryDirectory() as folder:
        return execute(["flow", path, "--enable-dry-run=true", "--threads-per-process=1", f"--output-dir={folder}"])


def write_dome(path: Path, layers: int) -> Path:
    """100 x 100 columns on sloping pillars, with a fault after each tenth whose throw changes along it."""
    j, i = np.mgrid[:101, :101]
    pillars = np.stack([50 * i, 50 * j, 0 * i, 50 * i + 300, 50 * j + i, 0 * i + 3000], -1)
    node = (np.arange(200) + 1) // 2
    top = 2000 + 0.04 * ((node - 50) ** 2 + (node[:, None] - 50) ** 2)
    top += np.arange(200) // 20 % 2 * 5 * np.sin(node[:, None] / 7)
    random = np.random.default_rng(1)
    with path.open("w") as file:
        file.write(f"SPECGRID\n100 100 {layers} 1 F /\nPINCH\n/\nCOORD\n")
        np.savetxt(file, pillars.reshape(-1, 6), "%.2f")
        file.write("/\nZCORN\n")
        for level in range(2 * layers):
            np.savetxt(file, (top + 2 * ((level + 1) // 2)).reshape(-1, 8), "%.3f")
        for keyword, least, greatest in ("PORO", 0.1, 0.3), ("PERMX", 1, 900), ("PERMY", 1, 900), ("PERMZ", 1, 90):
            file.write(f"/\n{keyword}\n")
            np.savetxt(file, random.uniform(least, greatest, (1000 * layers, 10)), "%.5g")
        file.write("/\n")
    return path


def grids(rounds: int) -> None:
    """reading ten times the corner-point cells, and reading decks against OPM Flow's set-up"""
    heading("100,000 cells, s", "1,000,000 cells, s", "Ratio", "Peak, GB")
    with tempfile.TemporaryDirectory() as folder:
        paths = [write_dome(Path(folder) / str(layers), layers) for layers in (10, 100)]
        small, large = in_turn(rounds, *(partial(read_grid, path) for path in paths))
    row(middle(small), middle(large), ratio(large, small), middle(large, "peak_bytes") / 1e9)

    if not shutil.which("flow"):
        raise Missing("OPM Flow is not installed")
    print()
    heading("Deck", "Reading, s", "Its process, s", "OPM Flow's dry run, s", "Ratio of processes")
    for name, deck in DECKS.items():
        path = data_file(f"decks/{deck}")
        ours, flow = in_turn(rounds, partial(read_grid, path), partial(set_up_in_flow, path))
        row(name, middle(ours), middle(ours, "process"), middle(flow, "process"), ratio(flow, ours, "process"))


if __name__ == "__main__":
    core = ctypes.CDLL(str(BUILD / "libmrcm.so"))
    started = time.perf_counter()
    if core.mrcm_rock_read_grid(sys.argv[1].encode(), None, ctypes.byref(ctypes.c_void_p()), None):
        sys.exit(f"{sys.argv[1]} was refused")
    print(time.perf_counter() - started)
