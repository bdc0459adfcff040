"""interFoamToAllenCahn takes a case in whatever state it is."""
import re
import shutil

import numpy as np
import pytest

from support.stock import H, RHO, SIGMA, inter_case, moved

WALL = dict(type="constantAlphaContactAngle", theta0=60, limit="gradient", value="uniform 0")


def drop(case, height=0.0, radius=0.35, cells=24, **control):
    return inter_case(
        case, (cells, cells), H, "wall", 2e-3, 20, mu=0.05, alpha=dict(walls=WALL), **control,
        water=lambda at: np.hypot(at[:, 0] - H / 2, at[:, 1] - height * H) < radius * H)


def test_the_foundations_layout(case):
    plain = moved(drop(case), "plain")
    for name in ("transportProperties", "turbulenceProperties"):
        (case.path / "constant" / name).unlink()
    case.write("constant/phaseProperties",
               dict(phases="(water oil)", sigma=f"{1e3 * SIGMA} [mN/m]"))
    case.write("constant/momentumTransport", dict(simulationType="laminar"))
    for phase in ("water", "oil"):
        case.write("constant/physicalProperties." + phase, dict(viscosityModel="constant",
                                                                nu="50 [cSt]", rho=RHO))
    case.edit("system/controlDict", application="foamRun", solver="incompressibleVoF")
    case.edit("0/alpha.water", dimensions="[]", walls=dict(type="contactAngle", theta0=60))
    for file in filter(lambda one: one.is_file(), case.path.rglob("*")):
        file.write_text(file.read_text().replace("version 2.0;", ""))
    ours = moved(case)
    for name in ("0/alpha", "constant/transportProperties"):
        assert (ours.path / name).read_bytes() == (plain.path / name).read_bytes()
    ours.run("allenCahnFoam")
    case.write("constant/fvModels", dict(push=dict(type="semiImplicitSource")))
    case.refuses("interFoamToAllenCahn ../third", "fvModels", "fvOptions")


def test_the_latest_fields_go_with_their_mesh(case):
    drop(case, startFrom="latestTime")
    plain = moved(case, "plain").field("alpha")
    case.decompose(2)
    for rank in case.path.glob("processor*"):
        (rank / "0").rename(rank / "0.5")
    case.set_field("alpha.water", 0)
    joined = moved(case, "joined")
    assert joined.times() == ["0.5"]
    assert np.sort(joined.field("alpha")) == pytest.approx(np.sort(plain))

    # The mesh of an earlier time has its cells in another order than that of constant.
    shutil.copytree(joined.path / "constant/polyMesh", case.path / "0.25/polyMesh")
    for rank in case.path.glob("processor*"):
        shutil.rmtree(rank)
    shutil.copytree(joined.path / "0.5", case.path / "0.5")
    (case.path / "0.5/alpha").rename(case.path / "0.5/alpha.water")
    later = moved(case, "later")
    assert later.field("alpha") == pytest.approx(joined.field("alpha"), abs=0.05)
    assert (later.path / "constant/polyMesh/owner").read_bytes() \
        == (joined.path / "constant/polyMesh/owner").read_bytes()


def test_included_files_come_along(case):
    drop(case, functions={"#include": '"more/probe"'}).edit(
        "system/controlDict", **{"#include": '"../params"'})
    (case.path / "params").write_text('#include "../far away"\n')
    (case.path.parent / "far away").write_text("endTime 2e-4;\n// alpha.oil\n")
    (case.path / "system/more").mkdir()
    (case.path / "system/more/probe").write_text(
        'mean { type volFieldValue; libs ("libfieldFunctionObjects.so"); operation volAverage; '
        "fields (alpha.water); writeFields no; }")
    ours = moved(case, "elsewhere/ours")
    (case.path.parent / "far away").unlink()
    assert "far away names alpha.oil" in ours.log
    log = ours.run("allenCahnFoam")
    assert re.findall("\nTime = (.*)", log)[-1] == "0.0002" and "of alpha = 0.1" in log


@pytest.mark.full
def test_a_drop_near_a_wall_stays_off_it(case):
    ours = moved(drop(case, 0.375, 0.3, 40, adjustTimeStep=True, functions={}))
    assert "refines the mesh" in ours.log
    ours.edit("system/controlDict", endTime=0.3, writeInterval=0.3, writeControl="adjustable",
              functions={"#includeFunc": "phaseFieldHistory"})
    assert "Warning" not in ours.run("allenCahnFoam")
    # The grid holds a drop to within half a cell of where it was.
    assert ours.table("phaseFieldHistory/0/history.csv")["centroid1_y"][-1] == pytest.approx(
        0.375 * H, abs=H / 80)


def test_a_drop_on_the_axis_of_a_wedge(case):
    inter_case(case, (4, 4), H, "wall", 0.02, 20, mu=0.05, adjustTimeStep=True)
    side = np.tan(np.radians(2.5))
    case.write("system/blockMeshDict", dict(
        scale=H, vertices=[(0, 0, 0), (2, 0, 0), (2, 1, -side), (0, 1, -side), (2, 1, side),
                           (0, 1, side)],
        blocks=["hex", (0, 1, 2, 3, 0, 1, 4, 5), (56, 28, 1), "simpleGrading (1 1 1)"],
        defaultPatch=dict(name="axis", type="empty"),
        boundary=["walls { type wall; faces ((3 5 4 2) (0 0 5 3) (1 2 4 1)); }",
                  "back { type wedge; faces ((0 3 2 1)); }",
                  "front { type wedge; faces ((0 1 4 5)); }"])).run("blockMesh")
    y, x = (np.indices((28, 56)).reshape(2, -1) + 0.5) / 28
    case.set_field("alpha.water", np.hypot(x - 1, y) < 0.6).set_field("U", (0, 0, 0))
    ours = moved(case.set_field("p_rgh", 0))
    ours.edit("system/controlDict", functions={"#includeFunc": "phaseFieldHistory"})
    ours.run("allenCahnFoam")
    # Young and Laplace
    assert ours.table("phaseFieldHistory/0/history.csv")["capillaryPressure"][-1] == pytest.approx(
        -2 * SIGMA / (0.6 * H), rel=0.05)
