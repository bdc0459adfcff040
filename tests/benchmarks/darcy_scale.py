"""The cost of twoScaleDarcyFoam's two closures."""
import re

import numpy as np

from support.case import Case
from support.cores import DAY, layered_flood, opm_deck, opm_recovery, sca_case
from support.darcy import PROPERTIES, darcy_case, flood, history
from support.flow import angle, fixed
from support.meshes import obstacle
from timing import heading, measure, row


def sharing(folder):
    heading("A flood of 100 cells with cellProblems", "saturationTolerance",
            "Cell solves", "Recovery", "Seconds")
    for tolerance in (0, 0.02):
        case = flood(Case(folder / str(tolerance)), 100, 0.6)
        case.set_field("S", 0.2, left=fixed(0.6))
        pore = Case(case.path / "pore").mesh(obstacle(20))
        pore.fluids(mu=(0.5, 1), width=0.15, mobility=1).set_field("alpha", 0, walls=angle(150))
        pore.set_shapes(dict(type="disc", centre=(0, 0, 0), radius=0.3))
        case.write(PROPERTIES, dict(
            closure="cellProblems", poreCase='"pore"', porosity=0.5, drift=False,
            phaseProblem=dict(mode="relaxation", time=0.05), saturationTolerance=tolerance))
        seconds = measure(case, "twoScaleDarcyFoam").seconds
        rows = history(case)
        row(tolerance, int(rows["cellSolves"][-1]), f"{rows['recovery'][-1]:.5f}", seconds)


def cost_of_a_step(folder):
    heading("One step with a table", "Cells", "Seconds", "Microseconds a cell")
    for n in (100, 316, 1000):
        case = darcy_case(Case(folder / str(n)), (n, n), 1, deltaT=0.05 / n)
        case.write("system/fvSolution", dict(solvers=dict(
            p=dict(solver="PCG", tolerance=1e-6, preconditioner=dict(
                preconditioner="GAMG", smoother="DIC", tolerance=0, relTol=0)))))
        x, y, _ = case.centres.T
        case.set_field("S", 0.5 + 0.4 * np.sin(6 * x) * np.cos(5 * y), left=fixed(1))
        case.set_field("p", 0, left=fixed(1), right=fixed(0))
        case.run("foamFormatConvert")
        seconds = [measure(case.edit("system/controlDict", endTime=steps * 0.05 / n),
                           "twoScaleDarcyFoam").seconds for steps in (1, 4)]
        row(n * n, (seconds[1] - seconds[0]) / 3, (seconds[1] - seconds[0]) / 3e-6 / n / n)


def core_flood(folder):
    heading("Case 1 of the core-flood comparison", "Steps", "Seconds")
    case = sca_case(Case(folder / "core"))
    seconds = measure(case, "twoScaleDarcyFoam").seconds
    row(len(history(case)["time"]) - 1, seconds)


def beside_opm(folder):

    heading("The layered flood of 10^5 cells", "Solver", "Steps", "Seconds", "Recovery")
    shape = (92, 92, 12)
    for n_steps in (10, 20, 40):
        case = Case(folder / str(n_steps))
        permeability, saturation = layered_flood(case, shape, n_steps)
        seconds = measure(case, "twoScaleDarcyFoam").seconds
        rows = history(case)
        row("twoScaleDarcyFoam", len(rows["time"]) - 1, seconds, f"{rows['recovery'][-1]:.4f}")
        cost = measure(case, *opm_deck(case, shape, permeability, saturation, n_steps))
        row("OPM Flow", cost.log.count("Newton its"), cost.seconds,
            f"{opm_recovery(case, saturation):.4f}")


def cost_of_an_implicit_step(folder):
    heading("Ten steps of the layered flood, at one Courant number", "Cells", "Seconds a step",
            "Newton iterations", "Linear iterations", "kB a cell")
    for side in (29, 92, 290):
        case = Case(folder / str(side))
        layered_flood(case, (side, side, 12), side * side // 10)
        step = 400 * DAY / (side * side // 10)
        cost = measure(case.edit("system/controlDict", endTime=10 * step), "twoScaleDarcyFoam")
        counts = np.array(re.findall(r"(\d+) Newton and (\d+)", cost.log), int).sum(0)
        row(12 * side ** 2, cost.seconds / 10, *counts, cost.bytes / 12e3 / side ** 2)
