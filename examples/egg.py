"""Floods the Egg model for 3600 days, and saves the frames, a picture and each producer's oil rate.

The model is by J.D. Jansen (2013), doi:10.4121/uuid:916c86cd-3558-4672-829a-105c62985ab2. The rock and the relative
permeabilities are read from its Eclipse deck. The fluids and wells below repeat those of the deck.
"""
from pathlib import Path

from common import argument_parser, history, pv, save_oil_rates, save_picture, save_series

INJECTORS = [(5, 57), (30, 53), (2, 35), (27, 29), (50, 35), (8, 9), (32, 2), (57, 6)]
PRODUCERS = [(16, 43), (35, 40), (23, 16), (43, 18)]

parser = argument_parser(__doc__)
parser.add_argument("deck", type=Path, help="Egg_Model_ECL.DATA, beside the files that it includes")
arguments = parser.parse_args()

wells = [f"INJECT{number} i={i} j={j} rate=79.5 radius=0.1" for number, (i, j) in enumerate(INJECTORS, 1)]
wells += [f"PROD{number} i={i} j={j} bhp=395 radius=0.1" for number, (i, j) in enumerate(PRODUCERS, 1)]

flood = pv.MRCMSimulation(
    Rock="File", FileName=str(arguments.deck), Units="Metric",
    RelativePermeability="Table", TableFileName=str(arguments.deck), InitialSaturation=0.1,
    WaterViscosity=1, OilViscosity=5, WaterDensity=1000, OilDensity=900, Gravity=[0, 0, 9.80665],
    XMinCondition="NoFlow", XMaxCondition="NoFlow", Wells="\n".join(wells),
    TimeUnit="Time", EndTime=3600, ReportSteps=20, StepsPerReport=6)

save_series(flood, arguments.output / "egg.pvd")
save_picture(flood, arguments.output / "egg.png", time=360, z_scale=3)

curves = history(flood)
save_oil_rates(curves, arguments.output / "egg_oil_rates.png", "m³/day")
print(f"After 3600 days: {curves['OilProduced'][-1]:,.0f} m3 of oil, water cut {curves['WaterCut'][-1]:.1%}")
