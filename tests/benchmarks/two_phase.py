"""allenCahnFoam beside interFoam."""
import re
import shutil

import numpy as np

from support.case import Case, profile
from support.flow import CELL, MU, SIGMA, angle, bubble_3d, fixed, history, slit
from support.peers import inter_foam
from timing import heading, measure, row

OPTIONS = None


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


def walled_peer(ours, densities, degrees, inlet, outlet, walls):
    """interFoam's copy of a flood, whose inlet brings the fluid that lies beside it"""
    peer = inter_foam(ours.copy("peer"), [(rho, MU) for rho in densities], SIGMA, (0, 0, 0),
                      predictor=False)
    alpha = peer.field("alpha.one", "0")
    wetted = dict(type="constantAlphaContactAngle", theta0=degrees, limit="gradient",
                  value="uniform 0")
    peer.set_field("alpha.one", alpha, **{inlet: fixed(alpha[0])}, **dict.fromkeys(walls, wetted))
    closed = dict.fromkeys((inlet, *walls), dict(type="fixedFluxPressure", value="uniform 0"))
    return peer.set_field("p_rgh", 0, **closed, **{outlet: fixed(0)})


def slow_meniscus(folder):
    heading("A meniscus pushed half a width at Ca = 1e-5", "Solver", "Share of the run", "Steps",
            "Seconds", "Seconds for all of it")
    ours = slit(Case(folder / "ours"), 1e-5)
    peer = walled_peer(ours, (1000, 1000), 60, "left", "right", ("bottom", "top"))
    cost = measure(ours, "allenCahnFoam")
    row("allenCahnFoam", 1, cost.log.count("\nTime = "), cost.seconds, cost.seconds)

    # Twice Brackbill's limit, which viscosity allows here
    seconds, steps = timed(peer, "interFoam", 0.01 / 15, deltaT=2e-7, maxCo=1, maxAlphaCo=1)
    row("interFoam", 0.01, steps, seconds, 100 * seconds)


def slow_pack(folder):
    heading("The tutorial packDrainage", "Solver", "Ranks", "Time reached", "Steps",
            "Seconds", "Highest speed at the end")
    ours = Case(folder / "ours").tutorial("allenCahnFoam/packDrainage")
    script = ours.path / "Allrun"
    script.write_text(script.read_text().partition("quietly mpirun")[0])
    ours.run("./Allrun")
    peer = walled_peer(ours, (1000, 750), 45, "inlet", "outlet", ("walls",))

    # Twice Brackbill's limit, as above
    peer.control(endTime=2e-4, deltaT=5e-7, writeInterval=400, maxCo=1, maxAlphaCo=1, libs="()")
    for case, words, ranks in ((peer, [*OPTIONS.peer.split(), "interFoam"], 1),
                               (ours, ["allenCahnFoam"], 2)):
        cost = measure(case, *words, ranks=ranks, timeout=7200)
        if ranks > 1:
            case.run("reconstructPar", "-latestTime")
        row(words[-1], ranks, case.times()[-1], cost.log.count("\nTime = "), cost.seconds,
            np.linalg.norm(case.field("U"), axis=1).max())


def refined_bubble(folder):
    heading("A 3-D bubble, to t = 3", "Levels", "Cells at the end", "Steps", "Seconds",
            "Centroid", "Highest velocity")
    for levels in (0, 2):
        case = bubble_3d(Case(folder / str(levels)), 64, levels)
        cost = measure(case, "allenCahnFoam")
        rows = history(case)
        row(levels, len(case.field("alpha")), cost.log.count("\nTime = "), cost.seconds,
            f"{rows['centroid1_y'][-1]:.4f}", f"{rows['velocity1_y'].max():.4f}")


def settled_meniscus(case, shape, **control):
    """At 60 degrees its radius is the channel's width, in a slit and in a square tube."""
    width = shape[1] * CELL
    slit(case, 1e-6, shape, control=dict(control, startFrom="startTime"))
    offset = (case.centres - (2 * width, width / 2, width / 2))[:, :len(shape)]
    offset[:, 0] = np.minimum(offset[:, 0], 0)
    walls = dict.fromkeys(("walls", "bottom", "top"), angle(60))
    return case.set_field("alpha", profile(width - np.linalg.norm(offset, axis=1), 4 * CELL),
                          left=fixed(1), **walls)


def step_cost(case, shape, ranks=1, **control):
    """The seconds of one of the last steps, and the run's cost"""
    settled_meniscus(case, shape, **control)
    if ranks > 1:
        case.decompose(ranks, along=1)
    cost = measure(case, "allenCahnFoam", ranks=ranks)
    times = np.array(re.findall(r"ExecutionTime = (\S+)", cost.log), float)
    return np.diff(times)[-(3 if "implicit," in cost.log else 20):].mean(), cost


# The meniscus moves by one width of the interface, in steps of at most a quarter of that.
LONG_STEPS = dict(endTime=1 / 6, writeInterval=1 / 6, maxDeltaT=1 / 24)


def implicit_cost(folder):
    heading("A step of a meniscus at Ca = 1e-6, in seconds", "Cells", "Short", "Direct",
            "Iterative")
    for shape in ((96, 32), (192, 64), (384, 128), (18, 6, 6), (24, 8, 8), (36, 12, 12)):
        settings = [dict(implicitSteps="never", endTime=2e-5),
                    *(dict(LONG_STEPS, implicitSolver=name) for name in ("direct", "iterative"))]
        row(shape, *(step_cost(Case(folder / f"{shape[0]}-{i}"), shape, **control)[0]
                     for i, control in enumerate(settings)))


def tube_scaling(folder):
    heading("A meniscus in a square tube at Ca = 1e-6", "Cells", "Ranks", "A long step [s]",
            "Steps", "The run [s]", "kB a cell, on a rank", "The last step")
    for side, ranks in ((12, 1), (24, 1), (24, 2), (48, 1), (48, 2)):
        case = Case(folder / f"{side}-{ranks}")
        each, cost = step_cost(case, (3 * side, side, side), ranks, **LONG_STEPS)
        row(3 * side ** 3, ranks, each, cost.log.count("\nTime = "), cost.seconds,
            1e-3 * ranks * cost.bytes / (3 * side ** 3),
            re.findall("Newton: (.*), saturation", cost.log)[-1])
