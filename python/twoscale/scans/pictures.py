"""Single pictures and animations."""
from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import numpy as np

from .pixels import through_palette, values_of
from .raw import numbers
from .request import ALL, Request
from .volume import Fault, Samples, Volume, check_size


def deep_colours(file: Path) -> Samples:
    """Of a PNG with several samples of 16 bits, of which Pillow keeps only 8."""
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOImage import vtkPNGReader

    reader = vtkPNGReader()
    reader.SetFileName(str(file))
    reader.Update()
    width, height, _ = reader.GetOutput().GetDimensions()
    return np.array(vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars())
                    .reshape(height, width, -1)[::-1])


def picture(file: Path, request: Request) -> Volume:
    from PIL import Image

    # The caller checks the size against the memory.
    Image.MAX_IMAGE_PIXELS = None
    image: Any = Image.open(file)
    if image.width * image.height > 1e4 * file.stat().st_size + 1e7:
        raise Fault(f"is truncated: it is too short for {image.size} pixels. Copy it again.")
    packing = image.tile[0][3] if image.format == "PNG" else ""
    # An animation may start with a picture for programs that cannot play it.
    skipped = int(image.info.get("default_image", False))
    frames = 1 if image.format == "MPO" else getattr(image, "n_frames", 1) - skipped
    frame = request.choose("frame", frames)

    def page(z: int) -> Samples:
        image.seek(skipped + (z if frame == ALL else frame))
        if image.mode == "1" or (image.mode == "P" and frames == 1):
            palette = [0] * 3 + [255] * 3 if image.mode == "1" else image.getpalette()
            indices = np.asarray(image) > 0 if image.mode == "1" else np.asarray(image)
            return through_palette(indices.view("u1"), np.reshape(palette, (-1, 3)), request)
        plain = image.mode in ("L", "LA", "RGB", "RGBA", "F") or image.mode[0] == "I"
        samples = np.asarray(image if plain else image.convert("RGB"))
        samples = deep_colours(file) if packing.endswith(";16B") and samples.ndim == 3 else samples
        # Pillow stretches greys of 2 and 4 bits to 8.
        samples = samples // {"L;2": 85, "L;4": 17}[packing] if packing[:2] == "L;" else samples
        return values_of(samples, request, 3 if np.atleast_3d(samples).shape[2] > 2 else 1)

    volume = Volume([*image.size, frames if frame == ALL else 1], page, picture=frame != ALL)
    volume.orient_by_tag(image.getexif().get(0x0112, 1))
    if image.format == "PNG":
        volume.set_resolution(*(dots / 0.0254 for dots in image.info.get("dpi", (0, 0))))
    return volume


def netpbm(file: Path, _: Request) -> Volume:
    """PBM and PGM. Their values are labels, which Pillow would stretch to its own range."""
    data = file.read_bytes().partition(b"P")[2]
    bitmap, binary = data[:1] in b"14", data[:1] in b"45"
    header = re.match(rb"\d" + rb"(?:\s|#.*\n)+(\d+)" * (2 if bitmap else 3) + rb"\s", data)
    if not header:
        raise Fault("has a damaged header. Save it as PBM or PGM again.")
    width, height, largest = [*map(int, header.groups()), 1][:3]
    check_size([width, height])
    data = data[header.end():]
    if binary:
        kind = np.dtype(">u2" if largest > 255 else "u1")
        length = height * ((width + 7) // 8 if bitmap else width * kind.itemsize)
        data = data[:length] if data[length:length + 1] == b"\n" else data
        values = np.frombuffer(data, kind)
        if bitmap and len(values) == length:
            values = np.unpackbits(values.reshape(height, -1), 1, count=width).ravel()
    elif bitmap:
        values = np.frombuffer(re.sub(rb"#.*|\s", b"", data), "u1") - ord("0")
    else:
        values = numbers(data.decode("latin-1"))
    if len(values) != width * height or not (binary or np.all(values <= largest)):
        raise Fault("is truncated or damaged: its pixels do not fit its header. Copy or export it "
                    "again.")
    return Volume([width, height, 1], lambda _: values.reshape(height, width), picture=True)
