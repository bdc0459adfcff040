"""Tables of curves, as twoScaleTable reads them for all our programs."""
from __future__ import annotations

import subprocess
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..command import BadInput
from ..fluids import Fluids

Array = NDArray[np.float64]

TABLE = Path("postProcessing/relPerm/relPerm.csv")

# This stands for the mean over the axes, wherever an axis is named.
MEAN = "mean"
# What a sweep can vary while the saturation stays about the same
OTHER_VARIABLES = ("viscosityRatio", "densityRatio", "mu1", "mu2", "rho1", "rho2",
                   "sigma")


def along(axis: str) -> str:
    """Two letters stand for the mean over those axes, which span a layer's plane."""
    return ("in the mean over the axes" if axis == MEAN else f"along {axis}" if len(axis) == 1
            else f"in the plane {axis}")


@dataclass
class Curve:
    """The converged states of one sweep, or of one branch of a hysteresis loop."""

    label: str
    branch: str
    columns: dict[str, Array]
    fluids: Fluids = Fluids()

    def __contains__(self, name: str) -> bool:
        return name.lower() in self.columns

    def __getitem__(self, name: str) -> Array:
        return self.columns[name.lower()]

    def directions(self) -> list[str]:
        return [axis for axis in "xyz"
                if f"kr1_{axis * 2}" in self and f"kr2_{axis * 2}" in self]

    def diagonal(self, stem: str, axis: str) -> Array:
        """A tensor along an axis, or its mean over several."""
        axes = self.directions() if axis == MEAN else list(axis)
        return np.asarray(np.mean([self[f"{stem}_{one * 2}"] for one in axes], axis=0))

    def kr(self, fluid: str, axis: str) -> Array:
        """The fluid is 1 or 2, or a pair such as 12."""
        return self.diagonal("kr" + fluid, axis)

    def saturation(self, fluid: int) -> Array:
        return self["saturation"] if fluid == 1 else 1 - self["saturation"]

    def holds_interfaces(self) -> bool:
        """Whether no fluid passes through an interface, as in a rock."""
        return "K11_" + 2 * self.directions()[0] in self

    def is_displacement(self) -> bool:
        """Whether drainage or a waterflood has placed the fluids."""
        return "trappedSaturation" in self

    def is_flood(self) -> bool:
        return self.is_displacement() and bool(self["branch"][0] == 2)

    def name(self) -> str:
        return self.fluids.branches()[self.is_flood()] if self.is_displacement() else self.branch

    def in_jumps(self) -> NDArray[np.bool_]:
        """Which states lie within a jump, where the sample has no equilibrium."""
        return np.asarray(self.columns.get("equilibrium", 1 + 0 * self["branch"]) == 0)

    def jumps(self, fluid: int) -> str:
        """One fluid's saturations in those states, as text."""
        water = self.saturation(fluid)
        edges = np.flatnonzero(np.diff(np.pad(self.in_jumps(), 1))).reshape(-1, 2)
        return ", ".join(" to ".join(f"{end:.2f}" for end in np.unique(water[[first, after - 1]]))
                         for first, after in edges)

    def drags(self) -> bool:
        """Whether a force on one fluid moves the other too."""
        names = [f"kr{k}{forced}_{self.directions()[0] * 2}" for k in "12" for forced in "12"]
        return all(name in self for name in names) and bool(self[names[1]].any())

    def abscissa(self) -> tuple[str, Array]:
        if "mobilisingCa" in self:
            return "capillaryNumber", self["capillaryNumber"]
        for name in OTHER_VARIABLES:
            if name in self:
                return name, self[name]
        if "position_x" in self:
            steps = np.diff([self[f"position_{axis}"] for axis in "xyz"])
            way = np.cumsum(np.linalg.norm(steps, axis=0))
            return "distance moved [m]", np.append(0.0, way)
        return "saturation", self["saturation"]


@dataclass
class Table:
    file: Path
    curves: list[Curve]
    # What a reader must know before trusting the curves
    warnings: list[str]
    # What the sweep has found its sample to lack
    limits: list[str] = field(default_factory=list)

    @property
    def fluids(self) -> Fluids:
        return self.curves[0].fluids

    def is_unfinished(self) -> bool:
        return any("unfinished" in warning for warning in self.warnings)


def read_columns(file: Path, units: str) -> tuple[dict[str, Array], list[str], list[str]]:
    """The columns by their names in lower case, the warnings and the limits."""
    done = subprocess.run(["twoScaleTable", "-units", units, str(file.absolute())],
                          capture_output=True, text=True, errors="replace", check=False)
    if done.returncode != 0:
        raise BadInput(done.stderr.rpartition("FATAL ERROR:")[2].strip())
    lines = done.stdout.splitlines()
    *notes, failed, missing = (line[2:] for line in lines if line.startswith("# "))
    limits = [note[7:] for note in notes if note.startswith("limit: ")]
    for note in notes[:len(notes) - len(limits)]:
        print(f"{file}: {note}")
    warnings = []
    if count := int(failed.split()[1]):
        warnings.append(f"{count} failed states are left out.")
    if count := int(missing.split()[1]):
        warnings.append(f"The sweep is unfinished: {count} of its states are missing. "
                        "Run it again to complete the curves.")
    for warning in warnings:
        print(f"Warning: {file}: {warning}")

    names, *rows = (line.lower().split(",") for line in lines if not line.startswith("# "))
    values = np.array(rows, float).reshape(-1, len(names))
    return dict(zip(names, values.T)), warnings, limits


def read_table(file: Path, label: str, through_flow: bool = False, units: str = "METRIC",
               gaps: bool = False, wetting: int | None = None) -> Table:
    """With gaps, a row may lack either kr and the table both, as a laboratory's may. A wetting
    fluid that is given is the water, unless the table has names."""
    columns, warnings, limits = read_columns(file, units)
    fluids = Fluids.of_table(file)
    if wetting:
        fluids = Fluids(fluids.names if fluids.named or wetting == 1 else ("oil", "water"),
                        fluids.named, wetting)
    if through_flow:
        masked = {name.replace("throughflow_", "", 1): values
                  for name, values in columns.items() if "throughflow_" in name}
        if not masked:
            raise BadInput(f"{file}: has no throughFlow columns. Sweep again with "
                           "'throughFlow true;'.")
        columns.update(masked)
    if driven := {f"kr{name[10:]}{name[-1]}": values for name, values in columns.items()
                  if name.startswith("apparentkr")}:
        # What flows takes the place of the cell problems' kr.
        columns = {**{name: values for name, values in columns.items()
                      if not name.startswith(("kr", "k11"))}, **driven}
    if not Curve(label, "", columns).directions():
        columns.update(plain_kr(file, columns))

    if not columns["branch"].size or not (
            Curve(label, "", columns).directions() or (gaps and "capillarypressure" in columns)):
        raise BadInput(f"{file}: has no converged state with columns such as 'kr1_xx' and "
                       "'kr2_xx', or 'krw' and 'kro'. Run relPermSweep again, or name them so.")
    for name, values in columns.items():
        if name.startswith("kr") and not gaps and not np.isfinite(values).all():
            raise BadInput(f"{file}: '{name}' has no value, or nan, at the saturation "
                           f"{columns['saturation'][np.isnan(values)][0]:g}. Remove that row.")

    branches = np.unique(columns["branch"])
    curves = []
    for number in branches:
        chosen = columns["branch"] == number
        name = f"branch{number:.0f}" if len(branches) > 1 else ""
        curve = Curve(label, name, {key: row[chosen] for key, row in columns.items()})
        order = np.argsort(curve.abscissa()[1], kind="stable")
        curves.append(Curve(label, name, {
            key: row[order] for key, row in curve.columns.items()}, fluids))
    return Table(file, curves, warnings, limits)


def plain_kr(file: Path, columns: dict[str, Array]) -> dict[str, Array]:
    """kr along x from a laboratory's columns, or else from mobilities alone."""
    if "kr1" in columns and "kr2" in columns:
        return {"kr1_xx": columns["kr1"], "kr2_xx": columns["kr2"]}
    mobilities = {name: values for name, values in columns.items()
                  if name[:3] in ("k1_", "k2_") and name[3] == name[4] and values.any()}
    if mobilities:
        print(f"{file}: has mobilities, but no viscosities. So each kr is relative to that "
              "fluid's largest mobility.")
    return {"kr" + name[1:]: values / values.max() for name, values in mobilities.items()}
