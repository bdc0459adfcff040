"""A user's surface, as a file that OpenFOAM can read."""
from __future__ import annotations

import gzip
import io
import re
import zlib
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from ..command import BadInput

FORMATS = (".stl", ".obj", ".ply", ".vtk", ".vtp")


def as_obj(file: Path, suffix: str, content: bytes) -> bytes:
    """Read by VTK"""
    from vtkmodules import vtkIOGeometry, vtkIOLegacy, vtkIOPLY, vtkIOXML
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonCore import vtkLogger
    from vtkmodules.vtkFiltersCore import vtkTriangleFilter
    from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter

    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    reader = {".obj": vtkIOGeometry.vtkOBJReader, ".ply": vtkIOPLY.vtkPLYReader,
              ".vtk": vtkIOLegacy.vtkDataSetReader, ".vtp": vtkIOXML.vtkXMLPolyDataReader}[suffix]()
    skin, triangles = vtkGeometryFilter(), vtkTriangleFilter()
    with TemporaryDirectory() as folder:
        copy = Path(folder, "surface" + suffix)
        copy.write_bytes(content)
        reader.SetFileName(str(copy))
        skin.SetInputConnection(reader.GetOutputPort())
        triangles.SetInputConnection(skin.GetOutputPort())
        triangles.Update()
    surface = triangles.GetOutput()
    if not surface.GetNumberOfPolys():
        raise BadInput(f"{file}: holds no triangles, or is truncated. Export it again."
                       + " Choose the data mode Binary: some builds of VTK cannot read appended "
                         "data." * (b"<AppendedData" in content))
    text = io.BytesIO()
    np.savetxt(text, vtk_to_numpy(surface.GetPoints().GetData()), "v %.12g %.12g %.12g")
    np.savetxt(text, vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, 3) + 1,
               "f %d %d %d")
    return text.getvalue()


def readable_surface(file: Path) -> tuple[str, bytes]:
    """The suffix and the content of an STL or OBJ file"""
    name, content = file.name.lower(), file.read_bytes()
    suffix = Path(name.removesuffix(".gz")).suffix
    if suffix not in FORMATS:
        raise BadInput(f"{file}: is not named {', '.join(FORMATS)}, with or without .gz. Convert "
                       "it with surfaceConvert, or give a scan to scanToRelPerm.")
    try:
        content = gzip.decompress(content) if name.endswith(".gz") else content
    except (OSError, EOFError, zlib.error):
        raise BadInput(f"{file}: is truncated, or is no gzip file. Compress it again.") from None
    # OpenFOAM does not know the indices of an OBJ file that count backwards.
    if suffix == ".stl" or (suffix == ".obj" and not re.search(rb"(?m)^f\b.*\s-\d", content)):
        return suffix, content
    return ".obj", as_obj(file, suffix, content)
