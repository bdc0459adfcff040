"""Write a volume, indexed [x, y, z], in each format that voxelToFoam reads."""
import gzip
import struct
import zlib

import numpy as np
from PIL import Image


def tiled_big_endian_tiff(volume):
    """16-bit, deflated 16 x 16 tiles, with the photometric tag 'white is zero'."""
    width, height, _ = volume.shape
    data, link = bytearray(b"MM\0*\0\0\0\0"), 4
    for page in volume.T:
        padded = np.pad(page, [(0, -n % 16) for n in page.shape]).astype(">u2")
        places = []
        for y in range(0, height, 16):
            for x in range(0, width, 16):
                tile = zlib.compress(padded[y:y + 16, x:x + 16].tobytes())
                places.append((len(data), len(tile)))
                data += tile + bytes(len(tile) % 2)
        count, lists = len(places), len(data)
        data += np.array(places, ">u4").T.tobytes()
        tags = [(256, 1, width), (257, 1, height), (258, 1, 16), (259, 1, 8), (262, 1, 0),
                (322, 1, 16), (323, 1, 16), (324, count, lists),
                (325, count, lists + 4 * count)]
        data[link:link + 4] = struct.pack(">I", len(data))
        data += struct.pack(">H", len(tags)) + b"".join(
            struct.pack(">HHII", tag, 4, n, value) for tag, n, value in tags)
        link = len(data)
        data += bytes(4)
    return bytes(data)


def write_volume(folder, volume):
    """Returns each file's name, with the options that it needs."""
    folder.mkdir(parents=True, exist_ok=True)
    small, large = volume.T.astype("u1").tobytes(), volume.T.astype(">u2").tobytes()
    size = "%d %d %d" % volume.shape
    header = f"NDims = 3\r\nDimSize = {size}\r\nElementType = MET_"
    files = {
        "a.raw": small, "a.raw.gz": gzip.compress(small), "wide.RAW": large,
        "a.mhd": ("\ufeff" + header + "USHORT\r\nElementByteOrderMSB = True\r\n"
                  "ElementDataFile = wide.RAW\r\n").encode(),
        "a.mha": (header + "UCHAR\nCompressedData = True\nElementDataFile = LOCAL\n"
                  ).encode() + zlib.compress(small),
        "tiled.tif": tiled_big_endian_tiff(volume)}
    for name, data in files.items():
        (folder / name).write_bytes(data)
    options = {name: ["-dims", f"({size})"] * ("raw" in name.lower()) for name in files}
    options["wide.RAW"].append("-bigEndian")
    for name, kind, compression in (("my scan.tif", "u1", "tiff_lzw"),
                                    ("wide.TIFF", "<u2", "packbits")):
        first, *rest = [Image.fromarray(page.astype(kind)) for page in volume.T]
        first.save(folder / name, save_all=True, append_images=rest,
                   compression=compression)
        options[name] = []
    return options


def write_picture(folder, picture):
    """A picture of zeros and ones, indexed [x, y], with its top row first."""
    folder.mkdir(parents=True, exist_ok=True)
    rows = picture.T[::-1].astype("u1")
    size = b"%d %d" % picture.shape
    files = {
        "text.pbm": b"P1\r\n# note\r\n" + size + b"\r\n" + b"\r\n".join(
            bytes(row + ord("0")) for row in rows),
        "text.pgm": b"P2 " + size + b" 255\n" + " ".join(map(str, rows.flat)).encode(),
        "binary.pbm": b"P4 " + size + b"\n" + np.packbits(rows, axis=1).tobytes(),
        "binary.pgm": b"P5 " + size + b" 65535\n" + rows.astype(">u2").tobytes()}
    for name, data in files.items():
        (folder / name).write_bytes(data)
    grey = Image.fromarray(rows)
    images = {"grey.png": grey, "colour.png": grey.convert("RGBA"), "grey.tif": grey,
              "bits.png": Image.fromarray(rows > 0),
              "wide.png": Image.fromarray(rows.astype("<u2"))}
    for name, image in images.items():
        image.save(folder / name)
    return [*files, *images]
