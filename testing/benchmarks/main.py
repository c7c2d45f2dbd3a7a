"""Runs MRCM and its baselines in turn, and prints tables of median ratios. Nothing else should run meanwhile."""
import argparse

import accuracy
import decks
import faulted
import grids
import random_wells
import reading
import speed
import tolerance
import tolerance_speed
from harness import Missing

USUAL = {"update": speed.flow_updates, "fine": speed.fine_solves, "transport": speed.transport, "opm": speed.opm_flow,
         "threads": speed.threads, "scaling": speed.scaling, "plugin": speed.plugin, "small": speed.small_grids,
         "settings": accuracy.settings, "reading": reading.reading, "grids": grids.grids, "decks": decks.decks}
LONG = {"ranks": speed.ranks, "layers": accuracy.layers, "spe10": accuracy.spe10,
        "wells": random_wells.random_wells, "faulted": faulted.faulted, "tolerance": tolerance.tolerance,
        "tolerance-speed": tolerance_speed.tolerance_speed, "error-time": tolerance_speed.error_against_time}

parser = argparse.ArgumentParser(prog="testing/benchmarks/run", description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(USUAL)} (the default), {', '.join(LONG)}")
parser.add_argument("--rounds", type=int, default=3, help="how often each pair runs")
arguments = parser.parse_args()

benchmarks = USUAL | LONG
if unknown := set(arguments.names) - set(benchmarks):
    parser.error(f"there is no benchmark {', '.join(sorted(unknown))}")
for name in arguments.names or USUAL:
    print(f"\n## {name}: {benchmarks[name].__doc__}\n", flush=True)
    try:
        benchmarks[name](arguments.rounds)
    except Missing as missing:
        print(f"Skipped: {missing}")
