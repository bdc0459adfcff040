"""Write the curves of one axis, or their mean, as files for a reservoir simulator."""
from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ..command import check_is_ours, remove_if_ours, write_text
from ..fluids import Fluids, capital
from .swof import (NOISE, Swof, as_gas, as_swof, flowing_earlier, keyword_text, swapped,
                   thinned, to_water_alone)
from .table import MEAN, Array, Curve


@dataclass
class Exporter:
    folder: Path
    fluids: Fluids
    monotone: bool
    most_rows: int
    gas: bool
    # Each file that has been written, with its notes
    written: dict[Path, list[str]] = field(default_factory=dict)
    units: str = "METRIC"
    # Whether the log repeats the notes of the files
    explains: bool = True
    # Those of the sample, which stand in each file
    limits: list[str] = field(default_factory=list)

    def words(self) -> tuple[str, str, str, str]:
        """The wetting fluid's saturation and kr, and the other fluid's name and kr"""
        wet, other = self.fluids.wetting, self.fluids.invading
        return (self.fluids.symbol("S", wet), self.fluids.symbol("kr", wet),
                self.fluids.name(other), self.fluids.symbol("kr", other).replace("kro", "krow"))

    def write(self, name: str, keyword: str, tables: list[Array], notes: list[str]) -> None:
        file = self.folder / name
        if max(map(len, tables)) > self.most_rows:
            notes = notes + [f"Thinned to {self.most_rows} rows; -rows allows more."]
        write_text(file, keyword_text(keyword, [thinned(rows, self.most_rows) for rows in tables],
                                      [f"From relPermReport, in {self.units} units."] + notes
                                      + [f"limit: {limit}" for limit in self.limits],
                                      self.units))
        self.written[file] = notes
        print(f"  Wrote {file}", *notes * self.explains, sep="\n    ")

    def remove_earlier(self) -> None:
        """An earlier table must not pass for this curve's."""
        for axis in ("", "_x", "_y", "_z", "_xy", "_xz", "_yz", "_yx", "_zx", "_zy"):
            names = [keyword + axis + branch for keyword in ("SWOF", "SGOF", "SGWFN")
                     for branch in ("", "_branch1", "_branch2")]
            for name in [*names, "hysteresis" + axis]:
                remove_if_ours(self.folder / f"{name}.inc")

    def with_connate_water(self, curve: Curve, axis: str, drainage: Array | None,
                           notes: list[str]) -> Swof:
        """A simulator needs a first row at which no water flows, and the same in both
        branches."""
        table, (sw, krw, oil, kro) = as_swof(curve, axis), self.words()
        if curve.is_flood() and (carried := table.to_residual()) is not table:
            notes.append(f"{capital(oil)} stops spanning the sample at {sw} = "
                         f"{table.oil_stops():.3f}. {kro} is carried on to the residual {oil} of "
                         f"{1 - table.saturation[-1]:.3f}.")
            table = carried
        if not curve.holds_interfaces() or len(table.water) < 2:
            return table
        corners = curve["cornerKr"][1 - self.fluids.wetting] if "cornerKr" in curve else 0
        if table.water[0] - corners <= NOISE:
            if corners > 0:
                notes.append(f"{krw} is set to 0 at the connate saturation, where {corners:.2g} "
                             "flows in the corners.")
            return replace(table, water=np.append(0, table.water[1:]))
        longer = table.to_end_points()
        if drainage is not None and drainage[0, 0] < table.saturation[0]:
            longer = Swof(*(np.append(value, column) for value, column in zip(
                (*drainage[0, :3], np.nan),
                (table.saturation, table.water, table.oil, table.pressure))))
        if longer is not table:
            notes.append("The first row is extrapolated, as "
                         f"{self.fluids.name(self.fluids.wetting)} still flows at the lowest "
                         "computed saturation.")
        return longer

    def rows(self, curve: Curve, axis: str, drainage: Array | None,
             notes: list[str]) -> Array | None:
        """None if the curve would have to be changed, and may not be."""
        table = self.with_connate_water(curve, axis, drainage, notes)
        held, sw = curve.holds_interfaces(), self.words()[0]
        if jumps := curve.jumps(self.fluids.wetting):
            notes.append(f"The rows at {sw} = {jumps} lie within jumps, and are no equilibria.")
        blocked = table.saturation[(table.water == 0) & (table.oil == 0)]
        if held and blocked.size:
            notes.append(f"Neither fluid spans the sample from {sw} = {blocked.min():.2f} to "
                         f"{blocked.max():.2f}, so a simulator can move nothing there.")
        if faults := "; ".join(table.faults()):
            if not (self.monotone or held):
                notes.append(f"{faults}. -monotone changes the curves to suit SWOF.")
                return None
            notes.append(f"Changed to suit SWOF, because {faults}.")
        if table.capillary_pressure() is None:
            notes.append("Pcow is left at 0, as the table has none that falls with Sw.")
        return to_water_alone(table.rows()) if curve.is_displacement() else table.rows()

    def tables(self, curves: list[Curve], axis: str) -> list[tuple[Array, list[str]]]:
        """For each curve, its rows and its notes. One that cannot be a table has no rows."""
        found: list[tuple[Array, list[str]]] = []
        for curve in curves:
            notes = [f"The mean over {', '.join(curves[0].directions())}."] * (axis == MEAN)
            drainage = found[0][0] if found and found[0][0].size and curve.is_flood() else None
            rows = self.rows(curve, axis, drainage, notes)
            if rows is not None and drainage is not None:
                rows[0] = drainage[0]
                rows[:, 2:] = np.minimum(rows[:, 2:], rows[0, 2:])
            found.append((np.empty((0, 4)) if rows is None else rows, notes))
        return found

    def export(self, curves: list[Curve], axis: str) -> None:
        suffix, tables = "" if axis == MEAN else "_" + axis, self.tables(curves, axis)
        water_wets = self.fluids.water == self.fluids.wetting
        for curve, (rows, notes) in zip(curves, tables):
            key = suffix + "_" * bool(curve.branch) + curve.branch
            if not rows.size:
                check_is_ours(self.folder / f"SWOF{key}.inc")
                print(f"  No SWOF{key}.inc: {notes[-1]}")
                continue
            rows = rows if water_wets else swapped(rows)
            self.write(f"SWOF{key}.inc", "SWOF", [rows], notes)
            if self.fluids.has("gas"):
                self.write(f"SGWFN{key}.inc", "SGWFN", [swapped(rows) * (1, 1, 1, -1)],
                           ["For a deck with gas and water alone."])
            if self.gas or self.fluids.has("gas"):
                self.write(f"SGOF{key}.inc", "SGOF", [as_gas(rows)],
                           ["Gas takes the oil's place, and the liquids the water's, at the same "
                            "surface tension.", "krog is scaled to SWOF's largest krow."])
        # A simulator's hysteresis knows only a water that wets.
        if water_wets and len(tables) == 2 and curves[1].is_flood() and all(
                rows.size for rows, _ in tables):
            notes = tables[0][1][:int(axis == MEAN)] + [
                f"Table 1 is drainage, for SATNUM; table 2 the {curves[1].name()}, for IMBNUM."]
            drainage, flood = tables[0][0], tables[1][0]
            if (early := flowing_earlier(drainage, flood)) is not drainage:
                notes.append(f"{capital(self.words()[2])} spans this sample only above its "
                             "residual. So that Killough's model can be used, drainage's krow is "
                             "1e-5 until then.")
            self.write(f"hysteresis{suffix}.inc", "SWOF", [early, flood], notes)
