"""Floods 100 realisations of a quarter five-spot, and plots P10, P50 and P90 of the oil produced.

It needs no ParaView: `python ensemble.py`, once mrcm and Matplotlib are installed.
"""
import argparse
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

try:
    import mrcm
except ImportError:
    import common  # noqa: F401  (loads the plugin, which brings the package)
    import mrcm

DAYS = np.linspace(0, 2000, 41)


def oil_produced(seed: int) -> NDArray[np.float64]:
    """In m3, by each of DAYS. Both wells hold their pressure, so the rock decides the rate."""
    run = mrcm.simulate(
        Seed=seed, Cells=[40, 40, 1], DomainSize=[400, 400, 10], Permeability=200, Contrast=1000, Porosity=0.2,
        Units="Metric", OilViscosity=5, ResidualOil=0.2, XMinCondition="NoFlow", XMaxCondition="NoFlow",
        Wells=["INJ i=1 j=1 bhp=300 radius=0.1 kind=injector", "PROD i=40 j=40 bhp=200 radius=0.1"],
        TimeUnit="Time", EndTime=DAYS[-1], ReportSteps=10, Tolerance=0.03, Threads=1)
    return np.interp(DAYS, run.history["Time"], run.history["OilProduced"])


def plot(oil: NDArray[np.float64], path: Path) -> None:
    """As for reserves, P90 is the amount that 90% of the realisations exceed."""
    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    axes.plot(DAYS, oil.T / 1000, color="0.8", linewidth=0.5)
    for exceeded, style in (10, "--"), (50, "-"), (90, ":"):
        curve = np.percentile(oil, 100 - exceeded, axis=0)
        axes.plot(DAYS, curve / 1000, style, color="darkgreen", linewidth=2, label=f"P{exceeded}")
        print(f"P{exceeded}: {curve[-1]:.0f} m3 of oil after {DAYS[-1]:.0f} days")
    axes.set(xlabel="Time (days)", ylabel="Oil produced (1000 m³)", xlim=(0, DAYS[-1]), ylim=(0, None),
             title=f"{len(oil)} realisations")
    axes.legend()
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=130)
    print("Wrote", path)


if __name__ == "__main__":
    here = Path(__file__).resolve().parent
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=100, help="the number of realisations")
    parser.add_argument("--output", type=Path, default=here / "output" if (here / "run").exists() else Path("output"),
                        help="the folder for the picture")
    arguments = parser.parse_args()
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        realisations = np.array(list(pool.map(oil_produced, range(1, arguments.count + 1))))
    plot(realisations, arguments.output / "ensemble.png")
