"""Curves at given rates: kr against the saturation at each capillary number, and the
desaturation curve."""
from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib import cm
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..command import replacing
from ..dictionaries import read
from ..fluids import Fluids
from .plots import COLOURS, escaped, plain
from .table import Array, read_columns

BY_RATE = "relPermByRate.csv"
# A fluid is held below this apparent kr.
HELD = 1e-3


@dataclass
class Family:
    file: Path
    columns: dict[str, Array]
    fluids: Fluids
    warnings: list[str]

    @classmethod
    def beside(cls, table: Path) -> Family | None:
        """The one that has been computed with this table"""
        if not (file := table.with_name(BY_RATE)).is_file():
            return None
        if len({tuple(re.findall("(?m)^# settings:.*", read(one))) for one in (file, table)}) > 1:
            print(f"{file}: is of other settings than {table.name}, and is left out.")
            return None
        columns, warnings, _ = read_columns(file, "METRIC")
        family = cls(file, columns, Fluids.of_table(file), warnings)
        return family if columns["branch"].size else None

    def kr(self, fluid: int) -> Array:
        return next(values for name, values in self.columns.items()
                    if name.startswith(f"apparentkr{fluid}"))

    def rates(self) -> list[tuple[float, NDArray[np.intp]]]:
        """Each capillary number, with the numbers of its rows"""
        rounded = np.array([float(f"{rate:.4g}") for rate in self.columns["capillarynumber"]])
        return [(rate, np.flatnonzero(rounded == rate)) for rate in np.unique(rounded)]

    def oil(self) -> Array:
        """The saturation of the fluid that does not wet"""
        return np.asarray(np.abs((self.fluids.invading == 2) - self.columns["saturation"]))

    def is_held(self) -> Array:
        return np.asarray(np.abs(self.kr(self.fluids.invading)) < HELD)

    def residuals(self) -> list[float]:
        """At each rate, the most oil that is held"""
        return [float(np.max(self.oil()[rows] * self.is_held()[rows])) for _, rows in self.rates()]

    def mobilised(self) -> tuple[Array, Array]:
        """The capillary numbers at which held oil begins to flow, and its saturations"""
        rows = np.flatnonzero(np.isfinite(self.columns["mobilisingca"]))
        rows = rows[self.is_held()[rows - 1] & ~self.is_held()[rows]]
        return self.columns["mobilisingca"][rows], self.oil()[rows]

    def draw_curves(self, axes: Axes) -> None:
        rates, saturation = self.rates(), self.columns["saturation"]
        for i, (rate, rows) in enumerate(rates):
            colour = cm.viridis(0.85 * i / max(len(rates) - 1, 1))
            error = self.columns["meanerror"][rows] * (self.kr(1) + self.kr(2))[rows]
            for fluid, style in ((1, "o-"), (2, "s--")):
                axes.errorbar(saturation[rows], self.kr(fluid)[rows], np.abs(error), fmt=style,
                              color=colour, markersize=4,
                              label=f"Ca = {rate:.3g}" if fluid == 1 else None)
        axes.legend(fontsize=8, title_fontsize=8, ncol=2, title=escaped(
            f"solid: {self.fluids.name(1)}; dashed: {self.fluids.name(2)}"))
        axes.set(xlabel=escaped(f"saturation of {self.fluids.name(1)}"), xlim=(0, 1),
                 ylim=(-0.03, 1.2 * max(self.kr(1).max(), self.kr(2).max(), 0.85)),
                 ylabel="apparent relative permeability")
        axes.grid(alpha=0.3)

    def draw_desaturation(self, axes: Axes) -> None:
        axes.plot([rate for rate, _ in self.rates()], self.residuals(), "o--", color="grey",
                  markerfacecolor="white", label="the most that is held")
        axes.plot(*self.mobilised(), "o", color=COLOURS[1], label="begins to flow")
        axes.set(xscale="log", xlabel="capillary number, k |grad p| / sigma", ylim=(0, None),
                 ylabel=escaped(f"residual {self.fluids.name(self.fluids.invading)}"))
        axes.legend(fontsize=8)
        axes.grid(alpha=0.3)

    def summary(self) -> str:
        oil = self.fluids.name(self.fluids.invading)
        found = [f"at Ca = {rate:.3g} if its saturation is {saturation:.2f}"
                 for rate, saturation in zip(*self.mobilised())]
        return (f"Held {oil} begins to flow {', and '.join(found)}." if found else
                f"No held {oil} begins to flow between these capillary numbers.")

    def plot(self, file: Path, title: str) -> None:
        figure = Figure(figsize=(11, 4.4), constrained_layout=True)
        self.draw_curves(figure.add_subplot(1, 2, 1))
        self.draw_desaturation(figure.add_subplot(1, 2, 2))
        figure.suptitle(plain(title))
        with replacing(file) as draft:
            figure.savefig(draft, dpi=90)
