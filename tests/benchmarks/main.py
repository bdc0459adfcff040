"""The benchmarks, by name. Each prints a Markdown table."""
import argparse
import shutil
import tempfile
from pathlib import Path

import cell_solver
import darcy_scale
import driven_cells
import image_solver
import two_phase

BENCHMARKS = {
    "obstacle": cell_solver.obstacle_and_curve, "sphere": cell_solver.sphere,
    "grains": cell_solver.grain_pack, "image": cell_solver.image,
    "refinement": cell_solver.refinement, "scaling": cell_solver.scaling,
    "contrast": cell_solver.contrast, "drop": two_phase.drop, "bubble": two_phase.bubble,
    "drainage": two_phase.slow_drainage, "meniscus": two_phase.slow_meniscus,
    "implicitCost": two_phase.implicit_cost, "tube": two_phase.tube_scaling,
    "refinedBubble": two_phase.refined_bubble, "pack": two_phase.slow_pack,
    "block": image_solver.block, "scan": image_solver.whole_curve, "voxels": image_solver.scaling,
    "beads": cell_solver.beads,
    "large": image_solver.large_sandstone, "states": image_solver.states,
    "diffusion": image_solver.diffusion, "driven": driven_cells.rates,
    "sharing": darcy_scale.sharing, "darcy": darcy_scale.cost_of_a_step,
    "core": darcy_scale.core_flood, "opm": darcy_scale.beside_opm,
    "implicit": darcy_scale.cost_of_an_implicit_step}


def main():
    parser = argparse.ArgumentParser("tests/benchmarks/run", add_help=False)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    parser.add_argument("-berea", type=Path,
                        help="the 128^3 Berea block, for 'image', 'block' and 'diffusion'")
    parser.add_argument("-scan", type=Path, help="the 400^3 Berea scan, for 'scan'")
    parser.add_argument("-bentheimer", type=Path, help="the 240^3 Bentheimer scan")
    parser.add_argument("-earlier", type=Path,
                        help="another built copy of the suite, to time beside this in 'scan'")
    parser.add_argument("-peer", default="", help="for 'pack': a command that runs another "
                        "OpenFOAM's interFoam, such as 'micromamba run -n foam'")
    parser.add_argument("-variants", nargs="+", help="of 'scan': default two noSlip thick thin")
    parser.add_argument("-search", action="store_true",
                        help="count simpleFoam's iterations again (slow)")
    parser.add_argument("-help", action="help")
    options = parser.parse_args()
    if unknown := set(options.names) - set(BENCHMARKS):
        parser.error(f"no benchmark {', '.join(unknown)}")
    cell_solver.OPTIONS = image_solver.OPTIONS = two_phase.OPTIONS = options
    long = ("large", "pack", "driven", "beads")
    for name in options.names or (name for name in BENCHMARKS if name not in long):
        folder = Path(tempfile.mkdtemp())
        try:
            BENCHMARKS[name](folder)
        finally:
            shutil.rmtree(folder)


main()
