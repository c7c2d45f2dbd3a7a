"""Floods with typed wells on public corner-point grids."""
from functools import partial
from typing import NamedTuple

import cases
from harness import Settings, data_file, error, heading, in_turn, middle, ratio, row, simulate

Columns = list[tuple[int, int]]


class Field(NamedTuple):
    deck: str
    injectors: Columns
    producers: Columns
    rate: float
    units: str = "Metric"


FIELDS = {
    "One fault": Field("simple_fault_ow/deck/SIMPLE_FAULT_OW.DATA", [(2, 2), (2, 18)], [(18, 2), (18, 18)], 40),
    "Reek": Field("reek_ow/deck/REEK_OW.DATA", [(15, 36), (31, 11), (17, 8)],
                  [(29, 28), (20, 15), (28, 46), (19, 28), (25, 35)], 5000),
    "SAIGUP": Field("saigup/deck/SAIGUP.DATA", [(5, 109), (29, 106), (30, 59), (21, 8), (4, 6), (3, 53)],
                    [(16, 40), (18, 80)], 1000, "Field"),
    "Norne-like": Field("norne_rebuilt_ow/deck/NORNE_REBUILT_OW.DATA", [(26, 44), (24, 14), (9, 13), (12, 85), (6, 57)],
                        [(17, 31), (22, 22), (10, 32), (17, 44), (17, 66), (12, 64)], 8000),
}


def flood(field: Field) -> Settings:
    wells = [f"I{n} i={i} j={j} rate={field.rate} radius=0.1" for n, (i, j) in enumerate(field.injectors, 1)]
    wells += [f"P{n} i={i} j={j} bhp=200 radius=0.1" for n, (i, j) in enumerate(field.producers, 1)]
    fluids: Settings = {"Gravity": [0, 0, 9.80665]} if field.units == "Metric" else {
        "Gravity": [0, 0, 32.174], "WaterDensity": 62.4, "OilDensity": 50}
    return cases.CLOSED | cases.steps(50) | fluids | {
        "FileName": data_file("decks/" + field.deck), "Units": field.units, "Wells": "\n".join(wells),
        "OilViscosity": 5, "EndTime": 0.3}


def faulted(rounds: int) -> None:
    """floods with gravity on corner-point grids, to 0.3 PVI in 50 steps"""
    heading("Grid", "MRCM, s", "Its flow, s", "`Fine`, s", "Its flow, s", "Ratio", "Fine solves", "Error")
    for name, field in FIELDS.items():
        problems = flood(field), flood(field) | cases.FINE
        ours, fine = in_turn(rounds, *(partial(simulate, problem, "run_on_grid") for problem in problems))
        row(name, middle(ours), middle(ours, "flow"), middle(fine), middle(fine, "flow"), ratio(fine, ours),
            ours[0]["fine_solves"], f"{error(ours[0], fine[0]):.2%}")
