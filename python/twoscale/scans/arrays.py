"""Arrays of numpy, HDF5, MATLAB and VTK. Each library is imported only when it is needed."""
from __future__ import annotations

from pathlib import Path
from typing import IO, Any

import numpy as np

from .netcdf import netcdf
from .pixels import values_of
from .request import Request
from .slicer import Slicer, choose
from .volume import Fault, Samples, Volume


def numpy_header(stream: IO[bytes]) -> Any:
    """The shape of a .npy file's array, whether it is transposed, and its type."""
    version = np.lib.format.read_magic(stream)  # type: ignore[no-untyped-call]
    read: Any = (np.lib.format.read_array_header_1_0 if version == (1, 0)
                 else np.lib.format.read_array_header_2_0)
    return read(stream)


class NumpyFile:
    """The array in a .npy file, along its stored axes. No part stays in memory."""

    def __init__(self, file: Path):
        with open(file, "rb") as stream:
            shape, self.transposed, self.dtype = numpy_header(stream)
            self.file, self.offset = file, stream.tell()
        self.shape = shape[::-1] if self.transposed else shape
        needed = np.prod(shape, dtype=float) * self.dtype.itemsize
        if not self.dtype.hasobject and self.offset + needed > file.stat().st_size:
            raise Fault(f"is truncated: it is too short for the shape {shape}. Copy it again.")

    def __getitem__(self, index: tuple[slice | int, ...]) -> Samples:
        """Reads the stretch of the file that the indices up to the first range select."""
        axis = next(i for i, part in enumerate(index) if isinstance(part, slice))
        parts = [np.atleast_1d(np.arange(side)[part]) for side, part in zip(self.shape, index)]
        start = np.ravel_multi_index([part[0] for part in parts[:axis + 1]]
                                     + [0] * (len(index) - axis - 1), self.shape)
        shape = (len(parts[axis]), *self.shape[axis + 1:])
        block = np.fromfile(self.file, self.dtype, int(np.prod(shape)),
                            offset=self.offset + int(start) * self.dtype.itemsize)
        return np.asarray(block.reshape(shape)[(slice(None), *index[axis + 1:])])


def numpy(file: Path, request: Request) -> Volume:
    """The array is indexed [z, y, x], in whichever order it is stored."""
    array = NumpyFile(file)
    slicer = Slicer(array, request)
    volume = slicer.volume()
    if array.transposed:
        volume.axes = [2, 1, 0] if len(slicer.axes) == 3 else [1, 0, 2]
    return volume


def hdf5(file: Path, request: Request) -> Volume:
    import h5py

    root = h5py.File(file, "r")
    if "_NCProperties" in root.attrs:
        root.close()
        return netcdf(file, request)
    names: list[str] = []
    root.visit(names.append)
    array = root[choose({name: root[name].shape or () for name in names
                         if isinstance(root[name], h5py.Dataset) and name[0] != "#"},
                        request.dataset)]
    volume = Slicer(array, request, array.chunks).volume()
    # Fiji and ilastik give the sides in this attribute, with z first.
    sides = np.ravel(array.attrs.get("element_size_um", []))
    if sides.size in (2, 3):
        volume.spacing, volume.unit = [*sides[::-1], 0][:3], 1e-6
    return volume


def matlab(file: Path, request: Request) -> Volume:
    """The array is indexed (x, y, z)."""
    with open(file, "rb") as stream:
        if stream.read(10) == b"MATLAB 7.3":
            return hdf5(file, request)
    from scipy import io

    shapes = {name: shape for name, shape, kind in io.whosmat(file)
              if kind not in ("char", "cell", "struct")}
    name = choose(shapes, request.dataset)

    class Variable:
        """It is loaded when its size has been accepted."""
        shape, dtype, values = shapes[name][::-1], float, None

        def __getitem__(self, index: Any) -> Any:
            if self.values is None:
                self.values = io.loadmat(file, variable_names=[name])[name].T
            return self.values[index]

    return Slicer(Variable(), request).volume()


def vti(file: Path, request: Request) -> Volume:
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonCore import vtkLogger
    from vtkmodules.vtkCommonDataModel import vtkDataObject
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
    from vtkmodules.vtkIOXML import vtkXMLImageDataReader

    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    reader, errors = vtkXMLImageDataReader(), []
    for source in (reader, reader.GetExecutive()):
        source.AddObserver("ErrorEvent", lambda *_: errors.append(True))
    reader.SetFileName(str(file))
    reader.UpdateInformation()
    if errors:
        raise Fault("is a VTK file, but truncated or no ImageData. Save it as .vti again, in the "
                    "data mode Binary: some builds of VTK cannot read appended data.")
    information = reader.GetOutputInformation(0)
    extent = information.Get(vtkStreamingDemandDrivenPipeline.WHOLE_EXTENT())
    points = np.subtract(extent[1::2], extent[::2]) + 1
    in_cells = [reader.GetCellArrayName(i) for i in range(reader.GetNumberOfCellArrays())]
    shapes = {reader.GetPointArrayName(i): points.tolist()
              for i in range(reader.GetNumberOfPointArrays())}
    shapes.update({name: np.maximum(points - 1, 1).tolist() for name in in_cells})
    name = choose(shapes, request.dataset)
    size, cells = shapes[name], name in in_cells
    for arrays in (reader.GetCellDataArraySelection(), reader.GetPointDataArraySelection()):
        arrays.DisableAllArrays()
        arrays.EnableArray(name)
    depth = max(int(1e7 / size[0] / size[1]), 1)

    def page(z: int) -> Samples:
        first = extent[4] + z - z % depth
        reader.UpdateExtent((*extent[:4], first, min(first + depth - 1 + cells, extent[5])))
        image = reader.GetOutput()
        array = (image.GetCellData() if cells else image.GetPointData()).GetArray(name)
        if errors or array is None:
            raise Fault("is truncated or damaged. Copy or export it again.")
        block = vtk_to_numpy(array).reshape(-1, size[1], size[0], array.GetNumberOfComponents())
        return values_of(block[extent[4] + z - image.GetExtent()[4]], request)

    turn = information.Get(vtkDataObject.DIRECTION()) or np.eye(3)
    volume = Volume(size, page, list(map(abs, information.Get(vtkDataObject.SPACING()))))
    if not volume.orient(np.reshape(turn, (3, 3)).T):
        request.note("has oblique axes. Those of the stored array are taken.")
    return volume
