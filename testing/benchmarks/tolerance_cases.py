"""The cases on which Automatic steps are judged. Whoever tunes the steps on these must draw new seeds and layers."""
from pathlib import Path

import numpy as np

from cases import CLOSED, spe10_rock
from floods import Case
from harness import Settings, data_file

PRESSURE_DRIVE = {"XMinCondition": "Pressure", "XMinValue": 1, "XMaxCondition": "Pressure", "XMaxValue": 0}
RESIDUALS = {"ResidualWater": 0.15, "ResidualOil": 0.25, "InitialSaturation": 0.15}
UPRIGHT = {"Units": "Metric", "Porosity": 0.2, "Gravity": [0, 0, 9.80665], "WaterViscosity": 0.5, "OilViscosity": 3}
FEET = 0.3048


def flood(name: str, end: float, settings: Settings, steps: int = 75) -> Case:
    """The first of four frames is as early as that of a default run."""
    reports = [round(share * end, 9) for share in (0.05, 0.3, 0.6)]
    return Case(name, settings | {"EndTime": end, "ReportTimes": reports}, steps=steps)


def corners(i: int, j: int, rate: float = 1) -> Settings:
    """A quarter five-spot, in one layer."""
    return CLOSED | {"Wells": f"I i=1 j=1 rate={rate}\nP i={i} j={j} rate={-rate}"}


def wells(i: int, j: int, rate: float) -> Settings:
    """The same, through all layers."""
    return CLOSED | {"Wells": f"I i=1 j=1 rate={rate} radius=0.1\nP i={i} j={j} bhp=200 radius=0.1"}


def paper() -> list[Case]:
    layer_36 = spe10_rock([1, 60, 1, 220, 36, 36]) | {"FileSwapXY": 1, "FileCellSize": [1 / 60, 1 / 60, 1]}
    upright = spe10_rock([1, 60, 1, 60, 1, 1]) | corners(60, 60, 18.3135) | {
        "FileSwapXY": 1, "FileCellSize": [3.048, 3.048, 1], "Units": "Metric", "WaterViscosity": 0.3,
        "OilViscosity": 3, "Gravity": [0, -9.80665, 0]}
    finger = flood("Paper: finger", 0.6, PRESSURE_DRIVE | {
        "Rock": "Uniform", "Cells": [300, 50, 1], "DomainSize": [3, 0.5, 1], "OilViscosity": 4}, steps=600)
    front = 5 + 5 * np.exp(-((np.arange(50) - 24.5) / 5) ** 2)
    finger.saturation = np.clip(front[:, None] - np.arange(300), 0, 1)
    return [flood("Paper: Gaussian field", 0.2, {}), flood("Paper: layer 36", 0.11, layer_36, steps=50),
            flood("Paper: gravity", 0.21, upright), finger]


def for_opm_flow() -> Case:
    return flood("Layer 80, five-spot", 600, spe10_rock([1, 60, 1, 60, 80, 80]) | CLOSED | {
        "FileCellSize": [1, 1, 10], "FileScale": 1000, "Units": "Metric", "TimeUnit": "Time",
        "Wells": "I i=1 j=1 rate=30 radius=0.05\nP i=60 j=60 bhp=500 radius=0.05"})


def spe10() -> list[Case]:
    def layer(number: int, first: int) -> Settings:
        return spe10_rock([11, 50, first, first + 49, number, number]) | {"FileSwapXY": 1, "FileCellSize": [1, 2, 1]}

    def block(window: list[int]) -> Settings:
        return spe10_rock(window) | {"FileCellSize": [20 * FEET, 10 * FEET, 2 * FEET]}

    return [
        flood("Layer 3", 0.35, layer(3, 101)),
        flood("Layer 12, five-spot", 0.5, layer(12, 21) | corners(50, 40)),
        flood("Layer 21, viscosity 3", 0.5, layer(21, 151) | {"OilViscosity": 3}),
        flood("Layer 27, by pressure", 0.3, layer(27, 61) | PRESSURE_DRIVE | RESIDUALS),
        flood("Layer 40, five-spot", 0.3, layer(40, 131) | corners(50, 40) | RESIDUALS),
        flood("Layer 48", 0.2, layer(48, 171)),
        flood("Layer 55, by pressure, viscosity 20", 0.25, layer(55, 71) | PRESSURE_DRIVE | {"OilViscosity": 20}),
        flood("Layer 66, five-spot, viscosity 1", 0.6, layer(66, 1) | corners(50, 40) | {"OilViscosity": 1}),
        for_opm_flow(),
        flood("Tarbert block", 0.35, block([41, 52, 151, 174, 11, 16]) | {"Units": "Metric"} | wells(12, 24, 10)),
        flood("Ness block", 0.25, block([5, 16, 31, 54, 70, 75]) | PRESSURE_DRIVE),
        flood("Block, gravity", 0.3, block([11, 22, 181, 200, 32, 38]) | UPRIGHT | RESIDUALS | wells(12, 20, 4)),
        flood("Section, gravity", 0.35, block([1, 60, 45, 45, 6, 33]) | UPRIGHT | wells(60, 1, 3)),
    ]


def generated() -> list[Case]:
    def rock(seed: int, cells: list[int], contrast: float) -> Settings:
        return {"Seed": seed, "Cells": cells, "Contrast": contrast}

    field = UPRIGHT | RESIDUALS | {"DomainSize": [300, 200, 30], "Permeability": 200}
    capillary = {"EntryPressure": 0.1, "PoreSizeIndex": 2}
    schedule = ("I i=20 j=1 rate=1\nP i=40 j=40 rate=-1\nI from=0.15 rate=0.4\nJ i=1 j=30 from=0.15 rate=0.6\n"
                "P from=0.35 rate=0\nQ i=40 j=5 from=0.35 rate=-1")
    return [
        flood("Gaussian, contrast 1e7", 0.25, rock(201, [50, 40, 1], 1e7)),
        flood("Gaussian, to 1.5 PVI", 1.5, rock(202, [36, 36, 1], 1e4) | RESIDUALS | corners(36, 36), steps=150),
        flood("Gaussian, viscosity 0.7", 0.6, rock(203, [40, 40, 1], 1e3) | {"OilViscosity": 0.7}),
        flood("Gaussian, other curves", 0.35, rock(204, [40, 40, 1], 1e3) | {"WaterExponent": 4, "OilExponent": 2.5}),
        flood("Gaussian, 3D", 0.3, rock(205, [16, 12, 8], 1e4) | PRESSURE_DRIVE),
        flood("Gaussian, changing wells", 0.6, rock(206, [40, 40, 1], 1e4) | CLOSED | {"Wells": schedule}, steps=150),
        flood("Channels, five-spot", 0.3, rock(207, [44, 44, 1], 1e3) | {"Rock": "Channels"} | corners(44, 44)),
        flood("Gravity tongue", 0.35, rock(208, [50, 1, 24], 3e2) | field | wells(50, 1, 180)),
        flood("Gravity, 3D", 0.3, rock(209, [14, 12, 8], 1e2) | field | wells(14, 12, 300)),
        flood("Capillarity", 0.3, rock(210, [30, 30, 1], 1e2) | field | capillary | wells(30, 30, 80)
              | {"Gravity": [0, 0, 0]}, steps=40),
        flood("Capillarity and gravity", 0.35, rock(211, [36, 1, 18], 1e3) | field | capillary | wells(36, 1, 120),
              steps=40),
        flood("Closed box, settling", 2000, rock(212, [24, 1, 20], 50) | field | CLOSED
              | {"DomainSize": [40, 10, 20], "InitialSaturation": 0.4, "TimeUnit": "Time"}, steps=50),
    ]


def decks() -> list[Case]:
    """With their own reports."""
    files = {"ct_aquifer": ("2D_OW_CTAQUIFER", 8), "fetkovich": ("2D_FETKOVICHAQUIFER", 8),
             "eightcells": ("EIGHTCELLS", 32), "mult3d": ("MOD01_MULT3D_GRID2_EDIT2", 16),
             "spe1_2p": ("SPE1CASE2_2P", 4), "pet_3well": ("3WELL", 4)}
    faulted = Path(__file__).resolve().parents[2] / "examples/faulted/FAULTED.DATA"
    return [Case("Deck: faulted", {"FileName": faulted}, is_deck=True, steps=12),
            *(Case(f"Deck: {name}", {"FileName": data_file(f"decks/{name}/deck/{file}.DATA")}, is_deck=True,
                   steps=steps) for name, (file, steps) in files.items())]


def all_cases() -> list[Case]:
    return [*spe10(), *generated(), *paper(), *decks()]
