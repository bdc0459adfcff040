"""Read relPermSweep's table, also after a spreadsheet has saved it."""
import csv
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .command import BadInput

Array = NDArray[np.float64]

# A spreadsheet's #N/A or #DIV/0! is a bad value, and no comment.
COMMENT = re.compile(r'[ "]*#(?!(N/A|[A-Z/0]+[!?])"?($|[,;\t]))')

# What a sweep can vary while the saturation stays about the same
OTHER_VARIABLES = ("viscosityRatio", "densityRatio", "mu1", "mu2", "rho1", "rho2",
                   "sigma")


@dataclass
class Curve:
    """The converged states of one sweep, or of one branch of a hysteresis loop."""

    label: str
    branch: str
    columns: dict[str, Array]

    def __contains__(self, name: str) -> bool:
        return name.lower() in self.columns

    def __getitem__(self, name: str) -> Array:
        return self.columns[name.lower()]

    def directions(self) -> list[str]:
        return [axis for axis in "xyz"
                if f"kr1_{axis * 2}" in self and f"kr2_{axis * 2}" in self]

    def holds_interfaces(self) -> bool:
        """Whether no fluid passes through an interface, as in a rock."""
        return "K11_" + 2 * self.directions()[0] in self

    def drags(self) -> bool:
        """Whether a force on one fluid moves the other too."""
        names = [f"kr{k}{forced}_{self.directions()[0] * 2}" for k in "12" for forced in "12"]
        return all(name in self for name in names) and bool(self[names[1]].any())

    def abscissa(self) -> tuple[str, Array]:
        for name in OTHER_VARIABLES:
            if name in self:
                return name, self[name]
        if "position_x" in self:
            steps = np.diff([self[f"position_{axis}"] for axis in "xyz"])
            way = np.cumsum(np.linalg.norm(steps, axis=0))
            return "distance moved [m]", np.append(0.0, way)
        return "saturation", self["saturation"]


def decode(file: Path) -> str:
    data = file.read_bytes()
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return data.decode("utf-16", errors="replace")
    return data.decode("utf-8-sig", errors="replace")


def read_columns(file: Path) -> dict[str, Array]:
    lines = [(number, line) for number, line in enumerate(decode(file).splitlines(), 1)
             if line.strip(' \t,;"') and not COMMENT.match(line)]
    header = r'(^|[,;\t])[ "]*saturation[ "]*($|[,;\t])'
    while lines and not re.search(header, lines[0][1], re.IGNORECASE):
        del lines[0]
    if len(lines) < 2:
        raise BadInput(f"{file}: has no column 'saturation' with rows below it. "
                       "Give a table of relPermSweep.")
    separator = max(",;\t", key=lines[0][1].count)
    names, *rows = csv.reader((line for _, line in lines), delimiter=separator,
                              skipinitialspace=True)
    columns = {name.strip().lower(): np.empty(len(rows)) for name in names
               if name.strip()}
    for i, (row, (number, _)) in enumerate(zip(rows, lines[1:])):
        if len(row) < len(columns) or any(row[len(names):]):
            raise BadInput(f"{file}, row {number}: has {len(row)} values for "
                           f"{len(names)} columns. Check its separators.")
        for name, cell in zip(names, row):
            try:
                if name.strip():
                    text = cell.replace(",", ".").replace("\u2212", "-")
                    columns[name.strip().lower()][i] = float(text)
            except ValueError:
                raise BadInput(f"{file}, row {number}: '{cell}' in column '{name}' is "
                               "not a number. Correct or remove the row.") from None
    return columns


def read_curves(file: Path, label: str, through_flow: bool) -> list[Curve]:
    columns = read_columns(file)
    if through_flow:
        masked = {name.removeprefix("throughflow_"): values
                  for name, values in columns.items() if "throughflow_" in name}
        if not masked:
            raise BadInput(f"{file}: has no throughFlow columns. Sweep again with "
                           "'throughFlow true;'.")
        columns.update(masked)

    if "entrypressure" in columns:
        # An unrelaxed drainage state's own curvature says little.
        columns["capillarypressure"] = columns["entrypressure"]

    ones = np.ones(len(columns["saturation"]))
    good = columns.get("converged", ones) == 1
    if not good.all():
        print(f"{file}: {np.sum(~good)} failed states are left out.")
    if not good.any() or not Curve(label, "", columns).directions():
        raise BadInput(f"{file}: has no converged state with columns such as 'kr1_xx' "
                       "and 'kr2_xx'. Run relPermSweep again.")
    if not all(np.isfinite(values[good]).all() for values in columns.values()):
        raise BadInput(f"{file}: a converged state holds nan or inf. Remove its row.")

    branch = columns.get("branch", ones)
    branches = np.unique(branch[good])
    curves = []
    for number in branches:
        chosen = good & (branch == number)
        if number > branches[0]:
            # The way back starts where the way there has ended.
            chosen[np.flatnonzero(good & (branch < number))[-1]] = True
        name = f"branch{number:.0f}" if len(branches) > 1 else ""
        curve = Curve(label, name, {key: row[chosen] for key, row in columns.items()})
        order = np.argsort(curve.abscissa()[1], kind="stable")
        curves.append(Curve(label, name, {
            key: row[order] for key, row in curve.columns.items()}))
    return curves
