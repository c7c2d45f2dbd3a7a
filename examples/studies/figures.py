"""Drawing a study's panels, and printing the numbers behind them."""
import csv
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterable, Sequence, Union

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from studies.runs import Array

MOST_PRINTED = 9  # a curve with more points is only drawn and saved


@dataclass
class Curves:
    title: str
    x_label: str
    y_label: str
    log_x: bool = True
    log_y: bool = True
    first_order: bool = False  # adds a guide line, for errors against the number of steps
    curves: dict[str, Array] = field(default_factory=dict)

    def add(self, name: str, points: Iterable[tuple[float, float]]) -> None:
        self.curves[name] = np.array(list(points), dtype=float).T

    def draw(self, axes: Any) -> None:
        for index, (name, (x, y)) in enumerate(self.curves.items()):
            marker = "os^vDx+*"[index % 8] if len(x) <= MOST_PRINTED else None
            axes.plot(x, y, marker=marker, fillstyle="none", linewidth=1.2, label=name)
        if self.first_order:
            x, y = next(iter(self.curves.values()))
            axes.plot(x, 0.5 * y[0] * x[0] / x, "k:", linewidth=1, label="first order")
        axes.set(xlabel=self.x_label, ylabel=self.y_label, xscale="log" if self.log_x else "linear",
                 yscale="log" if self.log_y else "linear")
        if self.log_x:
            axes.set_xticks(sorted({value for x, _ in self.curves.values() for value in x}))
            axes.xaxis.set(major_formatter="{x:g}", minor_locator=NullLocator())
        if not self.log_y:
            axes.set_ylim(bottom=0)
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")

    def print(self) -> None:
        short = {name: curve for name, curve in self.curves.items() if curve.shape[1] <= MOST_PRINTED}
        if short:
            print(f"  {self.title}: {self.y_label} by {self.x_label}")
        for name, curve in short.items():
            print(f"    {name:36}", *(f"{x:>5g}: {y:<8.{3 if y < 1 else 5}g}" for x, y in curve.T))


@dataclass
class Map:
    title: str
    saturation: Array

    def draw(self, axes: Any) -> None:
        image = axes.imshow(self.saturation, origin="lower", vmin=0, vmax=1, cmap="turbo", interpolation="nearest")
        axes.figure.colorbar(image, cax=axes.inset_axes([1.02, 0, 0.025, 1]), ticks=[0, 1])
        axes.set(xticks=[], yticks=[])


Panel = Union[Curves, Map]
Rows = Sequence[Sequence[Panel]]


def _height(row: Sequence[Panel]) -> float:
    """In inches, for a figure 13 wide."""
    if isinstance(row[0], Curves):
        return 3.8
    rows, columns = row[0].saturation.shape
    return float(0.5 + min(12 / len(row) * rows / columns, 3))


def report(rows: Rows, path: Path) -> None:
    """Prints the short curves, draws everything in NAME.png, and writes every curve to NAME.csv."""
    heights = [_height(row) for row in rows]
    figure = Figure(figsize=(13, sum(heights)), layout="constrained")
    strips = figure.subfigures(len(rows), 1, height_ratios=heights, squeeze=False)[:, 0]
    for strip, row in zip(strips, rows):
        for axes, panel in zip(strip.subplots(1, len(row), squeeze=False)[0], row):
            axes.set_title(panel.title, fontsize="medium")
            panel.draw(axes)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path.with_suffix(".png"), dpi=110)

    with path.with_suffix(".csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["Panel", "Curve", "XLabel", "X", "YLabel", "Y"])
        for panel in (panel for row in rows for panel in row if isinstance(panel, Curves)):
            panel.print()
            for name, curve in panel.curves.items():
                writer.writerows([panel.title, name, panel.x_label, x, panel.y_label, y] for x, y in curve.T)
    print("Wrote", path.with_suffix(".png"), "and", path.with_suffix(".csv").name, flush=True)
