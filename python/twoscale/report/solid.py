"""The cell's hull and its solid, neither of which is part of a mesh. This runs under pvbatch."""
from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from paraview import simple as pv
from vtkmodules import (vtkCommonDataModel, vtkFiltersCore, vtkFiltersGeneral, vtkFiltersGeometry,
                        vtkFiltersSources, vtkIOXML)
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy

from .fields import Fields
from .table import Array

# An outward normal, and the plane's distance from the origin along it
Side = tuple[Array, float]
# Normals, centres and areas
Faces = tuple[Array, Array, Array]
Mask = NDArray[np.bool_]
# How far smoothing reaches, in samples
REACH = 4
# The share of the height at which the grains are cut. A scan's would hide most of its pores.
CUT, CUT_OF_IMAGE = 0.4, 0.12


def passed(data: Any, step: Any, **settings: Any) -> Any:
    """The output of a VTK filter."""
    step.SetInputData(data)
    for name, value in settings.items():
        getattr(step, "Set" + name)(*value if isinstance(value, tuple) else [value])
    step.Update()
    return step.GetOutput()


def outer_faces(mesh: Any) -> Faces:
    skin = passed(passed(mesh, vtkFiltersGeometry.vtkDataSetSurfaceFilter()),
                  vtkFiltersCore.vtkTriangleFilter())
    points = vtk_to_numpy(skin.GetPoints().GetData()).astype(float)
    a, b, c = points[vtk_to_numpy(skin.GetPolys().GetConnectivityArray()).reshape(-1, 3).T]
    normals = np.cross(b - a, c - a)
    areas = np.linalg.norm(normals, axis=1) + 1e-300
    return normals / areas[:, None], (a + b + c) / 3, areas


def find_sides(fields: Fields, faces: Faces | None) -> list[Side]:
    """The hull's sides are the large planes of faces that have the whole mesh behind them.

    So periods may be slanted, and patches have any name. A side that is all solid has no
    faces. It lies opposite another one, or else on the mesh's bounds.
    """
    sides: list[Side] = []

    def add(normal: Array, offset: float | None = None) -> None:
        if all(normal @ other < 0.999 for other, _ in sides):
            sides.append((normal, (fields.corners @ normal).max() if offset is None else offset))

    if faces:
        normals, centres, areas = faces
        _, groups = np.unique(np.round(50 * normals).astype(int) @ (1, 101, 101 ** 2),
                              return_inverse=True)
        totals = np.bincount(groups, areas)
        for group in np.argsort(-totals)[:64]:
            normal = np.median(normals[groups == group], axis=0)
            heights, offsets = fields.corners @ normal, centres @ normal
            # A few points may jut out of a side.
            outer = (groups == group) & (offsets > heights.max() - 0.03 * np.ptp(heights))
            if areas[outer].sum() * np.ptp(heights) > 0.1 * fields.size.prod():
                add(normal, np.median(offsets[outer]))
    for axis in np.eye(3):
        found = [normal for normal, _ in sides]
        if np.linalg.matrix_rank([*found, axis], 0.05) > np.linalg.matrix_rank(
                [*found, 0 * axis], 0.05):
            add(axis)
    for normal, _ in list(sides):
        add(-normal)
    return sides


def plane_of(side: Side) -> Any:
    """Its normal points inwards, to what VTK's clips keep."""
    plane = vtkCommonDataModel.vtkPlane()
    plane.SetNormal(*-side[0])
    plane.SetOrigin(*side[1] * side[0])
    return plane


def trimmed(surface: Any, sides: list[Side]) -> Any:
    for side in sides:
        surface = passed(surface, vtkFiltersCore.vtkPolyDataPlaneClipper(), Plane=plane_of(side),
                         Capping=False, ClippingLoops=False)
    return surface


def hull_of(fields: Fields, sides: list[Side], edges: bool = False) -> Any:
    cube = vtkFiltersSources.vtkCubeSource()
    reach = fields.size.max()
    cube.SetBounds(*np.transpose([fields.low - reach, fields.high + reach]).ravel())
    cube.Update()
    planes = vtkCommonDataModel.vtkPlaneCollection()
    for side in sides:
        planes.AddItem(plane_of(side))
    return passed(passed(cube.GetOutput(), vtkFiltersCore.vtkCleanPolyData()),
                  vtkFiltersGeneral.vtkClipClosedSurface(), ClippingPlanes=planes,
                  Tolerance=1e-7 * reach, GenerateOutline=edges, GenerateFaces=not edges)


def smoothed(mask: Mask, width: float) -> Array:
    values = np.pad(mask, REACH + 1).astype(np.float32)
    steps = range(-REACH, REACH + 1)
    for axis in range(3):
        values = np.sum([np.roll(values, step, axis) * float(np.exp(-0.5 * (step / width) ** 2))
                         for step in steps], axis=0)
    return np.asarray(values)


def shares_of(solid: Mask, known: Mask, first: Array, spacing: float, width: float) -> Any:
    """An image of the solid's share round each sample. It runs on past the known ones."""
    share = smoothed(solid & known, width) / (smoothed(known, width) + 1e-20)
    image = vtkCommonDataModel.vtkImageData()
    image.SetDimensions(*share.shape[::-1])
    image.SetSpacing(*3 * [spacing])
    image.SetOrigin(*first - (REACH + 1) * spacing)
    image.GetPointData().SetScalars(numpy_to_vtk(share.ravel(), deep=True))
    return image


def body_of(shares: Any, sides: list[Side], share: float) -> Any:
    """The solid's walls within the sides, and its caps on them.

    Each cap is cut from the image, as filling a rock's outlines with triangles often fails.
    """
    parts = vtkFiltersCore.vtkAppendPolyData()
    parts.AddInputData(trimmed(passed(shares, vtkFiltersCore.vtkFlyingEdges3D(), Value=(0, share),
                                      ComputeNormals=0, ComputeScalars=0), sides))
    for side in sides:
        section = passed(shares, vtkFiltersCore.vtkFlyingEdgesPlaneCutter(), Plane=plane_of(side))
        parts.AddInputData(trimmed(passed(section, vtkFiltersCore.vtkClipPolyData(), Value=share),
                                   [other for other in sides if other is not side]))
    parts.Update()
    return passed(parts.GetOutput(), vtkFiltersCore.vtkPolyDataNormals(), Splitting=0,
                  Consistency=0)


def solid_of_image(image: Any) -> Any:
    """As far up as it is shown"""
    pore = vtk_to_numpy(image.GetCellData().GetArray("pore")).reshape(
        np.array(image.GetDimensions()[::-1]) - 1)
    pore = pore[:int(CUT_OF_IMAGE * len(pore)) + REACH + 2]
    spacing = image.GetSpacing()[0]
    return shares_of(pore == 0, np.ones(pore.shape, bool),
                     np.array(image.GetBounds()[::2]) + spacing / 2, spacing, 0.9)


def solid_of_mesh(mesh: Any, bounds: tuple[float, ...], sides: list[Side]) -> Any:
    """The solid is where a sample within the hull finds no cell."""
    low, high = np.reshape(bounds, (3, 2)).T
    spacing = ((high - low).prod() / np.clip(4 * mesh.GetNumberOfCells(), 1e6, 8e6)) ** (1 / 3)
    counts = np.ceil((high - low) / spacing).astype(int) + 1
    samples = vtkCommonDataModel.vtkImageData()
    samples.SetDimensions(*counts)
    samples.SetSpacing(*3 * [spacing])
    samples.SetOrigin(*low)
    bare = mesh.NewInstance()
    bare.CopyStructure(mesh)
    found = passed(samples, vtkFiltersCore.vtkProbeFilter(), SourceData=bare)
    solid = vtk_to_numpy(found.GetPointData().GetArray("vtkValidPointMask")) == 0
    z, y, x = np.ix_(*(low[axis] + spacing * np.arange(counts[axis]) for axis in (2, 1, 0)))
    known = np.all([n[0] * x + n[1] * y + n[2] * z < offset - 0.9 * spacing
                    for n, offset in sides], axis=0)
    return shares_of(solid.reshape(known.shape), known, low, spacing, 1.5)


def saved(data: Any, file: Path) -> Any:
    """A reader of the data, which a state can refer to."""
    writer = vtkIOXML.vtkXMLPolyDataWriter()
    writer.SetInputData(data)
    # ParaView 5.11 cannot read appended data with a recent Expat.
    writer.SetDataModeToBinary()
    writer.SetCompressorTypeToLZ4()
    writer.SetFileName(str(file))
    writer.Write()
    return pv.XMLPolyDataReader(FileName=[str(file)], registrationName=file.name)


def outline_and_solid(fields: Fields, folder: Path) -> tuple[Any, list[Any]]:
    """The solid comes in parts, and has none if the cells fill the hull.

    In 2-D it is a sheet behind the cells. In 3-D it is the lower grains, and then a mesh's
    upper ones. A rock's upper grains would hide its pores even if they were faint.
    """
    data = fields.data(fields.cells)
    faces = None if fields.image else outer_faces(data)
    sides = find_sides(fields, faces)
    outline = saved(hull_of(fields, sides, edges=True), folder / "outline.vtp")
    if faces:
        filled = np.any([faces[1] @ normal > offset - 1e-3 * abs(normal) @ fields.size
                         for normal, offset in sides], axis=0).all()
    else:
        filled = data.GetCellData().GetArray("pore").GetRange()[0] > 0
    if filled or fields.phase == "S":
        return outline, []
    if fields.thin:
        eye = np.eye(3)[fields.thin[0]]
        back = (eye, (fields.low + fields.size / 10) @ eye)
        return outline, [saved(hull_of(fields, [*sides, back]), folder / "solid.vtp")]
    shares = solid_of_image(data) if fields.image else solid_of_mesh(
        data, hull_of(fields, sides).GetBounds(), sides)
    up = np.eye(3)[2]
    level = fields.low[2] + (CUT_OF_IMAGE if fields.image else CUT) * fields.size[2]
    parts = [saved(body_of(shares, [*sides, (up, level)], 0.5), folder / "solid.vtp")]
    if not fields.image:
        # A little shrunk, or it would mottle the oil that touches it
        parts.append(saved(body_of(shares, [*sides, (-up, -level)], 0.7), folder / "cutAway.vtp"))
    return outline, parts
