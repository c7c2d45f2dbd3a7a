"""Which options a panel shows, and when."""

SIDES = [axis + end for axis in "XYZ" for end in ("Min", "Max")]

# What a first run needs. The rest is under Advanced.
BASIC = {
    "Rock", "Cells", "DomainSize", "Contrast", "Seed",
    "FileName", "PorosityFileName", "FileCells", "FileCellSize", "ExtraWells", "StopTime", "IgnoreUnsupported",
    "Units", "Porosity", "InitialSaturation", "WaterViscosity", "OilViscosity", "WaterDensity", "OilDensity", "Gravity",
    "RelativePermeability", "TableFileName", "WaterExponent", "OilExponent", "ResidualWater", "ResidualOil",
    "WaterEndPoint", "OilEndPoint", "Wells",
    "XMinCondition", "XMinValue", "XMaxCondition", "XMaxValue",
    "FlowSolver", "EndTime", "TimeUnit", "ReportSteps", "Tolerance",
}

# The options that take several lines, and what their boxes show while they are empty.
EXAMPLES = {
    "Wells": "INJ i=1 j=1 rate=1\nPROD i=8 j=8 rate=-1",
    "ExtraWells": "NEW i=8 j=8 bhp=200 radius=0.1",
    "Tables": "SWOF\n0.2 0 1 0\n0.8 0.5 0 0 /",
    "Aquifers": "A fetkovich volume=2e8 compressibility=1e-4 index=50\nA connect face=K+",
}

# An option is hidden unless the others named here have one of the values given, and are themselves not hidden.
Condition = tuple[str, list[str]]
_RULES: list[tuple[Condition, str]] = [
    (("Rock", ["Gaussian", "Channels", "Uniform"]), "Cells DomainSize Permeability"),
    (("Rock", ["Gaussian", "Channels"]), "Contrast Seed"),
    (("RelativePermeability", ["Table"]), "TableFileName WholeTable"),
    (("RelativePermeability", ["Corey"]),
     "WaterExponent OilExponent ResidualWater ResidualOil WaterEndPoint OilEndPoint"),
    (("Equilibrium", ["1"]), "DatumDepth ContactDepth"),
    *(((side + "Condition", ["Flux", "Pressure", "Hydrostatic"]), side + "Value") for side in SIDES),
    (("FlowSolver", ["MRCM"]),
     "Subdomains PressureSpace FluxSpace FlowInformed Robin HighPermeability LowPermeability Downscaling"),
    (("FlowInformed", ["1"]), "FlowTolerance"),
    (("Robin", ["Constant"]), "Alpha"),
    (("Robin", ["Adaptive"]), "AlphaChannel AlphaBackground"),
    (("Downscaling", ["Stitch"]), "PatchWidth"),
    (("Scheme", ["SFI"]), "OuterTolerance Acceleration"),
    (("StepControl", ["Fixed"]), "StepsPerReport"),
    (("StepControl", ["CFL"]), "CFLMultiple"),
    (("StepControl", ["Adaptive"]), "SaturationChange"),
    (("StepControl", ["Automatic"]), "Tolerance"),
]
_CONDITIONS = {name: condition for condition, names in _RULES for name in names.split()}


def conditions(name: str, group: str) -> list[Condition]:
    if group == "File":
        return [("Rock", ["File"])]
    if name not in _CONDITIONS:
        return []
    return [_CONDITIONS[name], *conditions(_CONDITIONS[name][0], group)]
