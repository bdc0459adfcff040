"""The ParaView scene of a case. twoScaleRender runs this under pvbatch."""
from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Any

from paraview import simple as pv

FLUID1, FLUID2 = (0.0, 0.45, 0.70), (0.96, 0.78, 0.45)
EDDY, PASSING = (0.84, 0.37, 0.0), (0.85, 0.88, 0.9)
MOST_FRAMES = 60

# Of a larger image only the middle is shown.
MOST_VOXELS = 4e6


def viridis() -> str:
    """The name of that colour map, which ParaView 6.1 has shortened."""
    presets = pv.servermanager.vtkSMTransferFunctionPresets.GetInstance()
    return "Viridis" if presets.HasPreset("Viridis") else "Viridis (matplotlib)"


def open_mesh(marker: Path) -> Any:
    reader = pv.OpenFOAMReader(FileName=str(marker))
    reader.Createcelltopointfiltereddata = 0
    if len(list(marker.parent.glob("processor0/[0-9]*"))) > len(
            list(marker.parent.glob("[0-9]*"))):
        reader.CaseType = "Decomposed Case"
    if not list(reader.CellArrays.Available):
        reader.SkipZeroTime = 0
    return reader


def open_image(file: Path) -> Any:
    """One file, or all of a sweep's as a series in time."""
    files = sorted(file.parent.glob("state*.vti")) if file.name != "cell.vti" else [file]
    return pv.XMLImageDataReader(FileName=list(map(str, files)))


def image_sides(reader: Any) -> list[int]:
    return list(reader.GetDataInformation().GetExtent()[1::2])


def pore_voxels(reader: Any) -> Any:
    sides = image_sides(reader)
    longest = round(MOST_VOXELS ** (1 / (3 - sides.count(1))))
    middle = pv.ExtractSubset(Input=reader)
    middle.VOI = [(side + sign * min(side, longest)) // 2 for side in sides for sign in (-1, 1)]
    return pv.Threshold(Input=middle, Scalars=("CELLS", "pore"), LowerThreshold=0.5,
                        UpperThreshold=1)


class Scene:
    """Views side by side: the fluids, the flow, and the through-flow mask."""

    def __init__(self, marker: Path, direction: str, time: float) -> None:
        image = marker.suffix == ".vti"
        reader = open_image(marker) if image else open_mesh(marker)
        # A sweep's states count from 1, and ParaView's files from 0.
        time -= image
        reader.UpdatePipelineInformation()
        self.times: list[float] = list(reader.TimestepValues) or [0.0]
        self.time = min(self.times, key=lambda t: abs(t - min(time, self.times[-1])))
        reader.UpdatePipeline(self.time)
        self.fields: list[str] = reader.CellData.keys()
        if not self.fields:
            sys.exit("it holds no fields. Run a solver first.")

        self.cells = pore_voxels(reader) if image else pv.MergeBlocks(Input=reader, MergePoints=0)
        self.cells.UpdatePipeline(self.time)
        bounds = self.cells.GetDataInformation().GetBounds()
        self.size = [bounds[2 * i + 1] - bounds[2 * i] for i in range(3)]
        self.centre = [(bounds[2 * i + 1] + bounds[2 * i]) / 2 for i in range(3)]
        self.flat = 1 in image_sides(reader) if image else any(
            b"empty;" in file.read_bytes()
            for file in marker.parent.glob("constant/polyMesh/boundary"))
        self.normal = [float(side == min(self.size)) for side in self.size]
        if image and "alpha" in self.fields:
            # Its mean at a vertex would be rounded to a whole number.
            self.cells = pv.Calculator(Input=self.cells, AttributeType="Cell Data",
                                       ResultArrayName="alpha", Function="alpha")
        self.smooth = pv.CellDatatoPointData(Input=self.cells, PassCellData=1)
        if self.flat:
            self.smooth = pv.Slice(Input=self.smooth)
            self.smooth.SliceType.Origin = self.centre
            self.smooth.SliceType.Normal = self.normal
        self.smooth.UpdatePipeline(self.time)

        self.views: list[Any] = []
        phase = self.first("alpha", "S")
        if phase:
            self.show_fluids(phase)
        self.show_flow(self.first(f"w_{direction}", f"wSingle_{direction}", "U"), phase)
        if mask := self.first(f"throughFlow_{direction}"):
            self.show_mask(mask)
        if not self.views:
            sys.exit(f"it holds no flow along {direction}. Choose another -direction.")
        self.layout = self.arrange()

    def first(self, *names: str) -> str:
        return next((name for name in names if name in self.fields), "")

    def new_view(self, title: str) -> Any:
        view = pv.CreateRenderView()
        view.UseColorPaletteForBackground = 0
        view.Background = (1, 1, 1)
        view.OrientationAxesVisibility = 0
        text = pv.Show(pv.Text(Text=title), view)
        text.Color, text.FontSize, text.WindowLocation = (0, 0, 0), 16, "Upper Center"
        self.views.append(view)
        self.paint(pv.Outline(Input=self.cells), view, (0.3, 0.3, 0.3))
        return view

    def paint(self, source: Any, view: Any, colour: tuple[float, ...]) -> Any:
        shown = pv.Show(source, view)
        shown.ColorArrayName = ("POINTS", "")
        shown.AmbientColor = shown.DiffuseColor = colour
        return shown

    def colour(self, source: Any, view: Any, name: str, where: str = "POINTS") -> Any:
        shown = pv.Show(source, view)
        shown.ColorArrayName = (where, name)
        shown.LookupTable = pv.GetColorTransferFunction(name)
        shown.LookupTable.AutomaticRescaleRangeMode = "Never"
        if self.flat:
            shown.Ambient, shown.Diffuse = 1, 0
        return shown.LookupTable

    def interface(self, phase: str) -> Any:
        return pv.Contour(Input=self.smooth, ContourBy=("POINTS", phase), Isosurfaces=[0.5])

    def show_fluids(self, phase: str) -> None:
        view = self.new_view("Fluid 1 (blue) and fluid 2")
        self.colour(self.smooth, view, phase).RGBPoints = (0, *FLUID2, 1, *FLUID1)
        if self.flat and phase == "alpha":
            self.paint(self.interface(phase), view, (0, 0, 0)).LineWidth = 2

    def show_flow(self, velocity: str, phase: str) -> None:
        if not velocity:
            return
        view = self.new_view(f"Streamlines of {velocity}")
        seeds = pv.MaskPoints(Input=self.smooth, OnRatio=1, RandomSampling=1,
                              MaximumNumberofPoints=90 if self.flat else 250)
        seeds.RandomSamplingMode = "Spatially Stratified Random Sampling"
        lines = pv.StreamTracerWithCustomSource(
            Input=self.smooth, SeedSource=seeds, Vectors=("POINTS", velocity),
            SurfaceStreamlines=self.flat, MaximumStreamlineLength=1.5 * max(self.size),
            TerminalSpeed=0)
        speeds = self.colour(self.smooth if self.flat else lines, view, velocity)
        speeds.ApplyPreset(viridis(), True)
        fastest = self.smooth.PointData[velocity].GetRange(-1)[1]
        speeds.RescaleTransferFunction(0, fastest * (1 if self.flat else 0.5) or 1)
        bar = pv.GetScalarBar(speeds, view)
        bar.Title, bar.ComponentTitle, bar.Orientation = "", "", "Horizontal"
        bar.WindowLocation, bar.LabelColor = "Lower Center", (0, 0, 0)
        bar.ScalarBarLength, bar.ScalarBarThickness, bar.LabelFontSize = 0.6, 8, 12
        bar.DrawTickLabels = 0
        if self.flat:
            self.paint(lines, view, (1, 1, 1))
        if phase == "alpha":
            shown = self.paint(self.interface(phase), view, EDDY if self.flat else FLUID1)
            shown.LineWidth = 2

    def show_mask(self, mask: str) -> None:
        view = self.new_view("Eddies (orange) and through-flow")
        source = self.smooth if self.flat else self.cells
        self.colour(source, view, mask, "CELLS").RGBPoints = (0, *EDDY, 1, *PASSING)

    def arrange(self) -> Any:
        width, height = [s for s, n in zip(self.size, self.normal) if not n][:2] \
            if self.flat and sum(self.normal) == 1 else (1, 1)
        pixels = (max(int(440 * min(width / height, 1.6)), 300), 500)
        layout = pv.CreateLayout("twoScaleFoam")
        place = 0
        for index, view in enumerate(self.views):
            if left := len(self.views) - index - 1:
                layout.SplitHorizontal(place, 1 / (left + 1))
            layout.AssignView(2 * place + 1 if left else place, view)
            place = 2 * place + 2
            eye = self.normal if self.flat else (1.2, 0.9, 2)
            view.CameraFocalPoint = self.centre
            view.CameraPosition = [c + 2 * max(self.size) * e
                                   for c, e in zip(self.centre, eye)]
            view.CameraViewUp = (0, 1, 0) if eye[2] else (0, 0, 1)
            view.CameraParallelProjection = 1
            view.CameraParallelScale = (
                max(0.62 * height, 0.53 * width * pixels[1] / pixels[0])
                if self.flat else 0.92 * max(self.size))
        layout.SetSize(pixels[0] * len(self.views), pixels[1])
        return layout

    def save(self, time: float, file: Path) -> None:
        pv.GetAnimationScene().AnimationTime = time
        for view in self.views:
            view.ViewTime = time
        pv.SaveScreenshot(str(file), self.layout)


def main() -> None:
    pv._DisableFirstRenderCameraReset()
    output = Path(os.environ["SCENE_OUTPUT"])
    scene = Scene(Path(os.environ["SCENE_CASE"]), os.environ["SCENE_DIRECTION"],
                  float(os.environ["SCENE_TIME"]))
    pv.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
    if len(scene.times) > 1:
        for index, time in enumerate(scene.times[::len(scene.times) // MOST_FRAMES + 1]):
            scene.save(time, output / f"frame{index:04}.png")
    scene.save(scene.time, output / "picture.png")
    pv.SaveState(str(output / "state.pvsm"))


if __name__ == "__main__":
    main()
