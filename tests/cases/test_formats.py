"""Scans in the formats, and with the metadata, that users bring."""
import resource
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from support import formats
from support.formats import avizo, imagej, meta, nrrd, picture, saved, slices, tiff
from support.understood import PORES, SIZE, solid_rock

ROCK = solid_rock()
CHIP = solid_rock((40, 56), 0.7)
DIMS = ("-dims", formats.sides(ROCK))


@pytest.mark.parametrize("half", [pytest.param(0, marks=pytest.mark.full), 1])
def test_every_format_gives_the_rock(folder, half):
    files, beside = formats.volumes(ROCK, folder.path)
    folder.put(beside).put({name: data for name, (data, _) in files.items()})
    crop = ("-crop", "2 1 3 19 15 9") * half
    expected = folder.solid("v.raw", *DIMS, *SIZE, *PORES, *crop)
    assert half or np.array_equal(expected, ROCK)
    assert not half or np.all(expected >= ROCK[3:12, 1:16, 2:21])
    for name, (_, flags) in files.items():
        assert np.array_equal(folder.solid(name, *flags, *SIZE, *PORES, *crop), expected), name
    names = sorted(slices(ROCK, "tifs"))
    assert np.array_equal(folder.solid(*names, *SIZE, *PORES, *crop), expected)
    folder.solid("tifs", *SIZE, *PORES)
    assert "left out: log.txt, preview.png" in folder.log


def paletted(colours, form):
    image = Image.fromarray(CHIP, "P")
    image.putpalette(colours)
    return saved(lambda file: image.save(file, form))


def test_pictures_colours_and_palettes(folder):
    dark, bright = (68, 1, 84), (253, 231, 36)
    coloured = np.where(CHIP[..., None], bright, dark).astype("u1")
    turned = Image.Exif()
    turned[0x0112] = 8
    otsu = ("-threshold", "otsu", "-poreBelow")
    planes = np.moveaxis(coloured, -1, 0)
    for data, flags in (
            (picture(255 * CHIP, "BMP"), PORES), (picture(CHIP > 0, "BMP"), PORES),
            (picture(255 * CHIP, "GIF"), PORES), (picture(255 * CHIP, "JPEG", quality=90), otsu),
            (picture(255 * np.rot90(CHIP, -1), "JPEG", quality=90, exif=turned), otsu),
            (picture(coloured, "PNG"), ("-poreValue", "#440154")), (picture(coloured, "PNG"), otsu),
            (picture(coloured, "PPM"), ("-threshold", 128)),
            (picture(coloured, "TIFF"), ("-channel", 2, "-poreValue", 1)),
            (tiff(planes.reshape(1, *coloured.shape), tags={
                262: 2, 284: 2, 273: [8 + i * CHIP.size for i in range(3)], 279: [CHIP.size] * 3}),
             ("-poreValue", "#440154")),
            (picture(np.stack([0 * CHIP, 255 * CHIP], -1), "PNG"), ("-channel", 2, *PORES)),
            (paletted(bright + dark, "PNG"), PORES),
            (paletted(bright + dark, "PNG"), ("-poreValue", "#fde724")),
            (paletted([200] * 3 + [0] * 3, "PNG"), ("-poreValue", 200)),
            (paletted([200] * 3 + [0] * 3, "TIFF"), ("-threshold", 100, "-poreAbove")),
            (paletted(np.repeat(255 - np.arange(256), 3).tolist(), "PNG"), PORES),
            (saved(lambda file: np.savetxt(file, CHIP, "%.1f", ";")).replace(b".", b","), PORES)):
        assert np.array_equal(folder.put({"a": data}).solid("a", *SIZE, *flags)[0], CHIP[::-1])
    folder.put({"a": picture(coloured, "PNG")}).rejects(["a", *SIZE, *PORES], "#440154, #fde724")


def test_signed_values(folder):
    grey = (1200 * ROCK.astype(int) - 900 + np.random.default_rng(0).integers(400, size=ROCK.shape))
    folder.put({"a.tif": tiff(grey.astype("i2")), "b.tif": tiff(grey.astype("f4") / 1000),
                "c.raw": grey.astype("<i2").tobytes(), "d.tif": tiff(ROCK.astype("i1") - 1)})
    for flags in (("a.tif", "-threshold", 100), ("a.tif", "-threshold", -300),
                  ("b.tif", "-threshold", 0), ("b.tif", "-threshold", "otsu", "-poreBelow"),
                  ("c.raw", *DIMS, "-dataType", "int16", "-threshold", 0),
                  ("d.tif", "-poreValue", -1)):
        assert np.array_equal(folder.solid(*flags, *SIZE), ROCK)


def test_voxel_sizes_come_from_the_file(folder):
    raw, box = ROCK.tobytes(), "BoundingBox 0 %d 0 %d 0 %d,\n" % (5 * 21, 5 * 17, 10 * 13)
    with_units = [
        tiff(ROCK, imagej(slices=14, unit="\\u00B5m", spacing=10), tags={282: 0.2, 283: 0.2}),
        tiff(ROCK, '<OME><Pixels PhysicalSizeX="5" PhysicalSizeY="5" PhysicalSizeZ="0.01" '
             'PhysicalSizeZUnit="mm" SizeZ="14"/></OME>'),
        meta(ROCK, "LOCAL", more="ElementSize = 5 5 10\nDistanceUnits = um\n") + raw,
        nrrd(ROCK, more='spacings: 0.005 0.005 0.01\nunits: "mm" "mm" "mm"\n') + raw,
        avizo(ROCK, raw, more='Units { Coordinates "\u00b5m" }\n' + box),
        formats.hdf5(dict(a=ROCK), element_size_um=(10, 5, 5)),
        formats.netcdf(folder.path / "a", ROCK, "zyx", spacing=(10, 5, 5))]
    without = [tiff(ROCK, imagej(slices=14, unit="pixel", spacing=2)), avizo(ROCK, raw, more=box),
               meta(ROCK, "LOCAL", more="ElementSpacing = 1 1 2\n") + raw,
               formats.vti(ROCK, spacing="3 3 6")]
    for data, flags in ([(data, ()) for data in with_units] + [(data, SIZE) for data in without]
                        + [(raw, (*DIMS, "-voxelSize", "(5 5 10 um)"))]):
        assert np.array_equal(folder.put({"a": data}).solid("a", *PORES, *flags), ROCK.repeat(2, 0))
        assert folder.voxel == pytest.approx(5e-6, rel=1e-6)
    coarse = folder.put({"a": with_units[0]}).solid("a", *PORES, "-coarsen", 2)
    assert coarse.shape == (14, 9, 11) and folder.voxel == pytest.approx(1e-5)
    folder.solid("a", *PORES, "-voxelSize", "7um")
    assert "says that its voxels are 5 um" in folder.log and folder.voxel == 7e-6
    for data in (without[0], picture(CHIP, "PNG", dpi=(300, 300))):
        folder.put({"a": data}).rejects(["a", *PORES], "-voxelSize")
    folder.put({"a": picture(CHIP, "TIFF", dpi=(5080, 5080))}).solid("a", *PORES)
    assert folder.voxel == pytest.approx(5e-6)


def test_what_cannot_be_honoured_is_refused_by_name(folder):
    files, beside = formats.volumes(ROCK, folder.path)
    folder.put(beside).put({name: data for name, (data, _) in files.items()})
    series = slices(ROCK, "gap")
    del series["gap/s9.tif"]
    folder.put({**series, **slices(ROCK, "two"), **slices(ROCK, "two", name="mask%d.tif"),
                **slices(ROCK, "odd"), "odd/s3.tif": picture(CHIP, "TIFF"),
                "filter.mhd": meta(ROCK, "v.raw") + b"medianFilter 2\n", "a.dcm": bytes(128)
                + b"DICM",
                "self.mhd": meta(ROCK, "self.mhd"), "short.tif": files["run.tif"][0].replace(
                    b"slices=14", b"slices=99"), "words.txt": b"my scan 1\n0 1 0\n"})
    for name, *phrases in (
            ("channels.tif", "2 channels", "-channel"), ("movie.png", "14 frames", "-frame"),
            ("a.h5", "scan/rock", "-dataset"), ("gap", "slice 9 is missing"),
            ("two", "mask0.tif", "s0.tif"), ("odd", "s3.tif", "(56 40 1)"),
            ("filter.mhd", "medianFilter"), ("a.dcm", "DICOM"), ("self.mhd", "self.mhd"),
            ("short.tif", "99 images"), ("a.dat", "5544 numbers", "-dims"),
            ("words.txt", "line 1", "'my'")):
        assert "Sizes that fit" not in folder.rejects([name, *SIZE, *PORES], *phrases)
    for name in ("a.npy", "a.mat", "old.nc", "new.nc", "cells.vti", "a.nrrd", "gzip.nrrd",
                 "runs.am",
                 "slices.zip", "flags.mha"):
        data = files[name][0]
        folder.put({name: data[:len(data) * 2 // 3]}).rejects([name, *SIZE, *PORES], name,
                                                              "truncated")


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2 * 10 ** 9,) * 2)


def test_impossible_sizes_are_refused_under_a_cap_on_memory(folder):
    for side in (900, 90000):
        huge = np.broadcast_to(np.uint8(0), (side,) * 3)
        header = saved(lambda file: np.lib.format.write_array_header_1_0(
            file, dict(descr="|u1", fortran_order=False, shape=huge.shape)))
        for data in (header, nrrd(huge), nrrd(huge, "gzip"), avizo(huge, b""), meta(huge, "LOCAL"),
                     tiff(ROCK, imagej(slices=side), True, {256: side, 257: side}),
                     b"P5 %d %d 255\n" % (side, side),
                     formats.vti(ROCK).replace(b"0 22 0 18 0 14", b"0 %d 0 %d 0 %d" % huge.shape)):
            folder.put({"big": data + bytes(99)}).rejects(["big", *SIZE, *PORES], "big",
                                                          preexec_fn=capped, timeout=30)


def test_a_file_larger_than_the_memory_is_cropped(folder):
    huge = np.broadcast_to(np.uint8(0), (1400, 1500, 1500))
    header = saved(lambda file: np.lib.format.write_array_header_1_0(
        file, dict(descr="|u1", fortran_order=False, shape=huge.shape)))
    for start in (header, nrrd(huge), avizo(huge, b"")[:-1]):
        with open(folder.path / "big", "wb") as file:
            file.write(start)
            file.truncate(len(start) + huge.size)
        voxels = np.memmap(folder.path / "big", "u1", "r+", len(start), huge.shape)
        voxels[900:914, 30:48, 7:29] = ROCK
        del voxels
        done = folder.attempt(*folder.words("big", *SIZE, *PORES, "-crop", "7 30 900 22 18 14"),
                              preexec_fn=capped)
        assert done.returncode == 0, done.stdout
        assert (folder.path / "out/constant/image/solid.raw").read_bytes() == ROCK.tobytes()
    (folder.path / "big").unlink()


@pytest.mark.parametrize("rounds", [2, pytest.param(100, marks=pytest.mark.full)])
def test_damaged_headers_never_crash_our_parsers(folder, rounds):
    random = np.random.default_rng(rounds)
    files, beside = formats.volumes(ROCK[:4], folder.path)
    folder.put(beside)
    words = [b"-1", b"0", b"99999999999", b"1e308", b"nan", b"\0", b"\n", b"#", b"=", b"%s", b"{",
             b"@1", b"\xff\xff"]
    for name in ("list.mhd", "pattern.mhd", "commands.mhd", "turned.mha", "text.mha", "runs.am",
                 "text.am", "zip.am", "sized.txt", "list.txt", "channels.tif", "ome.tif"):
        sound, flags = files[name]
        for _ in range(rounds):
            # A TIFF of these has its directory at the end.
            at = random.integers(min(len(sound), 250))
            at = len(sound) - 1 - at if "tif" in name else at
            patch = random.choice([random.bytes(2), words[random.integers(len(words))]])
            cut = len(patch) if "tif" in name else random.choice([0, 2, 10 ** 6], p=[0.4, 0.5, 0.1])
            folder.put({name: sound[:at] + patch + sound[at + cut:]})
            done = folder.attempt(*folder.words(name, *flags, *SIZE, *PORES), timeout=60)
            assert done.returncode == 0 or (done.returncode == 1 and "FATAL" in done.stdout), \
                (name, done.stdout[-2000:])
            assert "#0 " not in done.stdout


def packed_bytes(page, predictor):
    """PackBits of a page's rows, each as literal bytes, after TIFF's predictors."""
    if predictor == 2:
        whole = page.astype(page.dtype.newbyteorder("=")).view(f"u{page.itemsize}")
        page = np.diff(whole, prepend=0 * whole[:, :1]).astype(f">u{page.itemsize}")
    rows = page.astype(page.dtype.newbyteorder(">")).view("u1")
    if predictor == 3:
        rows = rows.reshape(len(rows), -1, page.itemsize).swapaxes(1, 2).reshape(len(rows), -1)
        rows = np.diff(rows, prepend=0 * rows[:, :1])
    return b"".join(bytes([len(part) - 1]) + part.tobytes()
                    for row in rows for part in np.array_split(row, 8))


def test_compressed_tiffs_of_any_sample(folder):
    files = []
    for kind, predictor in (("i1", 1), ("i2", 2), ("u4", 2), ("f4", 3), ("f8", 1)):
        page = np.where(CHIP, 100, 7).astype(kind)
        data = packed_bytes(page, predictor)
        stored = np.frombuffer(data + bytes(2 * page.nbytes - len(data)), "u1")
        files.append((tiff(stored.reshape(1, 2, -1), tags={
            256: 56, 257: 40, 278: 40, 258: 8 * page.itemsize, 259: 32773, 279: len(data),
            317: predictor, 339: "_uif".index(page.dtype.kind)}), ("-poreValue", 7)))
    nibbles = (3 + CHIP[:, ::2]) * 16 + 3 + CHIP[:, 1::2]
    colours = np.repeat(200 * CHIP[..., None], 3, 2)
    for data, flags in files + [
            (tiff(nibbles[None], tags={256: 56, 258: 4}), ("-poreValue", 3)),
            (picture(CHIP > 0, "TIFF", compression="group4"), PORES),
            (picture(CHIP > 0, "TIFF", compression="tiff_lzw"), PORES),
            (picture(colours, "TIFF", compression="tiff_lzw", tiffinfo={317: 2}), PORES),
            (picture(colours, "TIFF", compression="jpeg", quality=95), ("-threshold", 100))]:
        assert np.array_equal(folder.put({"a": data}).solid("a", *SIZE, *flags)[0], CHIP[::-1])


def png(rows, width, bits, kind):
    def chunk(name, data):
        return (len(data).to_bytes(4, "big") + name + data
                + zlib.crc32(name + data).to_bytes(4, "big"))

    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*one) for one in (
        (b"IHDR", struct.pack(">IIBB3x", width, len(rows), bits, kind)),
        (b"IDAT", zlib.compress(b"".join(b"\0" + row.tobytes() for row in rows))), (b"IEND", b"")))


def test_labels_keep_their_values_at_any_depth(folder):
    deep = np.repeat(300 + CHIP[..., None].astype("u2"), 3, 2).astype(">u2")
    for data, pore in ((png((3 + CHIP[:, ::2]) * 16 + 3 + CHIP[:, 1::2], 56, 4, 0), 3),
                       (png(deep, 56, 16, 2), 300), (b"P5 56 40 2\n" + (1 + CHIP).tobytes(), 1)):
        assert np.array_equal(folder.put({"a": data}).solid("a", *SIZE, "-poreValue", pore)[0],
                              CHIP[::-1])


def test_a_stack_that_has_lost_its_last_pages_is_refused(folder):
    first, *rest = map(Image.fromarray, ROCK)
    data = saved(lambda file: first.save(file, "TIFF", save_all=True, append_images=rest))
    folder.put({"a.tif": data[:len(data) * 10 // 14]}).rejects(["a.tif", *SIZE, *PORES],
                                                               "truncated")
