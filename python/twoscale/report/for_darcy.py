"""Print the table that twoScaleDarcyFoam follows in place of a displacement's rows. It has the
curves of the SWOF tables, with the sample's porosity, permeability and viscosities."""
from __future__ import annotations

import sys
from contextlib import redirect_stdout
from pathlib import Path

import numpy as np

from ..command import run
from .sample import Sample
from .simulator import Exporter
from .swof import swapped
from .table import MEAN, read_table


def main() -> int:
    file = Path(sys.argv[1])
    with redirect_stdout(sys.stderr):
        table = read_table(file, "")
    # The solver has its own words for a table that is unfinished, or too short.
    if table.warnings or min(len(curve["saturation"]) for curve in table.curves) < 2:
        return 0
    first, sample = table.curves[0], Sample.of(table)
    axes = [axis for axis in first.directions() if first[f"permeability_{axis * 2}"][0] > 0]
    exporter = Exporter(file.parent, table.fluids, True, 0, False)
    wetting = table.fluids.wetting
    tables = {axis: [rows if wetting == 1 else swapped(rows) for rows, _ in exporter.tables(
        table.curves, next((one for one in sample.axes() if axis in one), MEAN))] for axis in axes}
    # A fluid's mobility over its kr holds its viscosity. One that never flows needs none.
    name = axes[0] * 2
    fluidities = [first[f"K{fluid}_{name}"].sum() / (first[f"kr{fluid}_{name}"].sum() or 1)
                  / first["permeability_" + name][0] for fluid in "12"]
    print(*(f"# limit: {limit}" for limit in table.limits), f"# wetting: fluid{wetting}",
          sep="\n")
    for branch, curve in enumerate(table.curves):
        saturation = np.unique(np.concatenate([tables[axis][branch][:, 0] for axis in axes]))
        columns = {name: first[name][0] for name in first.columns
                   if name == "porosity" or name.startswith("permeability_")}
        columns.update(branch=curve["branch"][-1], saturation=saturation, trappedSaturation=0)
        for axis in axes:
            rows = tables[axis][branch]
            columns["capillaryPressure"] = 1e5 * np.interp(saturation, rows[:, 0], rows[:, 3])
            for fluid, fluidity in enumerate(fluidities, 1):
                # Where neither fluid spans a small sample, a large one still lets water through.
                kr = np.maximum(np.interp(saturation, rows[:, 0], rows[:, fluid]),
                                1e-6 * (fluid == wetting) * (saturation != saturation[1 - wetting]))
                columns[f"kr{fluid}_{axis * 2}"] = kr
                columns[f"K{fluid}_{axis * 2}"] = kr * fluidity * columns["permeability_"
                                                                          + axis * 2]
        if branch == 0:
            print(*columns, sep=",")
        # A later branch starts from the last row of the one before, which is drainage's lowest.
        values = np.column_stack(np.broadcast_arrays(*columns.values()))
        values = values if wetting == 1 else values[::-1]
        np.savetxt(sys.stdout, values[1:] if branch else values[::-1], "%.12g", ",")
    return 0


if __name__ == "__main__":
    run(main)
