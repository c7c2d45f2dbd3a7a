"""Floods a generated field from one corner to the other, and saves the frames and a picture."""
from common import argument_parser, history, pv, save_picture, save_series

output = argument_parser(__doc__).parse_args().output

flood = pv.MRCMSimulation(
    Rock="Gaussian", Cells=[256, 128, 1], DomainSize=[2, 1, 1], Contrast=1e6,
    XMinCondition="NoFlow", XMaxCondition="NoFlow",
    Wells="INJ i=1 j=1 rate=1\nPROD i=256 j=128 rate=-1",
    EndTime=0.3, ReportSteps=20, StepControl="Automatic")

save_series(flood, output / "flood.pvd")
save_picture(flood, output / "flood.png")

curves = history(flood)
print(f"After {curves['PVI'][-1]:.2f} pore volumes: recovery {curves['Recovery'][-1]:.1%}, "
      f"water cut {curves['WaterCut'][-1]:.1%}")
