"""The views of a 3-D case. This runs under pvbatch."""
from __future__ import annotations

from typing import Any

import numpy as np
from paraview import simple as pv

from .scene import OIL, SOLID, TRAPPED, UNLIT, WATER, Scene
from .view import Camera, View, colour_map

EDGE = (0.35, 0.35, 0.35)
GLOSSY = {"Ambient": 0.2, "Diffuse": 0.9, "Specular": 0.35, "SpecularPower": 40}
# This halves the time to draw a closed surface, if all its triangles face outwards.
CULLED = {"BackfaceRepresentation": "Cull Backface"}


class Spatial(Scene):
    """The grains are cut away, to show the fluids and the flow between them."""

    def compose(self) -> None:
        fields = self.fields
        # A low cell is seen more from above.
        height = np.clip(0.55 * fields.size[:2].min() / fields.size[2], 0.55, 1.3)
        camera = Camera(self.corners, np.array((0.62, -1, height)), np.array((0, 0, 1)))
        self.stacked = bool(camera.width > 2 * camera.height)
        camera.fit(*(1100, 560) if self.stacked else (800, 900))
        # One fluid is clear. That is the one that wets, or else the one that would hide too much.
        self.clear = self.wetting - 1 if self.wetting else int(fields.share("alpha") < 0.4)
        self.bodies = fields.bodies(alpha=self.clear) if fields.phase == "alpha" else []
        if fields.phase == "S":
            self.show_saturation(self.new_view(camera, "Saturation"), fields.cells, Ambient=0.3,
                                 Diffuse=0.8)
        elif fields.phase:
            self.show_fluids(self.new_view(camera, "The fluids"))
        if fields.velocity:
            self.show_flow(self.new_view(camera, "Streamlines"))
        self.views[-1].proxy.OrientationAxesVisibility = 1
        for view in self.views:
            view.paint(self.outline, EDGE, LineWidth=1.5, **UNLIT)
            for part in self.solid[:1]:
                view.paint(part, SOLID, Ambient=0.25, Diffuse=0.85, **CULLED)
        self.faint = [self.views[0].paint(part, SOLID, Opacity=0.15) for part in self.solid[1:]]

    def show_bodies(self, view: View, **settings: Any) -> None:
        for part in self.bodies:
            if self.fields.trapped:
                view.colour(part, ("POINTS", "trapped"),
                            colour_map("trapped", {0.1: (OIL, WATER)[self.clear], 0.2: TRAPPED}),
                            **settings)
            else:
                view.paint(part, (OIL, WATER)[self.clear], **settings)

    def show_fluids(self, view: View) -> None:
        self.show_bodies(view, SelectNormalArray="Normals", **GLOSSY,
                         **CULLED if self.fields.image else {})
        view.key(({"solid": SOLID} if self.solid else {})
                 | {self.names[1 - self.clear]: (OIL, WATER)[self.clear]}
                 | ({self.trapped: TRAPPED} if self.fields.trapped else {})
                 | {f"({self.names[self.clear]} is clear)": (1, 1, 1)})

    def show_flow(self, view: View) -> None:
        velocity = self.fields.velocity
        lines, colours = self.streamlines(view, pv.CellDatatoPointData(
            Input=self.fields.cells, ProcessAllArrays=0, CellDataArraytoprocess=[velocity]), 140, 1)
        tubes = pv.Tube(Input=lines, Radius=2.2 * view.camera.pixel, NumberofSides=8)
        view.colour(tubes, ("POINTS", velocity), colours, SelectNormalArray="TubeNormals", **GLOSSY)
        self.show_bodies(view, SelectNormalArray="Normals", Opacity=0.13)
