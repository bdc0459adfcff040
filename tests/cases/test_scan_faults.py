"""Scans as they come: with blank slices, with speckle, and as their makers' tools save them."""
import re

import netCDF4
import numpy as np
import pytest

from support import formats
from support.curves import curve_of
from support.scans import beside, image_case, rock, scan_flags, solve
from support.understood import PORES, SIZE, solid_rock

ROCK = rock((48,) * 3, 0.3, 2, 2.5)
SOLID = solid_rock()


@pytest.mark.parametrize("axis, before, after, is_open",
                         [(2, 0, 4, True), (0, 8, 8, True), (1, 3, 5, False)])
def test_blank_slices_are_left_out(case, axis, before, after, is_open):
    widths = [(before, after) if i == axis else (0, 0) for i in range(3)]
    log = image_case(case, np.pad(ROCK, widths, constant_values=is_open), as_is=False).log
    crop = re.search(r"blank slices.*-crop '\((.*)\)'", log)[1]
    assert list(map(int, crop.split())) == [low for low, _ in widths] + [48] * 3
    assert solid_of(case) == solid_of(image_case(beside(case, "clean"), ROCK))


def solid_of(case):
    return (case.path / "constant/image/solid.raw").read_bytes()


def test_a_gap_inside_is_asked_about(case):
    flags = scan_flags(case, np.insert(ROCK, [20] * 3, True, 2))
    case.refuses(" ".join(map(str, ["scanToRelPerm", *flags])), "3 open inside", "-crop", "-asIs")


def clean_samples():
    yield ROCK
    yield rock((48,) * 3, 0.9, 3)
    x, y = np.indices((150, 90))
    pillars = np.hypot(x % 30 - 15, y % 30 - 15) > 9
    yield np.pad(pillars, ((25, 25), (0, 0)), constant_values=True)[:, :, None]
    yield np.pad(np.pad(pillars, 12, constant_values=True), ((0, 0), (3, 3)))[:, :, None]
    yield np.repeat(np.pad(~pillars[:90], 6)[None], 12, 0)


@pytest.mark.parametrize("pore", clean_samples(), ids=["rock", "foam", "pillars", "chip", "tubes"])
def test_a_clean_sample_is_untouched(case, pore):
    assert solid_of(image_case(case, pore, as_is=False)) == solid_of(
        image_case(beside(case, "as it is"), pore))
    assert "sampleShare" not in (case.path / "constant/image/imageProperties").read_text()


@pytest.mark.full
def test_cleaning_gives_a_speckled_rock_back(case):
    speckled = [ROCK ^ (np.random.default_rng(seed).random(ROCK.shape) < 0.01)
                for seed in (1, 2, 3)]
    results = []
    for pore in (ROCK, *speckled):
        results.append(curve_of(case, pore, "mirror", "-states", 2, "-directions", "x",
                                "-interfaceModel", "noSlip"))
        assert ("voxels of speckle" in case.log) == (pore is not ROCK)
    clean, *cleaned = results
    assert np.mean([one["permeability_xx"][0] for one in cleaned]) == pytest.approx(
        clean["permeability_xx"][0], rel=0.02, abs=0)
    # A single voxel can decide whether a pore of so small a rock is trapped.
    print(ends := [one["saturation"][-1] for one in results])
    assert np.mean(ends[1:]) == pytest.approx(ends[0], abs=0.03)


def test_cleaning_removes_nearly_all_speckle(folder):
    solid = solid_rock((32, 36, 40))
    speckled = solid ^ (np.random.default_rng(1).random(solid.shape) < 0.01)
    folder.put({"a.tif": formats.tiff(speckled), "b.tif": formats.tiff(solid)})
    one, other = (folder.solid(name, *SIZE, *PORES, "-clean") for name in ("a.tif", "b.tif"))
    # A wrong voxel on a wall cannot be told from the wall.
    assert np.mean(one != other) < 0.5 * np.mean(speckled != solid)


def ome(pixels):
    return formats.tiff(SOLID, "<?xml version='1.0'?><OME><!-- PhysicalSizeX='9' --><Image>"
                        f"<Pixels SizeX='22' SizeY='18' SizeZ='14' {pixels}/></Image></OME>")


@pytest.mark.parametrize("data", [
    ome(" ".join(f"PhysicalSize{a} = '5' PhysicalSize{a}Unit='&#xB5;m'" for a in "XYZ")),
    formats.nrrd(SOLID, more='axis mins: 0 0 0\naxis maxs: 110 90 70\n'
                 'centers: cell cell cell\nunits: "um" "um" "um"\n') + SOLID.tobytes()],
    ids=["OME", "NRRD"])
def test_sizes_are_read_as_their_formats_define(folder, data):
    assert np.array_equal(folder.put({"scan": data}).solid("scan", *PORES), SOLID)
    assert folder.voxel == pytest.approx(5e-6)


@pytest.mark.parametrize("data, flags", [
    (formats.avizo(SOLID, SOLID.tobytes()).replace(
        b"define Lattice", b"# define Lattice 2 3 4\ndefine Lattice"), ()),
    (formats.avizo(SOLID, SOLID.tobytes()).replace(b"} @1", b"} = @1"), ()),
    (formats.tar(formats.slices(SOLID, "PK"), "w"), ()),
    (formats.tar(formats.slices(SOLID, "BZh"), "w"), ()),
    (formats.saved(lambda file: np.savez(file, mask=1 - SOLID, rock=SOLID)), ("-dataset", "rock"))],
    ids=["comment", "equals", "PK", "BZ", "npz"])
def test_other_legal_spellings(folder, data, flags):
    assert np.array_equal(folder.put({"scan": data}).solid("scan", *PORES, *SIZE, *flags), SOLID)


def test_a_printers_inches_are_no_voxel_size(folder):
    folder.put({"s.tif": formats.tiff(SOLID, formats.imagej(unit="inch"),
                                      tags={282: 300.0, 283: 300.0})})
    folder.rejects(["s.tif", *PORES], "-voxelSize")


def test_anu_blocks_hold_unsigned_greys_and_a_mask(folder):
    greys = np.where(SOLID, 40000, 12000).astype("u2")
    masked = np.zeros(SOLID.shape, bool)
    masked[:, :2, :2] = True
    greys[masked] = 65535
    (folder.path / "tomo_nc").mkdir()
    for number, (start, end) in enumerate(((0, 6), (6, 14))):
        with netCDF4.Dataset(folder.path / f"tomo_nc/block{number:08}.nc", "w",
                             format="NETCDF3_CLASSIC") as file:
            file.setncatts(dict(voxel_size_xyz=[0.005] * 3, voxel_unit="mm", zdim_total=14,
                                zdim_range=[start, end - 1], number_of_files=2))
            names = [file.createDimension(f"tomo_{axis}dim", n).name
                     for axis, n in zip("zyx", greys[start:end].shape)]
            file.createVariable("tomo", "i2", names)[:] = greys[start:end].view("i2")
    assert np.array_equal(folder.solid("tomo_nc", "-threshold", 26000), SOLID | masked)
    assert folder.solid("tomo_nc", "-threshold", 26000, "-poreAbove")[masked].all()
    assert folder.voxel == pytest.approx(5e-6)


def test_a_count_past_the_limit_is_refused(case, monkeypatch):
    image_case(case, ROCK)
    monkeypatch.setenv("TWOSCALE_LARGEST_COUNT", "25000")
    case.refuses("cellStokesFoam", "ranks")
    assert solve(case, "-directions", "x", ranks=2)["permeability"][0, 0] > 0
