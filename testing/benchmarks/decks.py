"""Whole decks against OPM Flow."""
import json
import shutil
from functools import partial
from statistics import geometric_mean

from harness import Missing, data_file, heading, in_turn, middle, ratio, row, simulate
from speed import run_opm

# Each with the faster of Flow's linear solvers, CPR and ILU(0). The other takes up to 2.5 times as long.
DECKS = {"pet_3well": "ilu0", "egg": "ilu0", "reek_ow": "cpr", "norne_rebuilt_ow": "cpr", "saigup": "ilu0"}


def decks(rounds: int) -> None:
    """the decks above 5,000 cells with their defaults, from the start of each process to its end"""
    if not shutil.which("flow"):
        raise Missing("OPM Flow is not installed")
    heading("Deck", "Active cells", "Ours, s", "Flow, s", "Transport, s", "Steps", "OPM Flow, s", "Ratio")
    ratios = []
    for name, solver in DECKS.items():
        about = json.loads(data_file(f"decks/{name}/about.json").read_text())
        deck = data_file(f"decks/{name}/{about['deck']}")
        ours, theirs = in_turn(rounds, partial(simulate, {"FileName": deck, "StepControl": "Automatic"}, "run_deck"),
                               partial(run_opm, deck, f"--linear-solver={solver}", "--enable-ecl-output=false"))
        ratios.append(ratio(theirs, ours, "process"))
        row(name, about["active_cells"], middle(ours, "process"), middle(ours, "flow"), middle(ours, "transport"),
            ours[0]["steps"], middle(theirs, "process"), ratios[-1])
    print(f"\nThe geometric mean of the ratios is {geometric_mean(ratios):.1f}.")
