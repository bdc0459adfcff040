"""Write an array, indexed [z, y, x], as other programs save scans."""
import base64
import bz2
import gzip
import io
import struct
import tarfile
import zipfile
import zlib

import h5py
import netCDF4
import numpy as np
from PIL import Image
from scipy.io import netcdf_file, savemat


def tiff(pages, description="", run=False, tags=None):
    """Big-endian, with all pixels in one run. That may have one directory, as in Fiji."""
    count, height, width = pages.shape[:3]
    samples = pages[0].size // (height * width)
    data = bytearray(b"MM\0*\0\0\0\0" + pages.astype(pages.dtype.newbyteorder(">")).tobytes())
    link = 4
    for page in range(1 if run else count):
        entries = {256: width, 257: height, 258: 8 * pages.itemsize, 262: 1, 277: samples,
                   273: 8 + page * pages[0].nbytes, 278: height, 279: pages[0].nbytes,
                   339: "_uif".index(pages.dtype.kind), 270: description, **(tags or {})}
        table = b""
        for tag, value in sorted(entries.items()):
            data += bytes(len(data) % 2)
            kind, number, place = 4, 1, len(data)
            if isinstance(value, str):
                kind, number = 2, len(value.encode()) + 5
                data += value.encode() + bytes(5)
            elif isinstance(value, float):
                kind = 5
                data += struct.pack(">II", round(value * 1e4), 10000)
            elif isinstance(value, list):
                number = len(value)
                data += np.array(value, ">u4").tobytes()
            else:
                place = value
            table += struct.pack(">HHII", tag, kind, number, place)
        data += bytes(len(data) % 2)
        data[link:link + 4] = struct.pack(">I", len(data))
        data += struct.pack(">H", len(entries)) + table + bytes(4)
        link = len(data) - 4
    return bytes(data)


def imagej(**entries):
    return "ImageJ=1.54f\n" + "".join(f"{key}={value}\n" for key, value in entries.items())


def sides(array):
    return "%d %d %d" % array.shape[::-1]


def meta(array, data, kind="UCHAR", more=""):
    return (f"ObjectType = Image\nNDims = 3\nDimSize = {sides(array)}\nElementType = MET_{kind}\n"
            f"{more}ElementDataFile = {data}\n").encode()


def nrrd(array, encoding="raw", more="", kind="uint8"):
    return (f"NRRD0005\ntype: {kind}\ndimension: 3\nsizes: {sides(array)}\nendian: big\n"
            f"encoding: {encoding}\n{more}\n").encode()


def avizo(array, data, form="BINARY-LITTLE-ENDIAN", kind="byte", packing="", more=""):
    return (f"# AmiraMesh {form} 2.1\n\ndefine Lattice {sides(array)}\n\nParameters {{\n{more}"
            f'CoordType "uniform"\n}}\n\nLattice {{ {kind} Labels }} @1{packing}\n\n@1\n'
            ).encode() + data + b"\n"


def run_lengths(data):
    pieces = [data[i:i + 5] for i in range(0, len(data), 5)]
    return b"".join(bytes([len(piece), piece[0]]) if len(set(piece)) == 1
                    else bytes([128 + len(piece)]) + piece for piece in pieces)


def vti(array, cells=True, spacing="1 1 1"):
    extent = " ".join(f"0 {side - (not cells)}" for side in array.shape[::-1])
    part = "CellData" if cells else "PointData"
    data = base64.b64encode(struct.pack("<I", array.size) + array.tobytes()).decode()
    return (f'<?xml version="1.0"?>\n<VTKFile type="ImageData" version="0.1" byte_order='
            f'"LittleEndian"><ImageData WholeExtent="{extent}" Origin="0 0 0" Spacing="{spacing}">'
            f'<Piece Extent="{extent}"><{part}><DataArray type="UInt8" Name="rock" format="binary">'
            f"{data}</DataArray></{part}></Piece></ImageData></VTKFile>").encode()


def saved(write):
    """The bytes that a callback writes to a file."""
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def picture(array, form, **options):
    return saved(lambda file: Image.fromarray(array).save(file, form, **options))


def tar(files, mode="w:gz"):
    def write(stream):
        with tarfile.open(fileobj=stream, mode=mode) as archive:
            for name, data in files.items():
                member = tarfile.TarInfo(name)
                member.size = len(data)
                archive.addfile(member, io.BytesIO(data))
    return saved(write)


def zipped(files):
    def write(stream):
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in files.items():
                archive.writestr(name, data)
    return saved(write)


def hdf5(arrays, start=b"", **attributes):
    def write(stream):
        with h5py.File(stream, "w", userblock_size=512 * bool(start)) as root:
            for name, array in arrays.items():
                root.create_dataset(name, data=array, compression="gzip").attrs.update(attributes)
    return start + saved(write)[len(start):]


def netcdf(file, array, names, classic=False, spacing=None):
    with (netcdf_file(str(file), "w") if classic else netCDF4.Dataset(file, "w")) as root:
        for axis, (name, side) in enumerate(zip(names, array.shape)):
            root.createDimension(name, side)
            if spacing:
                coordinate = root.createVariable(name, "d", (name,))
                coordinate[:], coordinate.units = spacing[axis] * np.arange(side), "micrometers"
        root.createVariable("segmented", "b", tuple(names))[:] = array
    return file.read_bytes()


def slices(array, folder, form="TIFF", name="s%d.tif"):
    return {f"{folder}/{name % z}": picture(page, form) for z, page in enumerate(array)}


def volumes(array, scratch):
    """Files of zeros and ones, each with its flags; and those that they need beside them."""
    raw, count = array.tobytes(), len(array)
    dims = ["-dims", sides(array)]
    text = "".join(f"{value}\r\n" for value in array.flat).encode()
    other = 1 - array
    frames = [Image.fromarray(page) for page in array]
    beside = {"v.raw": raw, "v.tif": tiff(array), **slices(array, "tifs"), "tifs/log.txt": b"ok",
              "tifs/preview.png": picture(array[0, :5], "PNG"),
              **slices(array, "Bob's [bmps]", "BMP", "rec_%04d.bmp"),
              **{f"parts/p{2 * z + 3:03}.bin": page.tobytes() for z, page in enumerate(array)}}
    parts = "\n".join(name for name in beside if name.startswith("parts"))
    files = {
        "tifs": None, "Bob's [bmps]/": None, "tifs/s*.tif": None, "parts": (None, dims),
        "list.txt": "\r\n".join(slices(array, "tifs")).encode(),
        "run.tif": tiff(array, imagej(images=count, slices=count), run=True),
        "channels.tif": (tiff(np.stack([other, array], 1).reshape(-1, *array.shape[1:]),
                              imagej(images=2 * count, channels=2, slices=count), run=True),
                         ["-channel", 2]),
        "frames.tif": (tiff(np.concatenate([other, array]), imagej(slices=count, frames=2)),
                       ["-frame", 2]),
        "mislabelled.tif": (tiff(array, imagej(images=count, channels=count)), ["-channel", "all"]),
        "ome.tif": (tiff(np.concatenate([other, array]), '<OME><Pixels DimensionOrder="XYZCT" '
                         f'SizeC="2" SizeT="1" SizeZ="{count}"/></OME>'), ["-channel", 2]),
        "samples.tif": (tiff(np.stack([other, array], -1)), ["-channel", 2]),
        "signed16.tif": tiff(array.astype("u2") + 32768, imagej(cf=0, c0=-32768.0, c1=1.0)),
        **{f"{kind}.tif": tiff(array.astype(kind)) for kind in ("i1", "i4", "u4", "f4", "f8")},
        "turned.tif": tiff(np.rot90(array, 1, (1, 2)), tags={274: 6}),
        "upside.tif": tiff(array[:, ::-1, ::-1], tags={274: 3}),
        "movie.png": (saved(lambda file: frames[0].save(
            file, "PNG", save_all=True, append_images=frames[1:])), ["-frame", "all"]),
        "list.mhd": meta(array, "LIST 2D\n" + parts),
        "pattern.mhd": meta(array, f"parts/p%03d.bin 3 {2 * count + 1} 2"),
        "tiff.mhd": meta(array, "v.tif"),
        "flags.mha": meta(array, "LOCAL", "SHORT", "CompressedData = 1\nElementByteOrderMSB = T\n")
        + zlib.compress(array.astype(">i2").tobytes()),
        "text.mha": meta(array, "LOCAL", "FLOAT", "BinaryData = False\n") + text,
        "turned.mha": meta(array.T, "LOCAL", more="TransformMatrix = 0 0 -1 0 1 0 1 0 0\n")
        + array[::-1].T.tobytes(),
        "commands.mhd": meta(np.pad(array.T, 1), "wide.raw") + b"direction z // x\n"
        b"cropD 1 1 1 -1 -1 -1\nthreshold 7 7\nwrite_radius true\n",
        "a.nrrd": nrrd(array) + raw, "a.nhdr": nrrd(array, more="data file: v.raw\n"),
        "gzip.nrrd": nrrd(array, "gzip", kind="short")
        + gzip.compress(array.astype(">i2").tobytes()),
        "text.nrrd": nrrd(array, "ascii") + text,
        "turned.nrrd": nrrd(array.swapaxes(1, 2), more="space: LPS\nspace directions: (0,2,0) "
                            "(-2,0,0) (0,0,2)\n") + array[:, :, ::-1].swapaxes(1, 2).tobytes(),
        "a.am": avizo(array, raw), "text.am": avizo(array, text, "ASCII"),
        "runs.am": avizo(array, run_lengths(raw), packing="(HxByteRLE,1)"),
        "zip.am": avizo(array, zlib.compress(array.astype(">f4").tobytes()), "BINARY", "float",
                        "(HxZip,1)"),
        "a.npy": saved(lambda file: np.save(file, array > 0)),
        "fortran.npy": saved(lambda file: np.save(file, np.asfortranarray(array, ">i8"))),
        "four.npy": (saved(lambda file: np.save(file, np.stack([other, array]))), ["-channel", 2]),
        "a.npz": saved(lambda file: np.savez_compressed(file, array)),
        "a.mat": saved(lambda file: savemat(file, dict(bin=array.T, dx=5), do_compression=True)),
        "new.mat": hdf5(dict(bin=array), b"MATLAB 7.3 MAT-file"),
        "a.h5": (hdf5({"scan/rock": array, "mask": other}), ["-dataset", "scan/rock"]),
        "old.nc": netcdf(scratch / "scratch.nc", array, "zyx", True),
        "new.nc": netcdf(scratch / "scratch.nc", array.T, "xyz"),
        "cells.vti": vti(array), "points.vti": vti(array, False),
        "a.raw.tar.gz": (tar({"../v.raw": raw}), dims), "a.raw.bz2": (bz2.compress(raw), dims),
        "pair.tar": tar({"d/v.raw": raw, "d/v.mhd": meta(array, "v.raw")}, "w"),
        "slices.zip": zipped(slices(array, "scan")), "a.tif.gz": gzip.compress(tiff(array)),
        "a.dat": (text, dims), "sized.txt": b"\xef\xbb\xbf# rock\n" + sides(array).encode()
        + b"\n" + text, "wide.csv": (text.decode().encode("utf-16"), dims),
        "float.raw": (array.astype("<f4").tobytes(), dims + ["-dataType", "float32"]),
        "misnamed.raw": tiff(array)}
    beside["wide.raw"] = np.pad(7 + array.T, 1).tobytes()
    return {name: item if isinstance(item, tuple) else (item, [])
            for name, item in files.items()}, beside
