"""allenCahnFoam beside interFoam."""
import re
import shutil

import numpy as np

from support.case import Case
from support.flow import MU, SIGMA, fixed, slit
from support.peers import inter_foam
from timing import heading, measure, row


def pair(folder, name, *physics, predictor):
    ours = Case(folder / name).tutorial("allenCahnFoam/" + name)
    shutil.copytree(ours.path / "0.orig", ours.path / "0")
    ours.run("blockMesh")
    ours.run("setPhaseField")
    return ours, inter_foam(ours.copy(name + "Peer"), *physics, predictor)


def timed(case, solver, end, **control):
    for time in case.times()[1:]:
        shutil.rmtree(case.path / time)
    case.control(endTime=end, writeControl="adjustableRunTime", writeInterval=end,
                 libs="()", **control)
    cost = measure(case, solver)
    return cost.seconds, cost.log.count("\nTime = ")


def drop(folder):
    heading("The drop at rest, to t = 2, at the largest stable step", "Solver",
            "Step", "Seconds", "Spurious mu U/sigma")
    cases = pair(folder, "drop", ((1, 0.1), (1, 0.1)), 1, (0, 0, 0), predictor=False)
    # A step counts as stable while the currents stay near their usual size.
    for case, solver, calm in zip(cases, ("allenCahnFoam", "interFoam"), (1e-6, 2e-2)):
        for steps in (10, 14, 18, 25, 35, 50, 60, 70, 85, 100, 140, 200, 400, 4000):
            try:
                seconds, _ = timed(case, solver, 2, deltaT=2 / steps, maxCo=1,
                                   maxAlphaCo=1)
            except AssertionError:
                continue
            spurious = 0.1 * np.linalg.norm(case.field("U"), axis=1).max()
            if spurious < calm:
                row(solver, 2 / steps, seconds, spurious)
                break


def bubble(folder):
    heading("The rising bubble, to t = 3, with the tutorial's Courant number",
            "Solver", "Steps", "Seconds", "Centroid (1.0818)")
    # Without its momentum predictor, interFoam's bubble rises at a third of the speed.
    cases = pair(folder, "risingBubble", ((100, 1), (1000, 10)), 24.5, (0, -0.98, 0),
                 predictor=True)
    heights = np.repeat(np.arange(0.5, 256) / 128, 64)
    for case, solver, name in zip(cases, ("allenCahnFoam", "interFoam"), ("alpha", "alpha.one")):
        seconds, steps = timed(case, solver, 3, deltaT=1e-3, adjustTimeStep=True,
                               maxCo=0.4, maxAlphaCo=0.4, maxDeltaT=1)
        row(solver, steps, seconds, f"{np.average(heights, weights=case.field(name)):.4f}")


def slow_drainage(folder):
    heading("The drainage tutorial, for the same injected volume", "Rate", "Steps", "Implicit",
            "Seconds")
    for share in (1, 0.01):
        case = Case(folder / f"rate{share}").tutorial("allenCahnFoam/drainage")
        script = case.path / "Allrun"
        script.write_text(script.read_text().replace("quietly allenCahnFoam", ""))
        case.edit("0.orig/U", value=f"uniform ({0.01 * share} 0 0)").run("./Allrun")
        case.edit("system/controlDict", endTime=0.015 / share, writeInterval=0.001 / share)
        cost = measure(case, "allenCahnFoam")
        row(share, cost.log.count("\nTime = "), cost.log.count(", implicit"), cost.seconds)


def slow_meniscus(folder):
    heading("A meniscus pushed half a width at Ca = 1e-5", "Solver", "Share of the run", "Steps",
            "Seconds", "Seconds for all of it")
    ours = slit(Case(folder / "ours"), 1e-5)
    peer = inter_foam(ours.copy("peer"), ((1000, MU),) * 2, SIGMA, (0, 0, 0), predictor=False)
    cost = measure(ours, "allenCahnFoam")
    row("allenCahnFoam", 1, cost.log.count("\nTime = "), cost.seconds, cost.seconds)

    walls = dict(type="constantAlphaContactAngle", theta0=60, limit="gradient", value="uniform 0")
    peer.set_field("alpha.one", peer.field("alpha.one", "0"), left=fixed(1),
                   bottom=walls, top=walls)
    walls = dict(type="fixedFluxPressure", value="uniform 0")
    peer.set_field("p_rgh", 0, left=walls, right=fixed(0), bottom=walls, top=walls)

    # Twice Brackbill's limit, which viscosity allows here
    seconds, steps = timed(peer, "interFoam", 0.01 / 15, deltaT=2e-7, maxCo=1, maxAlphaCo=1)
    row("interFoam", 0.01, steps, seconds, 100 * seconds)


def implicit_cost(folder):
    heading("An implicit step beside a short one", "Cells", "Short [s]", "Implicit [s]", "Ratio",
            "kB a cell")
    for shape in ((96, 32), (192, 64), (384, 128), (30, 10, 10), (45, 15, 15)):
        case = slit(Case(folder / "x".join(map(str, shape))), 1e-6, shape, 90,
                    control=dict(implicitSteps="always", maxDeltaT=0.03))
        cost = measure(case.edit("system/controlDict", endTime=2e-4), "allenCahnFoam")
        short = measure(case.edit("system/controlDict", implicitSteps="never", endTime=2e-5,
                                  startFrom="startTime"), "allenCahnFoam")
        each = [np.diff(np.array(re.findall(r"ExecutionTime = (\S+)", one.log), float))[-n:].mean()
                for one, n in ((short, 30), (cost, 3))]
        row(shape, *each, each[1] / each[0], 1e-3 * cost.bytes / np.prod(shape))
