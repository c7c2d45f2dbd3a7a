"""Small cases, and other processes to run them in."""
import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
SMALL = dict(Cells=[12, 8, 1], Contrast=100, ReportSteps=4, StepsPerReport=1, Threads=1)
ENDLESS = dict(Cells=[32, 32, 1], ReportSteps=50000, StepsPerReport=20, EndTime=500, Threads=1)
CLOSED = dict(XMinCondition="NoFlow", XMaxCondition="NoFlow")

# 4 x 2 x 2 cells of 10 x 10 x 2 m, of which the second is inactive.
GRID = """SPECGRID
4 2 2 /
GRIDUNIT
METRES /
COORD
""" + "".join(f"{10 * i} {10 * j} 1000 {10 * i} {10 * j} 1004\n" for j in range(3) for i in range(5)) + """/
ZCORN
32*1000 64*1002 32*1004 /
ACTNUM
1 0 14*1 /
PERMX
8*100 8*400 /
PERMY
16*100 /
PERMZ
16*10 /
PORO
16*0.25 /
"""
ON_GRID = dict(CLOSED, Wells=["I i=1 j=1 rate=10 radius=0.1", "P i=4 j=2 bhp=100 radius=0.1"], ReportSteps=3,
               StepsPerReport=1)


def written(name, text):
    Path(name).write_text(text)
    return name


def as_words(options):
    return [f"{name}={','.join(map(str, np.atleast_1d(value)))}" for name, value in options.items()]


def start(*words):
    return subprocess.Popen([sys.executable, *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def python(*words, status=0):
    """What it prints on standard output, and on standard error."""
    child = start(*words)
    printed = child.communicate(timeout=200)
    assert child.returncode == status, printed
    return printed
