"""Rewrites the tables of options in docs/properties.md.

Usage: generate_reference.py LIBMRCM
"""
import re
import sys
from pathlib import Path

from option_table import GROUPS, Option, read_options

PAGE = Path(__file__).resolve().parents[1] / "docs" / "properties.md"
HEADING = "## Options\n"
UNITS = "\nA unit in two parts is for `Metric`, then `Field`, units. `Consistent` units are whatever the input is in.\n"
UNBOUNDED = 2 ** 31 - 1


def allowed(option: Option) -> str:
    if option.choices:
        return ", ".join(f"`{choice}`" for choice in option.choices)
    if option.kind not in ("real", "integer"):
        return "0, 1" if option.kind == "switch" else option.kind
    positive, bounded = option.minimum == sys.float_info.min, option.maximum not in (UNBOUNDED, sys.float_info.max)
    if bounded:
        return f"above 0, to {option.maximum:g}" if positive else f"{option.minimum:g} to {option.maximum:g}"
    return "above 0" if positive else "any" if option.minimum < -UNBOUNDED else f"from {option.minimum:g}"


def row(option: Option) -> str:
    default = f"`{option.default}`" if option.choices else option.default
    meaning = re.sub(r"(?<!\w)'([^']+)'", r"`\1`", option.help)
    return f"| `{option.name}` | {default} | {allowed(option)} | {option.unit} | {meaning} |\n"


def reference(table: dict[str, Option]) -> str:
    """The page as it should be: what is written above the heading, and then the tables."""
    text = PAGE.read_text().partition(HEADING)[0] + HEADING + UNITS
    for group in GROUPS:
        text += f"\n### {group}\n\n| Property | Default | Values | Unit | Meaning |\n|---|---|---|---|---|\n"
        text += "".join(row(option) for option in table.values() if option.group == group)
    return text


if __name__ == "__main__":
    PAGE.write_text(reference(read_options(sys.argv[1])))
