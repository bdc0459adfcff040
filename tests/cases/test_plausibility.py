"""Input that can be read, but hardly means what it says."""
import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from support.case import Case
from support.formats import picture, sides, tiff
from support.scans import noise, solve
from support.understood import PORES, SIZE, solid_rock

ROCK = solid_rock((32, 36, 40))
DIMS = ("-dims", sides(ROCK))


def test_sizes_orders_and_bytes(folder):
    grey = 12000 + 16000 * ROCK.astype(int) + np.random.default_rng(0).integers(3000,
                                                                                size=ROCK.shape)
    folder.put({"a.raw": ROCK.tobytes(), "grey.raw": grey.astype(">u2").tobytes()})
    threshold = ("grey.raw", *DIMS, *SIZE, "-threshold", 21000)
    for flags in (("a.raw", *DIMS, *SIZE, *PORES), (*threshold, "-bigEndian")):
        assert np.array_equal(folder.solid(*flags), ROCK) and "Warning" not in folder.log
    for flags, phrase in ((("a.raw", *DIMS, "-voxelSize", 5, *PORES), "is 5 metres"),
                          (("a.raw", "-dims", "32 36 40", *SIZE, *PORES), "better with (40 36 32)"),
                          (("a.raw", "-dims", "40 32 36", *SIZE, *PORES), "better with (40 36 32)"),
                          (threshold, "bytes swapped")):
        folder.rejects(list(flags), phrase)
    folder.rejects(["a.raw", *SIZE, *PORES], "-dims", "agree with (40 36 32)")
    message = folder.rejects(["grey.raw", *DIMS, *SIZE, *PORES, "-bigEndian"], "not segmented")
    assert float(message.split("-threshold ")[1].split(",")[0]) == pytest.approx(21500, abs=20)


def test_otsu_maximises_the_variance_between_the_classes(folder):
    grey = np.clip(100 + 60 * ROCK + np.random.default_rng(0).normal(0, 20, ROCK.shape), 0, 255)
    grey = grey.astype("u1")
    folder.put({"a.tif": tiff(grey)}).solid("a.tif", *SIZE, "-threshold", "otsu")
    log = folder.log
    folder.put({"b.tif": tiff(255 - grey)}).rejects(["b.tif", *SIZE, "-threshold", "otsu"],
                                                    "-poreAbove", "-poreBelow")
    best = min(range(60, 200), key=lambda t: sum(
        part.size * part.var() for part in (grey[grey < t], grey[grey >= t])))
    assert f"Otsu's threshold is {best - 0.5}" in log


def test_soft_edges_are_told_from_minerals(folder):
    fine = noise((320, 400), 12, 1) > -0.012
    smooth = fine.reshape(80, 4, 100, 4).mean((1, 3))
    for levels in (16, 7):
        folder.put({"a.png": picture((np.round(smooth * levels) * (255 // levels)).astype("u1"),
                                     "PNG")})
        folder.rejects(["a.png", *SIZE, "-poreValue", 255 // levels * levels], "soft edges",
                       "-threshold")
    minerals = ROCK * (1 + np.digitize(noise(ROCK.shape, 2, 5), (-0.04, -0.01, 0.01, 0.04)))
    folder.put({"a.tif": tiff(minerals.astype("u1"))}).solid("a.tif", *SIZE, *PORES)
    assert "Warning" not in folder.log
    coated = ROCK + ndimage.binary_erosion(ROCK, border_value=1)
    folder.put({"a.tif": tiff(coated.astype("u1"))}).rejects(["a.tif", *SIZE, *PORES], "a coating")
    assert np.array_equal(folder.solid("a.tif", *SIZE, *PORES, "-asIs"), ROCK)


def test_results_refer_to_a_round_plug(folder):
    y, x = np.mgrid[:48, :50]
    outside = np.hypot(x - 24.5, y - 23.5) > 21.5
    plug = solid_rock((30, 48, 50))
    folder.put({name: tiff(np.where(outside, value, plug).astype(kind)) for name, value, kind in (
        ("air", 0, "u1"), ("sleeve", 1, "u1"), ("label", 2, "u1"), ("masked", np.nan, "f4"))})
    expected = folder.solid("sleeve", *SIZE, *PORES, "-asIs")
    whole = solve(folder.case, "-directions", "z")
    results = []
    for flags in (("air", "-plug", "z"), ("air", "-plug", "Z", "-plugDiameter", 43),
                  ("sleeve", "-plug", "z"), ("label", "-outsideValue", 2), ("masked",),
                  ("air",), ("sleeve",)):
        folder.solid(*flags, *SIZE, *PORES)
        results.append(solve(folder.case))
    folder.run("voxelToFoam", "-case", "mesh", "air", "-plug", "z", "-boundary", "mirror", *SIZE,
               *PORES)
    share = 1 - outside.mean()
    for result in results:
        assert result["porosity"] * share == pytest.approx(1 - expected.mean(), rel=6e-3)
        assert result["permeability"][2, 2] * share == pytest.approx(whole["permeability"][2, 2],
                                                                     rel=6e-3, abs=0)
    assert Case(folder.path / "mesh").solve()["porosity"] == pytest.approx(results[0]["porosity"])
    folder.put({"box": tiff(plug)}).rejects(["box", *SIZE, *PORES, "-plug", "z"], "-plugDiameter")


def test_the_picture_shows_the_middle_slices(folder):
    solid = ROCK.copy()
    solid[14:19, 5:10, 5:10], solid[16, 7, 7] = 1, 0
    kept = folder.put({"a.tif": tiff(solid)}).solid("a.tif", *SIZE, *PORES)
    shown = np.asarray(Image.open(folder.case.path / "postProcessing/scan/slices.png"))
    # Each voxel has 11 pixels, and the slices stand 30 from the edges.
    first = shown[-31:-31 - 11 * 36:-11, 30:30 + 11 * 40:11]
    assert np.array_equal(first, np.where(solid, 0, np.where(kept, 3, 1))[16]) and first[7, 7] == 3
