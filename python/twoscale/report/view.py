"""A view in ParaView, with its camera, title, legend and scale bar. This runs under pvbatch."""
from __future__ import annotations

import math
from typing import Any

import numpy as np
from paraview import simple as pv

from .plan import with_prefix
from .table import Array

Colour = tuple[float, float, float]
INK = (0.1, 0.1, 0.1)
# The pixels above the cell, below it, and at each side
TOP, BOTTOM, MARGIN = 64, 124, 24
FONT = 18


def round_length(most: float) -> float:
    """The largest of 1, 2, 5, 10 and so on that is at most this."""
    power = 10.0 ** math.floor(math.log10(most))
    return max((step * power for step in (2, 5) if step * power <= most), default=power)


def colour_map(name: str, stops: dict[float, Colour]) -> Any:
    colours = pv.GetColorTransferFunction(name)
    colours.AutomaticRescaleRangeMode, colours.ColorSpace = "Never", "RGB"
    colours.RGBPoints = [number for value, colour in stops.items() for number in (value, *colour)]
    return colours


class Camera:
    """A parallel projection, in which one scale bar holds at every depth."""

    def __init__(self, corners: Array, eye: Array, up: Array) -> None:
        self.eye = eye / np.linalg.norm(eye)
        self.right = np.cross(up, eye) / np.linalg.norm(np.cross(up, eye))
        self.up = np.cross(self.eye, self.right)
        axes = np.array([self.right, self.up, self.eye])
        seen = corners @ axes.T
        self.width, self.height, self.depth = np.ptp(seen, axis=0)
        self.centre = (seen.min(axis=0) + seen.max(axis=0)) / 2 @ axes

    def fit(self, width: int, height: int) -> None:
        """Make the cell as large as a view of at most so many pixels allows."""
        self.pixel = max(self.width / (width - 2 * MARGIN), self.height / (height - TOP - BOTTOM))
        self.pixels = width, round(self.height / self.pixel) + TOP + BOTTOM


class View:
    def __init__(self, camera: Camera, title: Any, time: float) -> None:
        self.camera = camera
        self.proxy = view = pv.CreateRenderView(ViewTime=time, DepthPeeling=0)
        pv.SetProperties(view, KeyLightElevation=38, KeyLightAzimuth=-12, KeyLightIntensity=0.8,
                         KeyLightWarmth=0.54)
        view.UseColorPaletteForBackground, view.Background = 0, (1, 1, 1)
        view.OrientationAxesVisibility, view.OrientationAxesLabelColor = 0, INK
        view.CameraParallelProjection = 1
        view.CameraParallelScale = camera.pixel * camera.pixels[1] / 2
        focus = camera.centre - camera.up * camera.pixel * (BOTTOM - TOP) / 2
        view.CameraFocalPoint, view.CenterOfRotation = list(focus), list(camera.centre)
        view.CameraPosition = list(focus + 3 * (camera.width + camera.depth) * camera.eye)
        view.CameraViewUp = list(camera.up)
        self.write(pv.Text(Text=title) if isinstance(title, str) else title, FONT + 2,
                   WindowLocation="Upper Center", Justification="Center")

    def write(self, text: Any, size: int, **settings: Any) -> None:
        pv.SetProperties(pv.Show(text, self.proxy), **{"Color": INK, "FontSize": size, **settings})

    def paint(self, source: Any, colour: Colour, **settings: Any) -> Any:
        shown = pv.Show(source, self.proxy)
        pv.SetProperties(shown, ColorArrayName=("POINTS", ""), AmbientColor=colour,
                         DiffuseColor=colour, **settings)
        return shown

    def colour(self, source: Any, array: tuple[str, str], colours: Any, **settings: Any) -> None:
        pv.SetProperties(pv.Show(source, self.proxy), ColorArrayName=array, LookupTable=colours,
                         **settings)

    def legend(self, colours: Any, title: str, length: float = 0.6, **settings: Any) -> None:
        pv.SetProperties(
            pv.GetScalarBar(colours, self.proxy), Title=title, ComponentTitle="", Visibility=1,
            AutoOrient=0, Orientation="Horizontal", WindowLocation="Any Location",
            Position=((1 - length) / 2, 12 / self.camera.pixels[1]), ScalarBarLength=length,
            ScalarBarThickness=14, TitleColor=INK, LabelColor=INK, TitleFontSize=FONT,
            LabelFontSize=FONT - 2, **settings)

    def scale(self, colours: Any, title: str, low: float, high: float) -> None:
        """The legend of a range of values."""
        self.legend(colours, title, UseCustomLabels=1, CustomLabels=[low, (low + high) / 2, high],
                    AutomaticLabelFormat=0, LabelFormat="%.3g", AddRangeLabels=0)

    def key(self, names: dict[str, Colour]) -> None:
        """The legend of a few colours."""
        width, height = self.camera.pixels
        lengths = [52 + 0.6 * FONT * len(name) for name in names]
        left = (width - sum(lengths)) / 2 + 12
        for (name, colour), length in zip(names.items(), lengths):
            # A swatch is a letter on a ground of its own colour.
            for text, shift, ink, border in (("M", 0, colour, "Always"), (name, 28, INK, "Never")):
                self.write(pv.Text(Text=text, registrationName="key: " + name), FONT, Color=ink,
                           ShowBorder=border, BorderColor=colour, WindowLocation="Any Location",
                           BackgroundColor=(*colour, 0 if shift else 1),
                           Position=((left + shift) / width, 30 / height))
            left += length

    def scale_bar(self) -> None:
        camera = self.camera
        length = round_length(0.4 * camera.width)
        # At the lower right, with room for its text
        end = camera.centre + camera.right * (camera.width / 2 - 76 * camera.pixel) \
            - camera.up * (camera.height / 2 + 22 * camera.pixel)
        start = end - camera.right * length
        self.paint(pv.Line(Point1=list(start), Point2=list(end), Resolution=1,
                           registrationName="scale bar"), (0, 0, 0), LineWidth=5)
        text = with_prefix(length, "m", {-9: "n", -6: "\u00b5", -3: "m", 0: "", 3: "k"})
        self.write(pv.Text(Text=text, registrationName="length"), FONT,
                   TextPropMode="Billboard 3D Text",
                   BillboardPosition=list(end + camera.pixel * 10 * (camera.right - camera.up)))
