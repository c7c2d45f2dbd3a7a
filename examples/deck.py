"""Runs an Eclipse deck, and saves the frames, a picture and each producer's oil rate."""
from pathlib import Path

from common import EXAMPLES, argument_parser, history, pv, save_oil_rates, save_picture, save_series, update

RATE_UNITS = {"Metric": "m³/day", "Field": "bbl/day", "Lab": "cm³/hour"}

parser = argument_parser(__doc__)
parser.add_argument("deck", type=Path, nargs="?", default=EXAMPLES / "faulted/FAULTED.DATA",
                    help="the deck's main file; by default, a small faulted field")
parser.add_argument("--z-scale", type=float, default=3, help="the picture's vertical exaggeration")
arguments = parser.parse_args()
name = arguments.deck.stem.lower()

flood = update(pv.MRCMDeckReader(FileName=str(arguments.deck)))
save_series(flood, arguments.output / f"{name}.pvd")
save_picture(flood, arguments.output / f"{name}.png", z_scale=arguments.z_scale)

curves = history(flood)
units = pv.servermanager.Fetch(flood).GetFieldData().GetAbstractArray("MRCMUnits").GetValue(0)
save_oil_rates(curves, arguments.output / f"{name}_oil_rates.png", RATE_UNITS[units])
print(f"Recovery {curves['Recovery'][-1]:.1%}, water cut {curves['WaterCut'][-1]:.1%}")
