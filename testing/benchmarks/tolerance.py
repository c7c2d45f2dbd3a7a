"""Whether Automatic steps meet Tolerance, and know it."""
from dataclasses import dataclass

from floods import Array, Case, Library, errors, truth
from harness import Settings, heading, row
from tolerance_cases import all_cases

TOLERANCES = [0.01, 0.002]


@dataclass
class Verdict:
    steps: int
    error: float  # the worst frame's, over Tolerance
    estimate: float  # the greatest of any frame, over that error
    last_estimate: float  # over the last frame's error
    warned: bool
    by_reports: float  # the difference between runs with 2 and 200 reports, over Tolerance


def automatic(tolerance: float) -> Settings:
    return {"StepControl": "Automatic", "Tolerance": tolerance}


def reports(count: int) -> Settings:
    return {"ReportTimes": "", "ReportSteps": count}


def judge(library: Library, case: Case, expected: Array, tolerance: float) -> Verdict:
    run = library.flood(case, automatic(tolerance))
    few, many = (library.flood(case, automatic(tolerance) | reports(count)) for count in (2, 200))
    found = errors(run.frames, expected)
    return Verdict(run.steps, found.max() / tolerance, run.estimates.max() / found.max(), run.estimates[-1] / found[-1],
                   run.warned, errors(few.frames, many.frames[99::100]).max() / tolerance)


def summarise(verdicts: list[Verdict]) -> dict[str, object]:
    misses, hits = [each for each in verdicts if each.error > 1], [each for each in verdicts if each.error <= 1]
    return {
        "Cases": len(verdicts),
        "Under Tolerance": len(hits),
        "Median error, over Tolerance": sorted(each.error for each in verdicts)[len(verdicts) // 2],
        "Worst error, over Tolerance": max(each.error for each in verdicts),
        "Greatest estimate within a factor of 3": sum(1 / 3 <= each.estimate <= 3 for each in verdicts),
        "Greatest estimate under a third": sum(each.estimate < 1 / 3 for each in verdicts),
        "Last estimate within a factor of 3": sum(1 / 3 <= each.last_estimate <= 3 for each in verdicts),
        "Misses that warned": f"{sum(each.warned for each in misses)} of {len(misses)}",
        "Needless warnings": sum(each.warned for each in hits),
        "2 and 200 reports within Tolerance": sum(each.by_reports <= 1 for each in verdicts),
        "Their worst difference, over Tolerance": max(each.by_reports for each in verdicts)}


def tolerance(rounds: int) -> None:
    """the true error of Automatic steps, and their estimate of it; nothing is timed"""
    library = Library()
    verdicts: dict[float, list[Verdict]] = {tolerance: [] for tolerance in TOLERANCES}
    heading("Case", "Doubt in the truth", "Tolerance", "Steps", "Error / Tolerance", "Estimate / error",
            "The same, at the end", "Warns", "2 against 200 reports / Tolerance")
    for case in all_cases():
        expected, doubt = truth(library, case)
        for tolerance in TOLERANCES:
            verdicts[tolerance].append(verdict := judge(library, case, expected, tolerance))
            row(case.name, f"{doubt:.3%}", tolerance, *vars(verdict).values())
    print()
    heading("Tolerance", *map(str, TOLERANCES))
    summaries = [summarise(each) for each in verdicts.values()]
    for title in summaries[0]:
        row(title, *(summary[title] for summary in summaries))
