"""Floods a faulted dome from its flanks, and saves the frames and a picture.

The grid is written here as a corner-point deck. Any other deck, GRDECL or EGRID file is read and flooded alike.
"""
import numpy as np

from common import argument_parser, history, pv, save_picture, save_series

parser = argument_parser(__doc__)
parser.add_argument("--cells", type=int, nargs=3, default=[60, 45, 6], metavar=("NX", "NY", "NZ"))
arguments = parser.parse_args()
nx, ny, nz = arguments.cells

# 2000 x 1500 x 30 m. Each cell has two corners along each axis, and the eastern third lies 18 m lower.
k, j, i = np.indices((2 * nz, 2 * ny, 2 * nx))
x, y = 2000 * ((i + 1) // 2) / nx, 1500 * ((j + 1) // 2) / ny
radius = np.hypot(x / 1000 - 1, y / 750 - 1)
depth = 2080 - 80 * np.exp(-2 * radius ** 2) + 30 * ((k + 1) // 2) / nz + 18 * (i // 2 >= 2 * nx // 3)
east, north = np.meshgrid(np.linspace(0, 2000, nx + 1), np.linspace(0, 1500, ny + 1))
random = np.random.default_rng(1)
permeability = random.lognormal(5, 0.6, (nz, 1, 1)) * random.lognormal(0, 0.5, (nz, ny, nx))
keywords = {"COORD": np.stack([east, north, 0 * east + 2000, east, north, 0 * east + 2200], axis=-1), "ZCORN": depth,
            "ACTNUM": radius[::2, ::2, ::2] < 1.1, "PORO": np.full(permeability.shape, 0.2),
            "PERMX": permeability, "PERMY": permeability, "PERMZ": permeability / 10}

deck = arguments.output / "faulted_dome.grdecl"
deck.parent.mkdir(parents=True, exist_ok=True)
with deck.open("w") as file:
    file.write(f"SPECGRID\n{nx} {ny} {nz} 1 F /\n")
    for keyword, values in keywords.items():
        np.savetxt(file, values.ravel(), fmt="%.7g", header=keyword, footer="/", comments="")

grid = pv.MRCMGridReader(FileName=str(deck))
flood = pv.MRCMSimulateRock(
    Input=grid, Units="Metric", Gravity=[0, 0, 9.80665], XMinCondition="NoFlow", XMaxCondition="NoFlow",
    Wells="""WEST  x=200  y=750 rate=600 radius=0.1
             EAST  x=1800 y=750 rate=600 radius=0.1
             CREST x=1000 y=750 bhp=180 radius=0.1""",
    OilViscosity=3, EndTime=0.3, ReportSteps=6, StepControl="Automatic")

save_series(flood, arguments.output / "faulted_dome.pvd")
save_picture(flood, arguments.output / "faulted_dome.png", z_scale=4)
print(f"Recovery after 0.3 pore volumes: {history(flood)['Recovery'][-1]:.1%}")
