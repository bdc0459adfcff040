"""Open a scan. Its format is told by its content, as names often mislead."""
from __future__ import annotations

import math
import re
import zlib
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Callable, Union

from ..lengths import shown_length
from .archives import unpack
from .arrays import hdf5, matlab, numpy, vti
from .avizo import avizo
from .metaimage import metaimage
from .netcdf import blocks, netcdf
from .nrrd import nrrd
from .pictures import netpbm, picture
from .raw import raw, start_of
from .request import Request
from .series import listed_files, named_files, slices_among
from .text import is_text, text_image
from .tiff import tiff
from .volume import Fault, Samples, Volume, check_size, shown_dims

Reader = Union[Callable[[Path, Request], Volume], str]
GZIP = b"\x1f\x8b\x08"


def archive(file: Path, request: Request) -> Volume:
    folder = request.scratch_for(file)
    unpack(file, folder, request.dataset)
    return open_file(folder, request)


def refusal(what: str, cure: str = "Save it as a TIFF stack, for instance with Fiji.") -> str:
    return f"is {what}, which cannot be read. {cure}"


# How each format starts, and its reader or why it has none
SIGNATURES: dict[bytes, Reader] = {
    rb"II[*+]\0|MM\0[*+]": tiff,
    rb"\x89PNG|GIF8|.{8}WEBPVP8|.{4}jP  |\xff\xd8\xff[\xc0-\xfe]|BM.{12}[\x0c-\xff]\0\0\0": picture,
    rb"NRRD00": nrrd,
    rb"# Amira|# Avizo": avizo,
    rb"\x93NUMPY": numpy,
    rb"MATLAB ": matlab,
    rb"(.{512})?\x89HDF": hdf5,
    rb"CDF[\x01\x02\x05]": netcdf,
    rb".{257}ustar|PK\x03\x04|.{4}1AY&SY|\xfd7zXZ": archive,
    rb"7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd": refusal("a 7-Zip, RAR or Zstandard archive",
                                                  "Unpack it first."),
    rb".{128}DICM": refusal("a DICOM file"),
    rb".{344}n\+1\0": refusal("a NIfTI file"),
    rb".{208}MAP ": refusal("an MRC file"),
    rb"\xd0\xcf\x11\xe0": refusal("a compound file, such as Zeiss's TXM"),
    rb"%PDF": refusal("a PDF document"),
    rb"# vtk DataFile": refusal("a legacy VTK file",
                                "Save it as .vti, for instance with ParaView."),
    rb"solid ": refusal("an STL surface", "meshToRelPerm and surfaceToCell take those."),
    rb"version https://git-lfs": refusal("a Git LFS pointer in place of the image",
                                         "Run git lfs pull."),
    rb"(\xef\xbb\xbf)?P[1245]\s": netpbm,
    rb"P[36]\s": picture,
    rb"(?i).*<vtkfile": vti,
    rb"(?i).*(d\0?i\0?m\0?s\0?i\0?z\0?e|elementdatafile)": metaimage,
    rb"(?i).*<html": refusal("a web page", "Download the image itself.")}
HEADED = ".am .bmp .h5 .hdf5 .jpeg .jpg .mat .mha .mhd .nc .nhdr .npy .nrrd .pbm .pgm .png .tar " \
         ".tif .tiff .vti .zip"


def reader_of(start: bytes) -> Reader | None:
    return next((reader for signature, reader in SIGNATURES.items()
                 if re.match(signature, start, re.S)), None)


def has_header(file: Path) -> bool:
    start = start_of(file)
    if start.startswith(GZIP):
        with suppress(zlib.error):
            start = zlib.decompressobj(31).decompress(start, 4096)
    return reader_of(start) is not None


def open_series(files: list[Path], request: Request, dims: list[int] | None = None) -> Volume:
    """Files that each hold a slice, or an equal share of the size that a header has given."""
    if request.in_series:
        raise Fault("names other files, and so cannot be a slice itself. Give it alone.")
    request.in_series = True
    opened = lru_cache(maxsize=1)(lambda number: open_file(files[number], request))
    first: Volume = opened(0)
    whole = dims or [*first.stored[:2], len(files)]
    share = [*whole[:2], whole[2] // len(files)]
    kinds: set[str] = set()

    def page(z: int) -> Samples:
        part: Volume = opened(z // share[2])
        with request.reading(request.uses(files[z // share[2]])):
            if part.stored != share:
                raise Fault(f"has the size {shown_dims(part.stored)}, but as a part of this scan "
                            f"it must have {shown_dims(share)}. Move it away, or name a single "
                            "file.")
            if part.is_turned() if dims else (part.axes, part.backwards) != orientation:
                raise Fault("has an orientation of its own, unlike the rest of the scan. Save it "
                            "without one.")
            values = part.page(z % share[2])
            # A palette or colours may give any slice 8-byte values, whatever the others have.
            kinds.update({values.dtype.str[1:].replace("b", "u")} - {"f8", "i8"})
            if len(kinds) > 1:
                raise Fault("has another type of sample than the slices before it. Save all slices "
                            "alike.")
            return values

    orientation = list(first.axes), list(first.backwards)
    return Volume(whole, page, [*first.spacing[:2], first.spacing[2] if dims else 0], first.unit,
                  axes=first.axes, backwards=first.backwards)


def open_slices(files: list[Path], request: Request) -> Volume:
    slices = slices_among([request.uses(file) for file in files], request, has_header)
    if len(slices) == 1:
        return open_file(slices[0], request)
    # ANU's scanners store a volume as blocks of unequal depth, whose headers place them.
    if slices[0].suffix.lower() == ".nc" and b"_zdim" in start_of(slices[0], 1 << 16):
        return blocks(slices, request)
    return open_series(slices, request)


def open_file(file: Path, request: Request) -> Volume:
    """A file in any format, a folder of slices, or a pattern."""
    with request.reading(file):
        # This depth allows for an archive of a folder with a header that lists slices.
        if len(request.nesting) > 9:
            raise Fault("leads from file to file without end. Check the name of its data file.")
        if files := named_files(file):
            return open_slices(files, request)
        if not (start := file.is_file() and start_of(file)):
            raise Fault("cannot be read, or is empty. Check its name and permissions.")
        reader = archive if start.startswith(GZIP) else reader_of(start)
        if isinstance(reader, str):
            raise Fault(reader)
        if reader:
            volume = reader(file, request)
            if reader is not archive and request.dims not in (None, volume.stored):
                request.note(f"has the size {shown_dims(volume.stored)} by its header, so -dims "
                             "has no effect.")
            return volume
        if file.suffix.lower() in HEADED.split():
            raise Fault(f"does not start as a {file.suffix.lower()} file does; is it truncated or "
                        "damaged? If it holds bare voxels, rename it to .raw.")
        if not is_text(start) or file.stat().st_size == math.prod(request.dims or [0]):
            return raw(file, request)
        files = [request.uses(one) for one in listed_files(file)]
        return open_series(files, request) if files else text_image(file, request)


def settle_spacing(volume: Volume, request: Request) -> None:
    """Complete the file's spacing, and let the user's override it."""
    if not all(0 <= side < 1e30 for side in volume.spacing):
        raise Fault(f"gives its voxels the sides {volume.spacing}. Correct its header.")
    width = volume.spacing[0] or 1
    volume.unit *= volume.spacing[0] > 0
    # Sides that differ only by a header's rounding must not have the image resampled.
    volume.spacing = [width if side == 0 or abs(side - width) < 1e-3 * side else side
                      for side in volume.spacing]
    given, own = request.voxel_sides, width * volume.unit
    if given and own and abs(given[0] - own) > 0.01 * own:
        request.note(f"says that its voxels are {shown_length(own)} wide. -voxelSize overrides "
                     f"that with {shown_length(given[0])}.")
    if len(given) == 3:
        volume.spacing, volume.unit = [given[volume.axes.index(axis)] for axis in range(3)], 1
    elif given:
        volume.unit = given[0] / width
    if max(volume.cubes(1)) > 1e7:
        raise Fault("has voxels so far from cubes that it cannot be resampled. Correct its header, "
                    "or give three sides to -voxelSize.")
    if volume.cubes(1) != volume.size:
        ratios = (f"{side / volume.shortest_side():.4g}"
                  for side in volume.along_image(volume.spacing))
        request.note(f"has voxels with sides of {' : '.join(ratios)}, and is resampled to cubes.")


def open_scan(request: Request) -> Volume:
    """The scan, upright and cropped, with a spacing along each axis. Call it, and read its pages,
    within request.reading."""
    if request.dims:
        check_size(request.dims)
    files = [Path(name) for name in request.files]
    volume = open_slices(files, request) if len(files) > 1 else open_file(files[0], request)
    if volume.picture != request.flip_y:
        volume.backwards[volume.axes[1]] ^= True
    if request.crop and not volume.crop(request.crop[:3], request.crop[3:]):
        raise Fault(f"has the size {shown_dims(volume.along_image(volume.size))}, and -crop does "
                    "not lie inside it. Give the first voxel, from 0, and then the size.")
    settle_spacing(volume, request)
    return volume
