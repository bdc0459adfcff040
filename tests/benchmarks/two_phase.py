"""allenCahnFoam beside interFoam."""
import shutil

import numpy as np

from support.case import Case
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
