"""voxelToFoam."""
import numpy as np
import pytest
from scipy.special import logit

from support.case import Case
from support.images import write_picture, write_volume
from support.meshes import grains, obstacle

OPTIONS = "-voxelSize 1e-6 -poreValue 0"


@pytest.fixture
def here(tmp_path):
    return Case(tmp_path)


def convert(here, name, image, *options):
    here.log = here.run("voxelToFoam", "-case", name, image, *OPTIONS.split(), *options)
    return Case(here.path / name)


def mesh_of(case):
    return {file.name: file.read_bytes()
            for file in (case.path / "constant/polyMesh").iterdir()}


def raw(here, volume):
    (here.path / "v.raw").write_bytes(volume.T.astype("u1").tobytes())
    return "v.raw", "-dims", "(%s)" % " ".join(map(str, volume.shape))


@pytest.mark.parametrize("boundary, side", [("periodic", "cyclic"),
                                            ("mirror", "symmetryPlane")])
def test_all_formats_give_the_mesh_of_the_volume(here, new_case, boundary, side):
    pore = grains((20, 18, 12), 3, 0.7, 1)
    cases = [convert(here, f"case{i}", name, "-boundary", boundary, *options)
             for i, (name, options) in enumerate(write_volume(here.path, 1 - pore).items())]
    assert all(mesh_of(case) == mesh_of(cases[0]) for case in cases)
    assert "Mesh OK" in cases[0].run("checkMesh")
    expected = new_case("direct").mesh(pore, (20e-6, 18e-6, 12e-6), (side,) * 3).solve()
    assert cases[0].solve()["permeability"] == pytest.approx(
        expected["permeability"], abs=2e-4 * expected["permeability"].max())


def test_pictures_have_their_first_row_on_top(here, new_case):
    pore = grains((30, 22), 3, 0.75, 4)
    cases = [convert(here, f"case{i}", name)
             for i, name in enumerate(write_picture(here.path, 1 - pore))]
    assert all(mesh_of(case) == mesh_of(cases[0]) for case in cases)
    expected = new_case("direct").mesh(pore, (30e-6, 22e-6)).solve()["permeability"]
    assert cases[0].solve()["permeability"] == pytest.approx(expected, rel=2e-3, abs=1e-18)


def test_closed_pores_are_dropped_but_the_box_is_kept(here):
    volume = np.ones((8, 20, 6))
    volume[:, 4:12] = volume[2:4, 15:17, 2:4] = 0
    result = convert(here, "my case", *raw(here, volume)).solve()
    assert "Total porosity     0.408333" in here.log and "1 closed pores" in here.log
    assert "Along y the pore space does not percolate" in here.log
    assert result["porosity"] == pytest.approx(0.4)
    assert result["permeability"][0, 0] == pytest.approx(0.4e-12 * 66 / 12, rel=1e-4, abs=0)


def test_crop_coarsen_refine_and_threshold(here):
    pore = obstacle(20)
    plain = mesh_of(convert(here, "plain", *raw(here, 1 - pore)))
    cropped = convert(here, "cropped", *raw(here, np.pad(1 - pore, ((3, 1), (2, 5)))),
                      "-crop", "(3 2 20 20)")
    assert mesh_of(cropped) == plain

    doubled = np.kron(1 - pore, np.ones((2, 2)))
    grey = 150 * doubled + np.random.default_rng(0).integers(100, size=doubled.shape)
    here.run("voxelToFoam", "-case", "grey", *raw(here, grey), "-threshold", 128,
             "-coarsen", 2, "-voxelSize", 5e-7)
    assert mesh_of(Case(here.path / "grey")) == plain
    here.run("voxelToFoam", "-case", "fine", *raw(here, 1 - pore), "-refine", 2,
             "-poreValue", 0, "-voxelSize", 2e-6)
    assert mesh_of(Case(here.path / "fine")) == mesh_of(
        convert(here, "doubled", *raw(here, doubled)))


def test_a_label_becomes_a_diffuse_alpha(here):
    volume = np.zeros((6, 30))
    volume[:, :10], volume[:, [0, -1]] = 2, 1
    case = convert(here, "case", *raw(here, volume), "-fluid1Value", 2)
    alpha = case.field("alpha")
    distance = np.repeat(np.arange(1, 29) + 0.5 - 10, 6)
    assert -logit(alpha) * 3 / 4 == pytest.approx(distance, abs=1e-6)

    (here.path / "v.raw").write_bytes(volume[:, 1:-1].T.astype("u1").tobytes())
    case.write("system/setPhaseFieldDict", dict(image=dict(
        file='"../v.raw"', dims=(6, 28, 1), fluid1Value=0))).run("setPhaseField")
    assert case.field("alpha") == pytest.approx(1 - alpha)


def test_bad_input(here):
    def refuses(options, *phrases):
        here.refuses("voxelToFoam -case out " + options, *phrases)
        assert not (here.path / "out").exists()

    x, y, _ = np.indices((16, 16, 16))
    for name, _ in write_volume(here.path, np.where(y < 4 + x / 2, 3, 7)).items():
        data = (here.path / name).read_bytes()
        (here.path / ("cut" + name.replace(" ", ""))).write_bytes(data[:len(data) // 2])
    size, good = "-voxelSize 1e-6", "-voxelSize 1e-6 -poreValue 3"
    refuses(f"a.raw {good} -dims 16,16,15", "-dims", "(16 16 16)")
    for name in ("cuta.raw.gz -dims 16,16,16", "cuttiled.tif", "cutmyscan.tif"):
        refuses(f"{name} {good}", "truncated")
    refuses(f"a.mhd {size} -poreValue 0", "-poreValue 0", "values 3, 7")
    refuses("a.mhd -poreValue 3", "-voxelSize")
    refuses(f"a.mhd {good}", "along x do not match", "mirror")
    refuses(f"a.raw {good} -dims 9000,9000,9000", "too large", "GB")
    raw(here, x + 16 * y)
    refuses(f"v.raw -dims 16,16,16 {good}", "not segmented", "-threshold")
    raw(here, 3 * (x == 2) * (y == 2) * (np.arange(16) == 2))
    refuses(f"v.raw -dims 16,16,16 {good}", "does not percolate")

    command = f"voxelToFoam -case out a.mhd {good} -boundary mirror"
    here.run(*command.split())
    here.refuses(command, "already holds a case", "-overwrite")
    here.run(*command.split(), "-overwrite")


@pytest.mark.parametrize("rounds", [2, pytest.param(150, marks=pytest.mark.full)])
def test_damaged_files_never_crash_the_readers(here, rounds):
    random = np.random.default_rng(rounds)
    files = write_volume(here.path, 1 - grains((20, 18, 4), 1, 0.8, 1))
    files.update(dict.fromkeys(write_picture(here.path, 1 - obstacle(12)), []))
    words = [b"-1", b"0", b"99999999999", b"2000000", b"\0", b"\n", b"#", b"=", b"\xff\xff"]
    for name in ("a.mhd", "a.mha", "a.raw.gz", "text.pbm", "text.pgm", "binary.pbm",
                 "binary.pgm", "tiled.tif", "grey.png"):
        sound = (here.path / name).read_bytes()
        for _ in range(rounds):
            at = random.integers(min(len(sound), random.choice([30, 200, 10000])))
            patch = random.choice([random.bytes(2), words[random.integers(len(words))]])
            (here.path / ("x" + name)).write_bytes(
                sound[:at] + patch + sound[at + random.choice([0, 2, 10000]):])
            done = here.attempt("voxelToFoam", "-case", "out", "-overwrite", "x" + name,
                                *OPTIONS.split(), *files[name], timeout=60)
            assert done.returncode == 0 or (
                done.returncode == 1 and name[1:4] in done.stdout.split("FATAL")[1]
                or "wide.RAW" in done.stdout), done.stdout[-2000:]
            assert "#0 " not in done.stdout
