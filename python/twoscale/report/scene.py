"""Views of a case side by side, whatever its kind. This runs under pvbatch."""
from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from paraview import simple as pv
from vtkmodules.util.numpy_support import vtk_to_numpy

from .fields import Fields
from .plan import Plan
from .solid import outline_and_solid
from .view import INK, Camera, View, colour_map

WATER, OIL, TRAPPED = (0.0, 0.45, 0.70), (0.95, 0.68, 0.15), (0.72, 0.13, 0.16)
SOLID = (0.74, 0.74, 0.74)
UNLIT = {"Ambient": 1, "Diffuse": 0}
# By the name of a velocity, without its axis
UNITS = {"U": "m/s", "v": "m/s", "w": "m\u00b2/(Pa s)", "wSingle": "m\u00b2"}


def viridis() -> str:
    """The name of that colour map, which ParaView 6.1 has shortened."""
    presets = pv.servermanager.vtkSMTransferFunctionPresets.GetInstance()
    return "Viridis" if presets.HasPreset("Viridis") else "Viridis (matplotlib)"


class Scene:
    """The first view shows the fluids, if there are any."""

    def __init__(self, fields: Fields, plan: Plan, folder: Path) -> None:
        self.fields = fields
        self.names, self.wetting = plan.names, plan.wetting
        self.trapped = "trapped " + self.names[plan.wetting != 2]
        self.outline, self.solid = outline_and_solid(fields, folder)
        self.corners = vtk_to_numpy(fields.data(self.outline).GetPoints().GetData()).astype(float)
        self.views: list[View] = []
        self.charts: list[Any] = []
        # What is translucent, and so too slow for an animation
        self.faint: list[Any] = []
        self.stacked = False
        self.compose()
        self.views[0].scale_bar()
        self.layout = self.arrange()

    def compose(self) -> None:
        raise NotImplementedError

    def new_view(self, camera: Camera, title: str) -> View:
        """The first view's title is the time or the state, if there are several."""
        text: Any = title
        if self.fields.labels and not self.views:
            # ParaView would take a dictionary's braces for a format.
            pairs = list(self.fields.labels.items())
            # An annotation scans all arrays of its input at each time, and an outline has none.
            text = pv.PythonAnnotation(Input=pv.Outline(Input=self.fields.cells),
                                       registrationName="label",
                                       Expression=f"dict({pairs!a}).get(t_value or 0, '')")
        self.views.append(View(camera, text, self.fields.time))
        return self.views[-1]

    def show_saturation(self, view: View, source: Any, **settings: Any) -> None:
        low, high = self.fields.extremes("S")
        low, high = np.floor(100 * low + 1e-3) / 100, np.ceil(100 * high - 1e-3) / 100
        high = max(high, low + 0.01)
        colours = colour_map("S", {low: OIL, (low + high) / 2: (0.9, 0.92, 0.9), high: WATER})
        view.colour(source, ("CELLS", "S"), colours, **settings)
        view.scale(colours, f"Saturation of {self.names[0]}", low, high)

    def streamlines(self, view: View, source: Any, count: int, bias: float) -> tuple[Any, Any]:
        """The lines, and the colours of their speed. With a bias, more start in fast flow."""
        name, data = self.fields.velocity, self.fields.data(source)
        speeds = np.linalg.norm(vtk_to_numpy(data.GetPointData().GetArray(name)).astype(float),
                                axis=1)
        moving = np.flatnonzero(speeds > 1e-4 * speeds.max())
        top, seeds = 1.0, [0]
        if moving.size:
            top = float(f"{np.quantile(speeds[moving], 0.99):.2g}")
            chance = np.minimum(speeds[moving], top) ** bias
            seeds = list(np.random.default_rng(0).choice(moving, count, p=chance / chance.sum()))
        lines = pv.StreamTracerWithCustomSource(
            Input=source, Vectors=("POINTS", name), SurfaceStreamlines=bool(self.fields.thin),
            SeedSource=pv.PolyPointSource(Points=[x for seed in seeds for x in data.GetPoint(seed)],
                                          registrationName="seeds"),
            MaximumStreamlineLength=1.5 * self.fields.size.max(), TerminalSpeed=1e-4 * top,
            ComputeVorticity=0, registrationName="streamlines")
        colours = colour_map(name, {0: INK, top: INK})
        colours.ApplyPreset(viridis(), True)
        view.scale(colours, f"Magnitude of {name} in {UNITS[name.partition('_')[0]]}", 0, top)
        return lines, colours

    def arrange(self) -> Any:
        views = [view.proxy for view in self.views] + self.charts
        layout, place = pv.CreateLayout("twoScaleFoam"), 0
        layout.SeparatorWidth = 0
        split = layout.SplitVertical if self.stacked else layout.SplitHorizontal
        for index, view in enumerate(views):
            if left := len(views) - index - 1:
                split(place, 1 / (left + 1))
            layout.AssignView(2 * place + 1 if left else place, view)
            place = 2 * place + 2
        size = list(self.views[0].camera.pixels)
        size[self.stacked] *= len(views)
        layout.SetSize(*size)
        return layout

    def save(self, time: float, file: Path, frame: bool = False) -> None:
        """A frame has only the first view and the charts, as streamlines take long."""
        alone = frame and not self.charts
        for shown in self.faint:
            shown.Visibility = not frame
        if alone:
            self.views[0].proxy.ViewTime = time
        else:
            pv.GetAnimationScene().AnimationTime = time
            for view in pv.GetViewsInLayout(self.layout):
                view.ViewTime = time
        pv.SaveScreenshot(str(file), self.views[0].proxy if alone else self.layout,
                          CompressionLevel="1" if frame else "6")

    def save_all(self, folder: Path, frames: int) -> None:
        fields, count = self.fields, len(self.fields.times)
        if count > 1:
            fields.read(flow=not fields.phase)
            for index in np.linspace(0, count - 1, min(count, frames)).round().astype(int):
                self.save(fields.times[index], folder / f"frame{index:06}.png", frame=True)
            fields.read()
        self.save(fields.time, folder / "picture.png")
        pv.SaveState(str(folder / "state.pvsm"))
