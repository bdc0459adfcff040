"""TIFF. tifffile finds the pages and their tags, and Pillow unpacks those that are compressed."""
from __future__ import annotations

import io
import logging
import math
import struct
from pathlib import Path
from typing import Any

import numpy as np

from .pixels import through_palette, values_of
from .raw import Stored
from .request import Request
from .tiff_description import Description
from .volume import Fault, Samples, Volume

# The compressions of faxes and of JPEG work on pixels, and the others on bytes.
OF_PIXELS = (2, 3, 4, 6, 7)
# The tags that say how the pixels of a page are cut up and compressed
LAYOUT_TAGS = (256, 257, 259, 266, 278, 292, 293, 322, 323, 347, 530)


def tag(page: Any, code: int, default: Any = None) -> Any:
    return page.tags[code].value if code in page.tags else default


def unpacked(page: Any, file: Path, plane: int, planes: int) -> Samples:
    """The rows of one plane, as bytes. Pillow would scale, invert and turn the pixels, and knows
    few kinds of sample. So it is shown a page with the same data, which calls each byte a pixel."""
    from PIL import Image

    count = len(page.dataoffsets) // planes
    with file.open("rb") as stream:
        parts = []
        for start, length in zip(page.dataoffsets[plane * count:][:count],
                                 page.databytecounts[plane * count:]):
            stream.seek(start)
            parts.append(stream.read(min(length, file.stat().st_size)))
    tags = {code: tag(page, code) for code in LAYOUT_TAGS if code in page.tags}
    if page.compression in OF_PIXELS:
        tags.update({258: page.bitspersample, 277: page.samplesperpixel // planes,
                     262: 1 if planes > 1 or page.photometric in (0, 3) else page.photometric})
    else:
        bits = page.bitspersample * page.samplesperpixel // planes
        tags.update({code: -(-tags[code] * bits // 8) for code in (256, 322) if code in tags})
        tags.update({258: 8, 262: 1})
    lengths = list(map(len, parts))
    tags.update(zip((324, 325) if page.is_tiled else (273, 279),
                    (np.cumsum([8, *lengths[:-1]]), lengths)))
    data = bytearray(b"".join([b"II*\0\0\0\0\0", *parts]))
    directory = struct.pack("<H", len(tags))
    for code, value in sorted(tags.items()):
        plain = isinstance(value, bytes)
        stored = value if plain else np.array(value, "<u4").tobytes()
        directory += struct.pack("<HHI4s", code, 7 if plain else 4,
                                 len(stored) // (1 if plain else 4),
                                 stored if len(stored) <= 4 else struct.pack("<I", len(data)))
        data += stored
    data[4:8] = struct.pack("<I", len(data))
    Image.MAX_IMAGE_PIXELS = None
    image = Image.open(io.BytesIO(data + directory + bytes(4)))
    image = image.convert("RGB") if image.mode == "YCbCr" else image
    return np.frombuffer(image.tobytes(), "u1").reshape(page.imagelength, -1)


def plane_samples(rows: Samples, page: Any, count: int) -> Samples:
    """From the bytes of a plane's rows to its samples, indexed [y, x, sample]."""
    bits, height, width = page.bitspersample, page.imagelength, page.imagewidth
    if bits % 8:
        digits = np.unpackbits(rows, 1, count=width * count * bits)
        return np.asarray(digits.reshape(height, width, count, bits)
                          @ 2 ** np.arange(bits, dtype="u2")[::-1])
    kind = np.dtype(page.dtype).newbyteorder(page.parent.byteorder)
    # A predictor stores the differences along each row of a strip or a tile.
    step = (page.tilewidth or width) * count * kind.itemsize
    parts = np.split(rows, range(step, rows.shape[1], step), 1)
    if page.predictor == 2:
        whole = np.dtype(f"{page.parent.byteorder}u{kind.itemsize}")
        parts = [np.ascontiguousarray(part).view(whole).reshape(height, -1, count)
                 .cumsum(1, f"u{kind.itemsize}").astype(whole).view("u1") for part in parts]
    elif page.predictor == 3:
        if parts[-1].shape[1] != step:
            raise Fault("has tiles of floats with a predictor. Save it in strips.")
        kind = kind.newbyteorder(">")
        parts = [part.reshape(height, -1, count).cumsum(1, "u1")
                 .reshape(height, kind.itemsize, -1).swapaxes(1, 2) for part in parts]
    rows = np.concatenate([part.reshape(height, -1) for part in parts], 1)
    return np.ascontiguousarray(rows).view(kind).reshape(height, width, count)


def samples_of(page: Any, file: Path) -> Samples:
    """Indexed [y, x, sample]"""
    planes = page.samplesperpixel if page.planarconfig == 2 else 1
    if page.compression == 1 and page.bitspersample % 8 == 0:
        if max(map(sum, zip(page.dataoffsets, page.databytecounts))) > file.stat().st_size:
            raise Fault("is truncated: a page lies beyond its end. Copy or export it again.")
        samples = page.asarray()
        return np.asarray(np.moveaxis(samples, 0, -1) if planes > 1 else np.atleast_3d(samples))
    count = page.samplesperpixel // planes
    return np.dstack([plane_samples(unpacked(page, file, plane, planes), page, count)
                      for plane in range(planes)])


def values(samples: Samples, page: Any, request: Request) -> Samples:
    count, photometric = page.samplesperpixel, page.photometric
    if photometric == 3 and page.colormap is not None:
        # The entries have 16 bits, of which some writers use only the low ones.
        palette = page.colormap.T >> (8 if page.colormap.max() > 255 else 0)
        return through_palette(samples[..., 0], palette, request)
    opacity = count == 2 and any(page.extrasamples)
    return values_of(samples, request, 3 if photometric in (2, 6) and count >= 3 else int(opacity))


def find_pages(stack: Any) -> list[Any]:
    """The pages, without thumbnails and masks."""
    pages = list(stack.pages)
    stack.filehandle.seek(stack.pages.next_page_offset)
    # tifffile stops in silence at a page that it cannot find.
    if not pages or any(stack.filehandle.read(stack.tiff.offsetsize) or b"\1"):
        raise Fault("is a truncated or damaged TIFF: its list of pages breaks off. Copy or export "
                    "it again.")
    pages = [page for page in pages if not page.subfiletype & 5] or pages[:1]
    first = pages[0]
    if first.dtype is None or np.dtype(first.dtype).kind not in "buif" or (
            first.bitspersample > 16 and first.bitspersample not in (32, 64)):
        raise Fault(f"has a 'SampleFormat' of {int(first.sampleformat)} with {first.bitspersample} "
                    "bits. Save it with integers of 8, 16 or 32 bits, or as 32-bit floats.")
    if first.photometric > 4 and not (first.photometric == 6 and first.compression == 7):
        raise Fault("has its colours as CMYK, YCbCr or Lab ('PhotometricInterpretation' "
                    f"{int(first.photometric)}). Save it as grey values or RGB.")
    if first.imagedepth > 1:
        raise Fault("has an 'ImageDepth', with a volume in each page. Save it with a page for each "
                    "slice.")
    return pages


def tiff(file: Path, request: Request) -> Volume:
    import tifffile

    logging.disable()
    stack = tifffile.TiffFile(file, is_scanimage=False, is_lsm=False, is_ndpi=False)
    pages = find_pages(stack)
    first = pages[0]
    shape = (first.imagelength, first.imagewidth, first.samplesperpixel)
    described = Description(first, request)
    if described.pages() == 1 or (request.in_series and len(pages) == 1 and math.prod(shape[:2])
                                  * described.pages() > file.stat().st_size):
        # A slice may have kept the description of the stack that it came from.
        described.counts = dict(C=1, Z=len(pages), T=1)
    if 1 < len(pages) != described.pages():
        raise Fault(f"has {len(pages)} pages, but its description says {described.pages()}; is it "
                    "truncated? Export it again.")
    # In a stack of more than 4 GB, ImageJ lists only the first page. The others follow its pixels.
    run = Stored(file, first.dataoffsets[0]) if described.pages() > len(pages) else None
    kind = np.dtype(first.dtype).newbyteorder(stack.byteorder)
    if run and (first.compression != 1 or first.is_tiled or first.bitspersample % 8
                or run.bytes < math.prod(shape) * kind.itemsize * described.pages()):
        raise Fault(f"is truncated: its description promises {described.pages()} images, and it "
                    "holds fewer. Copy or export it again.")
    chosen = described.chosen_pages()

    def page(z: int) -> Samples:
        one = first if run else pages[chosen[z]]
        if (one.imagelength, one.imagewidth) != shape[:2] or tag(one, 274, 1) != tag(first, 274, 1):
            raise Fault(f"has another size or orientation on page {chosen[z] + 1}. Remove "
                        "thumbnails, and save all pages alike.")
        samples = (run.read(kind, chosen[z] * math.prod(shape), math.prod(shape)).reshape(shape)
                   if run else samples_of(one, file))
        return described.calibrated(values(samples, one, request))

    volume = Volume([shape[1], shape[0], len(chosen)], page, described.spacing, described.unit,
                    picture=len(chosen) == 1)
    volume.orient_by_tag(tag(first, 274, 1))
    return volume
