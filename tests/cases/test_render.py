"""twoScaleRender, its state in the real ParaView, and its pictures in a report."""
import base64
import os
import re
import shutil

import numpy as np
import pytest
from PIL import Image

from support.case import ROOT, Case
from support.meshes import grid, obstacle, periodic_distance
from support.scans import VOXEL, rock, scan_flags, spanning
from support.viewer import ask_paraview, assert_paraview_reads, browse

full = pytest.mark.full
RENDER, REPORT = "postProcessing/render", "postProcessing/relPerm/report.html"
WATER, OIL, TRAPPED, SOLID = (0, 115, 178), (242, 173, 38), (184, 33, 41), (189, 189, 189)
RENDERING = ("env", "-u", "TWOSCALE_NO_RENDER")

# Loads a state, and steps through its times
PLAY = """
from vtkmodules.vtkFiltersCore import vtkMassProperties
pv.LoadState(given["state"], **given["options"])
pv.SaveScreenshot(given["picture"], pv.GetLayoutByName("twoScaleFoam"))

def output(name, time=0):
    pv.FindSource(name).UpdatePipeline(time)
    return pv.FindSource(name).GetClientSideObject().GetOutputDataObject(0)

def volume(name):
    mass = vtkMassProperties()
    mass.SetInputData(pv.servermanager.Fetch(pv.Triangulate(Input=pv.FindSource(name))))
    return mass.GetVolume()

bars = [bar for view in pv.GetRenderViews() for bar in view.Representations
        if bar.GetXMLName() == "ScalarBarWidgetRepresentation" and bar.Visibility]
answer = dict(
    length=pv.FindSource("length").Text,
    legends={bar.Title: list(bar.LookupTable.RGBPoints[::4]) for bar in bars},
    solid=[volume(name) for name in ("solid.vtp", "cutAway.vtp") if pv.FindSource(name)],
    labels=pv.FindSource("label") and [
        output("label", time).GetValue(0, 0).ToString()
        for time in pv.GetAnimationScene().TimeKeeper.TimestepValues])
"""


def play(case, folder=None, **options):
    return ask_paraview(PLAY, folder or case.path, state=case.path / RENDER / "state.pvsm",
                        options=options, picture=case.path / "played.png")


def pixels(case, name=RENDER + "/picture.png"):
    return np.asarray(Image.open(case.path / name).convert("RGB"), int)


def coloured(picture, *colours):
    return np.any([abs(picture - colour).max(axis=-1) < 4 for colour in colours], axis=0)


def cell_in(picture):
    """The first view's cell: the block of rows and columns that its colours fill."""
    filled = picture.min(axis=-1) < 235
    columns = np.flatnonzero(filled.mean(axis=0) > 0.3)
    columns = columns[columns - columns[0] == np.arange(len(columns))]
    return picture[filled[:, columns].mean(axis=1) > 0.95][:, columns]


def bar_length(picture):
    """In pixels. Nothing else is black for as long."""
    edges = np.diff(np.pad(picture.max(axis=-1) < 12, ((0, 0), (1, 1))).ravel().astype(int))
    return (np.flatnonzero(edges < 0) - np.flatnonzero(edges > 0)).max()


def metres(text):
    number, unit = text.split()
    return float(number) * {"\u00b5m": 1e-6, "mm": 1e-3, "m": 1}[unit]


def assert_labels_follow_table(case, labels):
    table = case.table("relPerm/relPerm.csv")
    assert len(labels) == len(table["state"])
    for row, label in enumerate(labels):
        name, water, pressure, kilo = re.match(
            r"(\w+): Sw = (\S+), Pc = (\S+) (k?)Pa", label).groups()
        assert name == ("Drainage", "Waterflood")[int(table["branch"][row]) - 1]
        assert float(water) == pytest.approx(table["saturation"][row], abs=0.0051)
        assert float(pressure) * (1000 if kilo else 1) == pytest.approx(
            table["capillaryPressure"][row], rel=0.006)
        assert ("jump" in label) == (table.get("equilibrium", table["state"])[row] == 0)


def sweep_drop(case, **entries):
    case.mesh(obstacle(40), size=(3e-4, 3e-4)).fluids(mu=(2, 1), width=2.4e-5)
    case.write("system/relPermSweepDict", {
        "variable": "saturation", "from": 0, "to": 1, "states": 6, **entries,
        "distribution": dict(shapes=dict(drop=dict(type="disc", centre=(0, 0, 0))))})
    case.run("relPermSweep")
    return case


def scan(case, pore, *flags):
    case.run("scanToRelPerm", *scan_flags(case, spanning(pore)), "-states", 5, "-np", 1,
             "-interfaceModel", "noSlip", *flags)
    return case


@pytest.fixture(scope="module")
def scanned(tmp_path_factory):
    """A scan that has kept only the middle of each state."""
    case = scan(Case(tmp_path_factory.mktemp("render") / "my rock"), rock((48,) * 3, 0.33, 2, 2.5))
    case.log = case.run(*RENDERING, "relPermReport")
    return case


@full
def test_a_flat_cell_shows_its_saturation_porosity_and_size(case):
    sweep_drop(case, keepStates=True).run("twoScaleRender", "-time", 2)
    cell = cell_in(pixels(case))
    red, _, blue = cell.transpose(2, 0, 1)
    first, second = np.sum(blue > red + 20), np.sum(red > blue + 20)
    assert first / (first + second) == pytest.approx(0.2, abs=0.03)
    assert coloured(cell, SOLID).mean() == pytest.approx(1 - obstacle(40).mean(), abs=0.01)
    assert Image.open(case.path / RENDER / "animation.gif").n_frames == 6

    state = play(case)
    assert state["length"] == "100 \u00b5m"
    assert bar_length(pixels(case)) / cell.shape[1] == pytest.approx(1 / 3, abs=0.015)
    assert [label.split(",")[0] for label in state["labels"]] == [
        f"State {n + 1}: Sw = {n / 5:.2f}" for n in range(6)]
    fastest = np.linalg.norm(case.field("w_x", "2"), axis=1).max()
    assert state["legends"]["Magnitude of w_x in m\u00b2/(Pa s)"][-1] == pytest.approx(
        fastest, rel=0.1)
    case.refuses("twoScaleRender -direction z", "no flow along z", "-direction")


@full
def test_a_flat_scan_shows_its_trapped_oil(case):
    pore = spanning(rock((150, 100), 0.65, 3, 3))
    scan(case, pore, "-writeFields").run("twoScaleRender", "-time", 10)
    cell, table = cell_in(pixels(case)), case.table("relPerm/relPerm.csv")
    assert cell.shape[1] / cell.shape[0] == pytest.approx(1.5, rel=0.02)
    assert bar_length(pixels(case)) / cell.shape[1] == pytest.approx(
        metres(play(case)["length"]) / (150 * VOXEL), abs=0.015)
    assert coloured(cell, SOLID).mean() == pytest.approx(1 - pore.mean(), abs=0.03)
    assert table["trappedSaturation"][-1] > 0.1
    assert coloured(cell, TRAPPED).sum() / coloured(cell, TRAPPED, OIL, WATER).sum() \
        == pytest.approx(table["trappedSaturation"][-1], abs=0.03)


@full
@pytest.mark.parametrize("sides, slant, ranks", [("cyclic", 0.5, 2), ("symmetryPlane", 0, 1)])
def test_the_grains_fill_the_rest_of_the_cell(case, sides, slant, ranks):
    """Grains hide the cell's corners, so its hull is not that of the mesh's points."""
    points, side = grid(24, 24, 24), 1e-4
    pore = np.minimum(*(periodic_distance(points, 3 * [at]) for at in (0, 0.5))) > 0.33
    case.mesh(pore, (side,) * 3, (sides,) * 3, lambda x: x + slant * x[:, [1]] * (1, 0, 0))
    case.fluids(width=side / 8).set_shapes(
        dict(type="sphere", centre=np.array((0.5 + slant / 2, 0.5, 0)) * side, radius=side / 4))
    boundary = case.path / "constant/polyMesh/boundary"
    for file in (boundary, case.path / "0/alpha"):
        file.write_bytes(file.read_bytes().replace(b"walls", b"quartz"))
    if ranks > 1:
        case.decompose(ranks)
    case.run("cellStokesFoam", "-directions", "y", ranks=ranks)
    case.run("twoScaleRender")
    state = play(case)
    # The lower two fifths are drawn as they are, and the rest a little shrunk.
    lower = np.mean(~pore * np.clip(0.4 * 24 - np.arange(24), 0, 1))
    assert state["solid"][0] / side ** 3 == pytest.approx(lower, rel=0.04)
    assert 0.85 < state["solid"][1] / side ** 3 / (1 - pore.mean() - lower) < 1
    assert list(state["legends"]) == ["Magnitude of w_y in m\u00b2/(Pa s)"]
    assert state["length"] == "50 \u00b5m"
    assert not (case.path / RENDER / "animation.gif").exists()


@full
def test_a_thin_core_has_the_range_of_all_times(case):
    case.mesh(np.ones((50, 1), bool), (2, 0.002), ("wall", "wall"))
    for time, front in ((10, 10), (20, 25), (30, 40)):
        case.set_field("S", np.where(np.arange(50) < front, 0.9 - time / 200, 0.25))
        (case.path / "0").rename(case.path / str(time))
    case.run("twoScaleRender", "-time", 10)
    state, picture = play(case), pixels(case)
    assert state["legends"]["Saturation of fluid 1"][::2] == pytest.approx((0.25, 0.85))
    assert state["labels"] == ["t = 10 s", "t = 20 s", "t = 30 s"] and not state["solid"]
    rows = picture[coloured(picture, WATER, OIL).mean(axis=1) > 0.9]
    assert len(rows) > 100
    assert coloured(rows, WATER).sum() / coloured(rows, OIL).sum() == pytest.approx(0.25, abs=0.01)

    # An animation of times that are gone goes too.
    for time in ("20", "30"):
        shutil.rmtree(case.path / time)
    case.run("twoScaleRender")
    assert not (case.path / RENDER / "animation.gif").exists()


@full
def test_a_scan_is_pictured_with_trapped_oil_and_labelled_by_its_table(scanned):
    state = play(scanned)
    assert_labels_follow_table(scanned, state["labels"])
    solid = np.fromfile(scanned.path / "constant/image/solid.raw", bool).reshape(48, -1)
    # The grains are cut at 0.12 of the height.
    cut = np.interp(0.12 * 48, np.arange(1, 49), solid.sum(1).cumsum())
    assert state["solid"] == pytest.approx([cut * VOXEL ** 3], rel=0.05, abs=0)

    def reds(image):
        red, green, _ = np.asarray(image.convert("RGB"), int)[:-130].transpose(2, 0, 1)
        return np.mean(red > 3 * green + 10)

    animation = Image.open(scanned.path / RENDER / "animation.gif")
    assert animation.n_frames == 10 and reds(animation) == 0
    assert reds(Image.open(scanned.path / RENDER / "picture.png")) > 0.002


@full
@pytest.mark.parametrize("kind", ["mesh", "scan"])
def test_the_state_opens_after_the_case_has_moved(case, kind, tmp_path):
    if kind == "mesh":
        sweep_drop(case, keepStates=True)
    else:
        scan(case, rock((32,) * 3, 0.4, 2))
    case.run("twoScaleRender")
    moved = Case(case.path.rename(tmp_path / "moved & renamed"))
    # From the case's folder; and from elsewhere with "Search files under specified directory"
    for folder, options in ((moved.path, {}), (tmp_path, dict(data_directory=moved.path))):
        play(moved, folder, **options)
        assert np.mean(abs(pixels(moved, "played.png") - pixels(moved)) > 40) < 0.002


@full
def test_the_report_shows_its_renders_in_a_browser(scanned, tmp_path):
    alone = shutil.copy(scanned.path / REPORT, tmp_path / "alone.html")
    with browse(alone, tmp_path / "profile") as (browser, ask):
        shown = ask("[...document.querySelectorAll('.renders img')]"
                    ".map(i => [i.src, i.naturalWidth, i.naturalHeight, i.width, i.height])")
        assert len(shown) == 2
        for (source, *size, width, height), name in zip(shown, ("picture.png", "animation.gif")):
            file = scanned.path / RENDER / name
            assert base64.b64decode(source.partition(",")[2]) == file.read_bytes()
            assert tuple(size) == Image.open(file).size
            assert width / height == pytest.approx(size[0] / size[1], rel=0.01)
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", dict(
            width=340, height=800, deviceScaleFactor=1, mobile=False))
        assert ask("document.documentElement.scrollWidth") <= 340


def test_a_report_goes_without_renders_that_it_cannot_make(case, tmp_path):
    def log_of(*command):
        (case.path / REPORT).unlink(missing_ok=True)
        log = case.run(*RENDERING, *command)
        assert 'class="renders"' not in (case.path / REPORT).read_text()
        return [line for line in log.splitlines() if "render" in line.lower()]

    sweep_drop(case)
    (case.path / RENDER).mkdir()
    Image.new("RGB", (9, 9)).save(case.path / RENDER / "picture.png")
    # The state that another solver leaves is not the sweep's.
    case.set_shapes(dict(type="disc", centre=(0, 0, 0), radius=1e-4))
    case.write("system/cellPhaseDict", dict(mode="none")).run("cellPhaseFoam")
    assert "keepStates" in log_of("relPermReport")[-1]

    case.edit("system/relPermSweepDict", keepStates=True).run("relPermSweep", "-restart")
    for name in ("pvbatch", "xvfb-run"):
        (tmp_path / name).write_text("#!/bin/sh\necho no OpenGL\nexit 1\n")
        (tmp_path / name).chmod(0o755)
    path = f"PATH={tmp_path}:{os.environ['PATH']}"
    assert log_of(path, "relPermReport")[-1].endswith("could not render it: no OpenGL")
    for command in (("relPermReport", "-noRender"), ("TWOSCALE_NO_RENDER=1", "relPermReport")):
        assert not any("OpenGL" in line for line in log_of(path, *command))


def test_what_cannot_be_rendered_is_refused(case):
    case.path.mkdir()
    case.refuses("twoScaleRender", "is not a case", "-case")
    case.run("voxelToFoam", *scan_flags(case, obstacle(8)), "-noMesh")
    case.refuses("twoScaleRender", "holds no fields", "-writeFields")


@full
@pytest.mark.parametrize("name", sorted(
    str(folder.parent.relative_to(ROOT / "tutorials"))
    for folder in ROOT.glob("tutorials/**/0.orig")
    if not (folder.parent / "system/surfaceCellDict").exists()))
def test_paraview_reads_a_tutorials_initial_fields(case, name):
    shutil.copytree(ROOT / "tutorials" / name, case.path,
                    ignore=shutil.ignore_patterns("[0-9]", "[0-9]*[0-9]", "pore*", "*.foam"))
    shutil.copytree(case.path / "0.orig", case.path / "0")
    case.run("blockMesh")
    (case.path / "case.foam").touch()
    assert_paraview_reads(case.path)
