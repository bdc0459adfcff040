"""From interFoam to allenCahnFoam, and input that a solver does not use."""
import numpy as np
import pytest

from support.flow import fixed
from support.stock import H, SIGMA, channel, moved, push, run_ours, through


def contents(case):
    return {file: file.read_bytes() for file in case.path.rglob("*") if file.is_file()}


def ignored(log):
    return "\n".join(line for line in log.splitlines() if line.startswith("Ignored: "))


def test_a_meniscus_moves_over(new_case):
    case = new_case("the old case")
    wall = dict(type="constantAlphaContactAngle", theta0=60, limit="gradient", value="uniform 0")
    through(case, (80, 20), 0.1, 2000, water=lambda centres: centres[:, 0] < 1.5 * H, mu=0.05,
            U=dict(left=fixed("(0 0 0)")), alpha=dict(walls=wall), adjustTimeStep=True)
    case.write("constant/turbulenceProperties", dict(simulationType="RAS")).set_field("k", 0)
    case.refuses("allenCahnFoam", "interFoamToAllenCahn")
    before = contents(case)
    ours = moved(case, "the new one")
    chosen, left = ours.log.split("Not carried over")
    assert "interfaceWidth 0.0002 m" in chosen and "mobility 0.006 m/s" in chosen
    assert "RAS" in left and "0/k" in left and "cAlpha" in left
    case.refuses(f"interFoamToAllenCahn '{ours.path}'", "exists already")
    assert contents(case) == before

    assert not ignored(ours.run("allenCahnFoam"))
    pressure = ours.field("p")
    assert pressure[-1] - pressure[0] == pytest.approx(SIGMA / H, rel=0.005)
    assert ours.field("alpha").mean() == pytest.approx(1.5 / 4, rel=1e-4)
    ours.refuses("interFoamToAllenCahn ../third", "'phases'")
    case.edit("constant/transportProperties", sigma=-1)
    case.refuses("interFoamToAllenCahn ../third", "'sigma'")
    assert not list(case.path.parent.glob("third*"))


@pytest.mark.parametrize("file, entries, phrase", [
    ("turbulenceProperties", dict(simulationType="RAS"), "RAS"),
    ("turbulenceProperties", dict(laminar=dict(laminarModel="Maxwell")), "Stokes"),
    ("MRFProperties", dict(turn=dict(omega=1)), "MRF"),
    ("dynamicMeshDict", dict(dynamicFvMesh="dynamicMotionSolverFvMesh"), "staticFvMesh")])
def test_other_physics_is_refused(case, file, entries, phrase):
    moved(channel(case, push())).write("constant/" + file, entries).refuses(
        "allenCahnFoam", file, phrase)


@pytest.mark.parametrize("solver", ["allenCahnFoam", "cellStokesFoam"])
def test_unused_input_is_named_once(case, solver):
    ours = moved(channel(case, push(), 0.01, 2)).write("constant/radiationProperties", {})
    ours.edit("system/fvSolution", relaxationFactors=dict(equations=dict(U=0.3)))
    ours.edit("system/fvSchemes", snGradSchemes=dict(default="uncorrected"))
    ours.edit("system/controlDict", purgeWrites=2)
    ours.edit("constant/transportProperties", tension=0.07, sigma="$tension", slipLength=1)
    properties = ours.path / "constant/transportProperties"
    properties.write_text(properties.read_text().replace("sigma", "tension 0.07; sigma"))
    log = ignored(ours.run(solver))
    for name in ("radiationProperties", "relaxationFactors", "snGradSchemes", "purgeWrites",
                 "slipLength"):
        assert log.count(name) == 1, log
    assert "tension" not in log and ("fvOptions" in log) == (solver == "cellStokesFoam")


def test_a_dry_run_changes_nothing(case):
    ours = run_ours(moved(channel(case, push(), 0.01, 1, functions={
        "#includeFunc": "phaseFieldHistory"})).edit("system/controlDict", startFrom="startTime"))
    before = contents(ours)
    ours.edit("constant/transportProperties", sigma=1).run("allenCahnFoam", "-dry-run")
    assert len(ours.table("../postProcessing-dry-run/phaseFieldHistory/0/history.csv")["time"]) == 1
    assert all(file.read_bytes() == text for file, text in before.items()
               if "constant" not in file.parts)
    ours.edit("constant/transportProperties", sigma=-1).refuses("allenCahnFoam -dry-run", "'sigma'")


def test_the_darcy_scale_has_both_flags(case):
    case.tutorial("twoScaleDarcyFoam/coreFlood").run("./Allrun")
    case.write("constant/MRFProperties", {}).edit("system/controlDict", startFrom="startTime")
    before = contents(case)
    assert "MRFProperties" in ignored(case.run("twoScaleDarcyFoam", "-dry-run"))
    assert all(file.read_bytes() == text for file, text in before.items())
    case.edit("system/controlDict", functions=dict(speed=dict(
        type="mag", libs='("libfieldFunctionObjects.so")', field="U")))
    case.run("twoScaleDarcyFoam", "-postProcess", "-latestTime")
    assert case.field("mag(U)") == pytest.approx(np.linalg.norm(case.field("U"), axis=-1), rel=1e-5)
