"""Floods SPE10 model 2 in 3D, 1.1 million cells, and saves the run, a picture and each producer's oil rate.

The rock, fluids and five-spot are those of Christie and Blunt (2001), without compressibility and without the limit on
the injector's pressure. Open spe10.h5 in ParaView to play the flood.
"""
from pathlib import Path

from common import SPE10_HELP, argument_parser, history, pv, save_oil_rates, save_picture, spe10_file

parser = argument_parser(__doc__)
parser.add_argument("spe_perm", type=Path, nargs="?", help=SPE10_HELP)
parser.add_argument("spe_phi", nargs="?", default="", help="the path of spe_phi.dat; without it the porosity is 0.2")
parser.add_argument("--layers", type=int, nargs=2, default=[1, 85], metavar=("FIRST", "LAST"),
                    help="a part of the 85 layers, which gets its share of the rate")
parser.add_argument("--steps", type=int, default=5, help="time steps in each 200 days")
arguments = parser.parse_args()
spe_perm = spe10_file(parser, arguments.spe_perm)
arguments.output.mkdir(parents=True, exist_ok=True)

first, last = arguments.layers
wells = f"""
INJ i=30 j=110 radius=0.4 rate={5000 * (last - first + 1) / 85}
P1  i=1  j=1   radius=0.4 bhp=4000
P2  i=60 j=1   radius=0.4 bhp=4000
P3  i=60 j=220 radius=0.4 bhp=4000
P4  i=1  j=220 radius=0.4 bhp=4000
"""

flood = pv.MRCMSimulation(
    Rock="File", FileName=str(spe_perm), PorosityFileName=arguments.spe_phi,
    FileWindow=[1, 60, 1, 220, first, last], FileCellSize=[20, 10, 2],
    Units="Field", Porosity=0.2, InitialSaturation=0.2, ResidualWater=0.2, ResidualOil=0.2,
    WaterViscosity=0.3, OilViscosity=3, WaterDensity=64, OilDensity=53, Gravity=[0, 0, 32.174],
    XMinCondition="NoFlow", XMaxCondition="NoFlow", Wells=wells,
    TimeUnit="Time", EndTime=2000, ReportSteps=10, StepsPerReport=arguments.steps,
    ResultFileName=str(arguments.output / "spe10.h5"))

save_picture(flood, arguments.output / "spe10.png", z_scale=4)

curves = history(flood)
save_oil_rates(curves, arguments.output / "spe10_oil_rates.png", "bbl/day")
print(f"After 2000 days: recovery {curves['Recovery'][-1]:.1%}, water cut {curves['WaterCut'][-1]:.1%}")
