"""The views of a 2-D case or a 1-D core. This runs under pvbatch."""
from __future__ import annotations

from typing import Any

import numpy as np
from paraview import simple as pv

from .fields import calculate
from .scene import OIL, SOLID, TRAPPED, UNLIT, WATER, Scene
from .view import FONT, INK, Camera, Colour, View, colour_map, round_length

EDDY, PASSING = (0.84, 0.37, 0.0), (0.80, 0.90, 0.96)


class Flat(Scene):
    """The fluids, the flow and the through-flow. A core has its profile."""

    def compose(self) -> None:
        fields = self.fields
        normal = fields.thin[0]
        across, up = [axis for axis in range(3) if axis != normal]
        sheet = self.slice(normal)
        core = fields.phase == "S" and len(fields.thin) == 2
        if core:
            # A core lies on its side, and is drawn as thick as the eye needs.
            up = fields.thin[1]
            across = 3 - normal - up
            stretch = np.ones(3)
            stretch[up] = fields.size[across] / fields.size[up] / 6
            sheet = pv.Transform(Input=sheet)
            sheet.Transform.Scale = list(stretch)
            self.corners *= stretch
        eye = np.cross(np.eye(3)[across], np.eye(3)[up])
        camera = Camera(self.corners, eye, np.eye(3)[up])
        count = sum(map(bool, (fields.phase, fields.velocity, fields.mask)))
        self.stacked = bool(camera.width > 2 * camera.height)
        camera.fit(*(1100, 520) if self.stacked else (min(1600 // count, 720), 760))
        # A view from below has the solid's sheet before the cells, so that moves.
        if self.solid and eye[normal] < 0:
            self.solid = [pv.Transform(Input=self.solid[0])]
            self.solid[0].Transform.Translate = list(-eye * fields.size)

        if fields.phase == "S":
            self.show_saturation(self.new_view(camera, "Saturation"), sheet, **UNLIT)
        elif fields.phase:
            self.show_fluids(self.new_view(camera, "The fluids"), sheet)
        if core:
            self.show_profile(across)
        elif fields.velocity:
            self.show_flow(self.new_view(camera, "Streamlines"), sheet)
        if fields.mask:
            view = self.new_view(camera, "Through-flow")
            view.colour(sheet, ("CELLS", fields.mask),
                        colour_map(fields.mask, {0: EDDY, 1: PASSING}), **UNLIT)
            view.key({"passes through": PASSING, "eddies": EDDY})
        # An image's view of the fluids has the solid in it already.
        for view in self.views[fields.image and bool(fields.phase):]:
            for part in self.solid:
                view.paint(part, SOLID, **UNLIT)

    def slice(self, normal: int) -> Any:
        fields = self.fields
        cells = fields.cells
        if fields.image:
            cells = pv.Threshold(Input=cells, Scalars=("CELLS", "pore"), LowerThreshold=0.5,
                                 UpperThreshold=1)
        if fields.phase == "alpha":
            cells = calculate(cells, "fluids", self.fluids())
        sheet = pv.Slice(Input=pv.CellDatatoPointData(Input=cells, PassCellData=1))
        sheet.SliceType.Origin = list((fields.low + fields.high) / 2)
        sheet.SliceType.Normal = list(np.eye(3)[normal])
        return sheet

    def fluids(self) -> str:
        """The formula that is -1 in a trapped fluid, 0 in fluid 2 and 1 in fluid 1."""
        return "alpha" + "-(1+alpha)*trapped" * bool(self.fields.trapped)

    def show_fluids(self, view: View, sheet: Any) -> None:
        fields = self.fields
        colours = colour_map("fluids", {-0.5: TRAPPED, 0: OIL, 1: WATER, 2: SOLID})
        if fields.image:
            # As a texture, which is far quicker than a polygon for each voxel
            view.colour(calculate(fields.cells, "fluids", self.fluids() + "+2*(1-pore)"),
                        ("CELLS", "fluids"), colours, Representation="Slice",
                        SliceMode=("YZ Plane", "XZ Plane", "XY Plane")[fields.thin[0]])
        else:
            view.colour(sheet, ("CELLS" if fields.trapped else "POINTS", "fluids"), colours,
                        **UNLIT)
            self.show_interface(view, sheet, INK)
        key: dict[str, Colour] = dict(zip(self.names, (WATER, OIL)))
        view.key(key | ({self.trapped: TRAPPED} if fields.trapped else {})
                 | ({"solid": SOLID} if self.solid else {}))

    def show_interface(self, view: View, sheet: Any, colour: Colour) -> None:
        view.paint(pv.Contour(Input=sheet, Isosurfaces=[0.5], ContourBy=(
            "POINTS", "fluids" if self.fields.image else "alpha")), colour, LineWidth=2, **UNLIT)

    def show_flow(self, view: View, sheet: Any) -> None:
        lines, colours = self.streamlines(view, sheet, 60, 0)
        view.colour(sheet, ("POINTS", self.fields.velocity), colours, **UNLIT)
        view.paint(lines, (1, 1, 1), **UNLIT)
        if self.fields.phase == "alpha":
            self.show_interface(view, sheet, EDDY)

    def show_profile(self, axis: int) -> None:
        fields, name = self.fields, "xyz"[axis]
        centres = pv.CellCenters(Input=fields.cells)
        low, _, high = pv.GetColorTransferFunction("S").RGBPoints[::4]
        step = round_length(fields.size[axis] / 4)
        ticks = step * np.arange(fields.low[axis] // step, fields.high[axis] / step + 1)
        chart = pv.CreateView(
            "XYChartView", ShowLegend=0, BottomAxisTitle=f"{name} in m", LeftAxisTitle="Saturation",
            LeftAxisUseCustomRange=1, LeftAxisRangeMinimum=low, LeftAxisRangeMaximum=high,
            BottomAxisUseCustomLabels=1,
            BottomAxisLabels=[f"{tick:g}" for tick in ticks for _ in ("value", "text")])
        for side in ("Left", "Bottom"):
            pv.SetProperties(chart, **{f"{side}AxisTitleBold": 0, f"{side}AxisTitleFontSize": FONT,
                                       f"{side}AxisLabelFontSize": FONT - 2})
        pv.SetProperties(
            pv.Show(centres, chart), UseIndexForXAxis=0, XArrayName=f"Points_{name.upper()}",
            SeriesVisibility=["S"], SeriesColor=["S", *map(str, WATER)],
            SeriesLineThickness=["S", "3"])
        self.charts.append(chart)
