"""Floods the vertical section of SPE10 model 1, with gravity and without, and saves a picture of each.

The rock is that of Christie and Blunt (2001). Their case injects gas; this one injects water, with the fluids of their
model 2.
"""
from pathlib import Path

from common import argument_parser, history, pv, save_picture, save_series

parser = argument_parser(__doc__)
parser.add_argument("permeability", type=Path, help="the 100 x 1 x 20 values, such as OPM's PERM_SPE10MODEL1.INC")
arguments = parser.parse_args()

flood = pv.MRCMSimulation(
    Rock="File", FileName=str(arguments.permeability), FileCells=[100, 1, 20], FileCellSize=[25, 25, 2.5],
    Units="Field", Porosity=0.2, InitialSaturation=0.2, ResidualWater=0.2, ResidualOil=0.2,
    WaterViscosity=0.3, OilViscosity=3, WaterDensity=64, OilDensity=53,
    XMinCondition="NoFlow", XMaxCondition="NoFlow",
    Wells="INJ i=1 rate=44 radius=0.5\nPROD i=100 bhp=95 radius=0.5",
    TimeUnit="Time", EndTime=500, ReportSteps=20, StepsPerReport=5)

for name, gravity in ("spe10_section_no_gravity", 0), ("spe10_section", 32.174):
    flood.Gravity = [0, 0, gravity]
    save_picture(flood, arguments.output / f"{name}.png", z_scale=15)
    curves = history(flood)
    print(f"Gravity {gravity} ft/s2: recovery {curves['Recovery'][-1]:.1%}, water cut {curves['WaterCut'][-1]:.1%}")
save_series(flood, arguments.output / "spe10_section.pvd")
