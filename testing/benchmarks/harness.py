"""Running the programs that are measured, and printing what they report."""
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any, Callable, Iterable

import numpy as np
from numpy.typing import NDArray

Settings = dict[str, Any]
Record = dict[str, Any]

BUILD = Path(os.environ.get("MRCM_BUILD_DIR", Path(__file__).resolve().parents[2] / "build"))


class Missing(Exception):
    """A benchmark lacks its data or its baseline."""


def data_file(name: str) -> Path:
    if "MRCM_DATA_DIR" not in os.environ:
        raise Missing(f"set MRCM_DATA_DIR to a folder that holds {name}")
    path = Path(os.environ["MRCM_DATA_DIR"]) / name
    if not path.exists():
        raise Missing(f"there is no {path}")
    return path


def execute(command: list[Any]) -> Record:
    """A program's `output`, its seconds from start to end as `process`, and the `peak_bytes` of its largest process."""
    started = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True,
                          env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}) as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, child.args)
    return {"output": output, "process": time.perf_counter() - started, "peak_bytes": 1024 * usage.ru_maxrss}


def setting_text(value: Any) -> str:
    return " ".join(map(str, value)) if isinstance(value, list) else str(value)


def measure(settings: Settings, *words: Any) -> list[Record]:
    """What measure.c prints, on one thread unless the settings say otherwise, with the whole process's time."""
    texts = (f"{name}={setting_text(value)}" for name, value in settings.items())
    done = execute([BUILD / "testing/benchmarks/measure", *words, *texts])
    return [done | json.loads(line) for line in done["output"].splitlines()]


def simulate(settings: Settings, verb: str = "run") -> Record:
    """One run, with its last saturation."""
    with tempfile.NamedTemporaryFile() as file:
        return measure(settings, verb, file.name)[0] | {"saturation": np.fromfile(file.name)}


def in_turn(rounds: int, *runs: Callable[[], Record]) -> list[list[Record]]:
    """The records of each run. Taking turns spreads the machine's moods over all of them."""
    return [list(records) for records in zip(*([run() for run in runs] for _ in range(rounds)))]


def middle(records: list[Record], key: str = "seconds") -> float:
    return float(median(record[key] for record in records))


def ratio(above: list[Record], below: list[Record], key: str = "seconds") -> float:
    """The median of the rounds' ratios."""
    return float(median(first[key] / second[key] for first, second in zip(above, below)))


def error(record: Record, reference: Record) -> float:
    """Of the last saturation, relative, in the 1-norm."""
    expected: NDArray[np.float64] = reference["saturation"]
    return float(abs(record["saturation"] - expected).sum() / expected.sum())


def row(*cells: Any) -> None:
    texts: Iterable[str] = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("|", " | ".join(texts), "|", flush=True)


def heading(*cells: str) -> None:
    row(*cells)
    print("|---" * len(cells) + "|")
