"""A case's fields as ParaView sources. This runs under pvbatch, in the case's folder."""
from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
from paraview import simple as pv
from vtkmodules.util.numpy_support import vtk_to_numpy

from .plan import Plan
from .table import Array

# Of a larger image only the middle is shown, with this many voxels along a side.
LONGEST_SIDE, LONGEST_FLAT_SIDE = 128, 1000

# The closed surface of an image's fluid, for which ParaView's own filters take far longer. A layer
# of lower values round the image closes it, just beyond the sides.
VOXEL_BODIES = """
import numpy
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkFiltersCore import vtkFlyingEdges3D
voxels, image = inputs[0].CellData, vtkImageData()
low = numpy.array(inputs[0].GetBounds()[::2])
corners, spacing = numpy.array(inputs[0].GetDimensions()), inputs[0].GetSpacing()
image.SetDimensions(*corners + 2)
image.SetSpacing(*spacing)
image.SetOrigin(*low - spacing)

def smoothed(values):
    values = numpy.pad(numpy.asarray(values, "u2").reshape(corners[::-1] - 1), 2, "edge")
    for _ in range(3):
        values = values[1:] + values[:-1]
        values = values[:, 1:] + values[:, :-1]
        values = values[:, :, 1:] + values[:, :, :-1]
    return values * numpy.float32(1 / 8 ** 3)

body = smoothed((voxels["alpha"] == %d) & (voxels["pore"] > 0))
image.GetPointData().SetScalars(numpy_to_vtk(numpy.pad(body, 1, constant_values=-3).ravel()))
contour = vtkFlyingEdges3D()
contour.SetInputData(image)
contour.SetValue(0, 0.5)
contour.ComputeScalarsOff()
contour.Update()
output.ShallowCopy(contour.GetOutput())
if output.GetNumberOfPoints() and "trapped" in voxels.keys():
    x, y, z = numpy.rint((numpy.asarray(output.Points) - low) / spacing).astype(int).T
    output.PointData.append(smoothed(voxels["trapped"])[z, y, x], "trapped")
"""

# Turns the cells of a wedge into a whole body. They are widened to a sector, and that is repeated.
REVOLVE = """
import numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkAppendFilter
wedge, sectors = self.GetInput(), 48
points = vtk_to_numpy(wedge.GetPoints().GetData()).astype(float)
across = numpy.ptp(points, axis=0).argmin()
others = [axis for axis in range(3) if axis != across]
slopes = [numpy.corrcoef(abs(points[:, across]), abs(points[:, axis]))[0, 1] for axis in others]
out = others[int(numpy.argmax(slopes))]
radii = numpy.hypot(points[:, out], points[:, across]) * numpy.sign(points[:, out])
joined = vtkAppendFilter()
joined.MergePointsOn()
for number in range(sectors):
    sector = wedge.NewInstance()
    sector.DeepCopy(wedge)
    angles = 2 * numpy.pi / sectors * ((number + (points[:, across] * radii > 0)) % sectors)
    turned = vtk_to_numpy(sector.GetPoints().GetData())
    turned[:, out], turned[:, across] = radii * numpy.cos(angles), radii * numpy.sin(angles)
    if sector.GetCellData().HasArray("U"):
        flow = vtk_to_numpy(sector.GetCellData().GetArray("U"))
        phase = numpy.exp(2j * numpy.pi * (number + 0.5) / sectors)
        spun = (flow[:, out] + 1j * flow[:, across]) * phase
        flow[:, out], flow[:, across] = spun.real, spun.imag
    joined.AddInputData(sector)
joined.Update()
self.GetOutput().ShallowCopy(joined.GetOutput())
"""


def is_wedge() -> bool:
    return any(re.search(rb"type\s+wedge\s*;", file.read_bytes())
               for home in ("", "processor0/")
               for file in Path().glob(home + "constant/polyMesh/boundary"))


def open_mesh(marker: str) -> Any:
    reader = pv.OpenFOAMReader(FileName=marker, registrationName=marker)
    reader.Createcelltopointfiltereddata = 0
    if len(list(Path().glob("processor0/[0-9]*"))) > len(list(Path().glob("[0-9]*"))):
        reader.CaseType = "Decomposed Case"
        reader.Refresh()
    reader.UpdatePipelineInformation()
    if not list(reader.CellArrays.Available):
        reader.SkipZeroTime = 0
        reader.Refresh()
    return reader


def calculate(source: Any, name: str, formula: str) -> Any:
    return pv.Calculator(Input=source, AttributeType="Cell Data", ResultArrayName=name,
                         Function=formula, ResultArrayType="Float", registrationName=name)


class Fields:
    def __init__(self, plan: Plan) -> None:
        self.wetting = plan.wetting
        self.image = plan.files[0].endswith(".vti")
        self.reader = pv.XMLImageDataReader(FileName=plan.files, registrationName="image") \
            if self.image else open_mesh(plan.files[0])
        self.reader.UpdatePipelineInformation()
        self.choose_times(plan)
        self.choose_arrays(plan.direction)
        # The whole image, or the cells of a mesh
        self.cells = self.middle() if self.image else self.merged()
        if plan.states and plan.time is None:
            self.read(flow=False)
            self.time = max(self.times, key=self.merit)
        self.read()
        self.corners = self.find_corners()
        self.low, self.high = self.corners.min(axis=0), self.corners.max(axis=0)
        self.size = self.high - self.low
        # The axes along which there is a single cell, the likeliest normal of a 2-D case first
        inner = np.minimum(self.corners - self.low, self.high - self.corners) > 1e-4 * self.size
        self.thin = [axis for axis in (2, 1, 0) if not inner[:, axis].any()]

    def choose_times(self, plan: Plan) -> None:
        # An image's files have the times 0, 1, 2 and so on, whatever their states are.
        known = list(range(len(plan.files))) if self.image else plan.states
        self.times: list[float] = [*map(float, known or np.atleast_1d(
            self.reader.TimestepValues or 0))]
        wanted = np.inf if plan.time is None else plan.time
        numbers = np.array(plan.states or self.times)
        self.time = self.times[np.argmin(abs(numbers - min(wanted, numbers[-1])))]
        self.labels = dict(zip(self.times, plan.labels or [
            f"t = {time:g} s" + f" ({time / 86400:.4g} days)" * (time > 2e5)
            for time in self.times if len(self.times) > 1]))

    def choose_arrays(self, direction: str) -> None:
        self.reader.UpdatePipeline(self.time)
        names = self.reader.CellData.keys()
        if not names:
            sys.exit("it holds no fields. Run a solver first.")

        def first(*wanted: str) -> str:
            return next((name for name in wanted if name in names), "")

        self.phase, self.trapped = first("alpha", "S"), first("trapped")
        # What flows in a driven cell goes before its cell problems.
        self.velocity = first(*["v"] * (not direction),
                              *(f"{name}_{axis}" for name in ("w", "wSingle")
                                for axis in direction or "xyz"), "U")
        if not self.velocity and (not self.phase or first(*(f"w_{axis}" for axis in "xyz"))):
            sys.exit(f"it holds no flow along {direction or 'any axis'}. Run a solver, or "
                     "choose another -direction.")
        self.mask = first("throughFlow_" + self.velocity[-1:])

    def read(self, flow: bool = True) -> None:
        """Read only what is shown."""
        names = [self.phase, self.trapped, "pore" * self.image] + [self.velocity, self.mask] * flow
        setattr(self.reader, "CellArrayStatus" if self.image else "CellArrays",
                [name for name in names if name])

    def middle(self) -> Any:
        sides = self.reader.GetDataInformation().GetExtent()[1::2]
        longest = LONGEST_FLAT_SIDE if 1 in sides else LONGEST_SIDE
        if max(sides) <= longest:
            return self.reader
        return pv.ExtractSubset(Input=self.reader, VOI=[
            (side + sign * min(side, longest)) // 2 for side in sides for sign in (-1, 1)])

    def merged(self) -> Any:
        cells = pv.MergeBlocks(Input=self.reader, MergePoints=0)
        if self.reader.CaseType == "Decomposed Case":
            cells = pv.CleantoGrid(Input=cells)
        return pv.ProgrammableFilter(Input=cells, Script=REVOLVE) if is_wedge() else cells

    def data(self, source: Any, time: float | None = None) -> Any:
        """What a source holds, by default at the picture's time."""
        source.UpdatePipeline(self.time if time is None else time)
        return source.GetClientSideObject().GetOutputDataObject(0)

    def share(self, name: str, time: float | None = None) -> float:
        """The mean of an array over the pores' cells, or 0 if there is no such array."""
        arrays = self.data(self.cells, time).GetCellData()
        if not arrays.HasArray(name):
            return 0
        values = vtk_to_numpy(arrays.GetArray(name))
        return float(values.mean(where=vtk_to_numpy(arrays.GetArray("pore")) > 0
                                 if self.image else True))

    def merit(self, time: float) -> float:
        """A telling state has water, oil that can flow and trapped oil."""
        water, trapped = self.share("alpha", time), self.share("trapped", time)
        water = 1 - water if self.wetting == 2 else water
        return water * (1 - water - 0.8 * trapped) * (0.003 + min(trapped, 0.15))

    def find_corners(self) -> Array:
        """The points of a mesh, or three along each side of an image."""
        data = self.data(self.cells)
        if not self.image:
            return np.array(vtk_to_numpy(data.GetPoints().GetData()), float)
        low, high = np.reshape(data.GetBounds(), (3, 2)).T
        return np.array([low, low + data.GetSpacing(), high])

    def bodies(self, alpha: int) -> list[Any]:
        """The surfaces round the fluid that has this alpha, with `trapped` at their vertices: the
        interface, and the walls and sides that close it.

        Averaging to the vertices, back and again takes the cells' steps out of the interface.
        """
        if self.image:
            return [pv.ProgrammableFilter(Input=self.cells, OutputDataSetType="vtkPolyData",
                                          Script=VOXEL_BODIES % alpha, registrationName="bodies")]
        points = pv.CellDatatoPointData(
            Input=calculate(self.cells, "body", "alpha" if alpha else "1-alpha"),
            ProcessAllArrays=0, CellDataArraytoprocess=["body", "trapped"])
        shares = pv.CellDatatoPointData(Input=pv.PointDatatoCellData(Input=points))
        interface = pv.Contour(Input=shares, ContourBy=("POINTS", "body"), Isosurfaces=[0.5],
                               registrationName="interface")
        # ParaView 6 has only the first name, and 5.11 only the second.
        normals = getattr(pv, "SurfaceNormals", None) or pv.GenerateSurfaceNormals
        skin = normals(Input=pv.ExtractSurface(Input=shares), FeatureAngle=35)
        return [normals(Input=interface, Splitting=0),
                pv.Clip(Input=skin, ClipType="Scalar", Scalars=("POINTS", "body"), Value=0.5,
                        Invert=0, registrationName="caps")]

    def extremes(self, name: str) -> tuple[float, float]:
        """The range of an array over all times."""
        found = []
        for time in self.times:
            self.reader.UpdatePipeline(time)
            found += self.reader.CellData[name].GetRange()
        return min(found), max(found)
