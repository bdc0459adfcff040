"""What a sweep has found out about its sample: its resolution, its axes and its whole Pc curve."""
from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any

import numpy as np

from .table import MEAN, Array, Table, along

# In an isotropic sample, lines along the axes meet walls equally often to within this factor.
# Sandstones have up to 1.2, and a mat of fibres has 1.5.
MOST_WALL_RATIO = 1.25


def most_permeability_ratio(pores_across: float) -> float:
    """The axes of an isotropic rock differ by chance, the more so the smaller the sample is.
    A cell of a few pores is a design, and has no such chance."""
    return 1.25 if pores_across < 5 else min(1.3 + 12 / pores_across, 2.5)


@dataclass
class Sample:
    table: Table
    # The content of resolution.json; empty if the table has none beside it
    found: dict[str, Any]

    @staticmethod
    def of(table: Table) -> "Sample":
        file = table.file.with_name("resolution.json")
        return Sample(table, json.loads(file.read_text()) if file.is_file() else {})

    def surface_check(self) -> dict[str, Any]:
        """How the mesh or the voxels compare with the surface that they were made from"""
        file = self.table.file.resolve().parent.parent.parent / "constant/surfaceCheck.json"
        check: dict[str, Any] = json.loads(file.read_text()) if file.is_file() else {}
        return check if check and abs(
            self.table.curves[0]["porosity"][0] / check["porosity"] - 1) < 0.01 else {}

    def anisotropy(self) -> str:
        """Why the axes may not be averaged; empty if they may."""
        curve = self.table.curves[0]
        axes = curve.directions()
        names = ["permeability_" + 2 * axis for axis in axes]
        if len(axes) < 2 or not curve.is_displacement() or not all(n in curve for n in names):
            return "the table is no displacement along several axes"
        if not self.found.get("bulk", True):
            return f"the fluids have entered along {self.found['direction']}"
        permeability = [curve[name][0] for name in names]
        if max(permeability) > min(permeability) * most_permeability_ratio(
                self.found.get("sizeInPores") or 0):
            return ("its permeability differs between them by a factor of "
                    f"{max(permeability) / max(min(permeability), 1e-300):.2g}")
        walls = [self.found.get("wallsPerLength", (1, 1, 1))["xyz".index(axis)] for axis in axes]
        if max(walls) > MOST_WALL_RATIO * min(walls):
            return f"its pores are longer along {axes[int(np.argmin(walls))]} than across it"
        return ""

    def axes(self) -> list[str]:
        """Those whose curves stand for the sample: the mean, or else each one. A layer's two
        axes in its plane count as one, if they are alike."""
        axes = self.table.curves[0].directions()
        plane = [axis for axis in axes if axis != self.normal()]
        if len(plane) == 2 < len(axes):
            first, second = (self.table.curves[0].diagonal("permeability", axis)[0]
                             for axis in plane)
            if max(first, second) < min(first, second) * most_permeability_ratio(
                    self.found.get("sizeInPores") or 0):
                return [self.normal(), "".join(plane)]
        return axes if self.anisotropy() else [MEAN]

    def normal(self) -> str:
        """The axis through a thin layer that is fed from one face; empty for any other sample"""
        return str(self.found["direction"]) if self.found.get("inletLayer") else ""

    def along(self, axis: str) -> str:
        if not self.normal():
            return along(axis)
        return f"{'through' if axis == self.normal() else 'in'} the plane ({', '.join(axis)})"

    def verdict(self) -> str:
        """A sentence on that choice, if there was one to make."""
        curve = self.table.curves[0]
        if self.normal():
            return (f"The sample is a thin layer that is fed from one face. The first "
                    f"{1e6 * self.found['inletLayer']:.3g} \u00b5m there are flooded, so the flow "
                    "and the diffusion are those of the rest. Saturations are the whole layer's.")
        if len(curve.directions()) < 2 or not curve.is_displacement():
            return ""
        if reason := self.anisotropy():
            return f"The axes are shown apart and are not averaged, as {reason}."
        spread = max(np.ptp([one.kr(fluid, axis) for axis in curve.directions()], axis=0).max()
                     for one in self.table.curves for fluid in "12")
        return (f"The sample is isotropic, so its curves are the mean over "
                f"{', '.join(curve.directions())}. The axes differ by up to {spread:.2f} in kr.")

    def pressure_curves(self) -> dict[int, tuple[Array, Array]]:
        """By branch, the saturation and the capillary pressure at every step of that."""
        file = self.table.file.with_name("capillaryPressure.csv")
        if "breakthroughPressure" not in self.found or not file.is_file():
            return {}
        branches, saturation, pressure = np.loadtxt(file, delimiter=",", skiprows=1, ndmin=2).T
        return {int(branch): (saturation[branches == branch], pressure[branches == branch])
                for branch in np.unique(branches)}
