"""The benchmarks' cases, as settings."""
from harness import Settings, data_file

CLOSED = {"XMinCondition": "NoFlow", "XMaxCondition": "NoFlow"}
FINE = {"FlowSolver": "Fine"}


def gaussian(side: int) -> Settings:
    """The defaults, on a square: contrast 1e6, and 0.2 PVI in 20 steps."""
    return {"Cells": [side, side, 1]}


def steps(count: int) -> Settings:
    """Only the first and last frames are kept."""
    return {"ReportSteps": 1, "StepsPerReport": count}


def spe10_rock(window: list[int]) -> Settings:
    return {"Rock": "File", "FileName": data_file("spe10/spe_perm.dat"), "FileWindow": window}


def spe10_layer(layer: int) -> Settings:
    return spe10_rock([1, 60, 1, 220, layer, layer]) | {"FileSwapXY": 1}


def layer_36() -> Settings:
    return spe10_layer(36) | steps(32) | {"FileCellSize": [1 / 60, 1 / 60, 1], "EndTime": 0.11}


def layer_five_spot(layer: int) -> Settings:
    wells = "I i=1 j=1 rate=1\nP i=220 j=60 rate=-1"
    return spe10_layer(layer) | CLOSED | steps(50) | {"Wells": wells, "EndTime": 0.5}


def block() -> Settings:
    wells = "I i=1 j=1 k=1 rate=1\nP i=30 j=55 k=10 rate=-1"
    return spe10_rock([1, 30, 1, 55, 1, 10]) | CLOSED | steps(20) | {"FileCellSize": [20, 10, 2], "Wells": wells}


def spe10(gravity: bool) -> Settings:
    """All of model 2, with its wells and viscosities, at a uniform porosity."""
    corners = [(1, 1), (60, 1), (60, 220), (1, 220)]
    wells = ["I i=30 j=110 rate=5000 radius=0.42"]
    wells += [f"P{number} i={i} j={j} bhp=4000 radius=0.42" for number, (i, j) in enumerate(corners, 1)]
    return spe10_rock([0] * 6) | CLOSED | steps(50) | {
        "FileCellSize": [20, 10, 2], "Units": "Field", "Porosity": 0.2, "WaterViscosity": 0.3, "OilViscosity": 3,
        "WaterDensity": 64, "OilDensity": 53, "Gravity": [0, 0, 32.174 * gravity], "Wells": "\n".join(wells),
        "EndTime": 0.5}


def layer_85_deck() -> Settings:
    deck = data_file("opm-flow/LAYER85.DATA")
    return CLOSED | {"Rock": "File", "FileName": deck, "Units": "Metric", "TimeUnit": "Time", "EndTime": 2200,
                     "Wells": "I i=1 j=1 rate=30 radius=0.05\nP i=220 j=60 bhp=500 radius=0.05", "ReportSteps": 50}


def egg_deck() -> Settings:
    deck = data_file("samples/egg/Egg_Model_ECL.DATA")
    injectors = [(5, 57), (30, 53), (2, 35), (27, 29), (50, 35), (8, 9), (32, 2), (57, 6)]
    producers = [(16, 43), (35, 40), (23, 16), (43, 18)]
    wells = [f"I{number} i={i} j={j} rate=79.5 radius=0.1" for number, (i, j) in enumerate(injectors, 1)]
    wells += [f"P{number} i={i} j={j} bhp=395 radius=0.1" for number, (i, j) in enumerate(producers, 1)]
    return CLOSED | {
        "Rock": "File", "FileName": deck, "Units": "Metric", "RelativePermeability": "Table", "TableFileName": deck,
        "InitialSaturation": 0.1, "OilViscosity": 5, "OilDensity": 900, "Gravity": [0, 0, 9.80665],
        "Wells": "\n".join(wells), "TimeUnit": "Time", "EndTime": 3600, "ReportSteps": 120}
