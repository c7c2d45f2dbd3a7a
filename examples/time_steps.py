"""Measures what adaptive steps and the acceleration of SFI save. docs/time-steps.md discusses the results."""
from pathlib import Path

from common import SPE10_HELP, argument_parser, spe10_file
from gravity_five_spot import RATE, corner_wells
from studies.cases import FINGER, Case, Spe10
from studies.figures import Curves, report
from studies.runs import FINE, run


def adaptive_against_equal(case: Case, scheme: str) -> Curves:
    panel = Curves(f"{case.name}, {scheme}", "flow solves", "saturation error")
    reference = run(case, 1024, **FINE)
    adaptive = [run(case, 1, Scheme=scheme, StepControl="Adaptive", SaturationChange=change, **FINE)
                for change in ((0.2, 0.1) if scheme == "SI" else (0.1,))]
    equal = [run(case, times * each.steps, Scheme=scheme, **FINE) for each in adaptive for times in (1, 2)]
    for name, runs in ("Adaptive", adaptive), ("Fixed", equal):
        panel.add(name, sorted((each.total("OuterIterations"), each.error(reference)) for each in runs))
    return panel


def acceleration(case: Case) -> list[Curves]:
    """The slower the injection, the more gravity couples flow and transport."""
    solves = Curves(f"{case.name}, SFI, 6 reports", "injection slowed by", "flow solves")
    cuts = Curves(solves.title, solves.x_label, "cuts", log_y=False)
    for method in "Anderson", "Aitken", "None":
        runs = {slowing: run(case, 6, reports=6, Scheme="SFI", Acceleration=method, Wells=corner_wells(RATE / slowing),
                             **FINE) for slowing in (1, 5, 20)}
        solves.add(method, ((slowing, each.total("OuterIterations")) for slowing, each in runs.items()))
        cuts.add(method, ((slowing, each.total("StepCuts")) for slowing, each in runs.items()))
    return [solves, cuts]


if __name__ == "__main__":
    parser = argument_parser(__doc__)
    parser.add_argument("spe_perm", type=Path, nargs="?", help=SPE10_HELP)
    arguments = parser.parse_args()
    spe10 = Spe10(spe10_file(parser, arguments.spe_perm))
    rows = [[adaptive_against_equal(case, scheme) for case in (spe10.layer36, FINGER)] for scheme in ("SI", "SFI")]
    report([*rows, acceleration(spe10.gravity)], arguments.output / "time_steps")
