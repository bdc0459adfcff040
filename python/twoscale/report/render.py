"""twoScaleRender: a picture, an animation and a ParaView state of a case."""
from __future__ import annotations

import argparse
import json
import os
import shlex
import shutil
import subprocess
import tempfile
from dataclasses import asdict
from html import escape
from pathlib import Path

from PIL import Image

from ..command import BadInput, remove_if_ours, replacing, run
from .plan import Plan, plan_case
from .table import TABLE, read_table

FOLDER = Path("postProcessing/render")
# The state comes last, as it refers to the surfaces.
RENDERS = ["picture.png", "animation.gif", "outline.vtp", "solid.vtp", "cutAway.vtp", "state.pvsm"]


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("twoScaleRender", description=__doc__, add_help=False)
    add = parser.add_argument
    add("-case", type=Path, default=Path(), help="the case (default: this folder)")
    add("-output", type=Path, metavar="DIR", help=f"default: {FOLDER}")
    add("-direction", choices="xyz", help="the cell problem to show (default: the first solved)")
    add("-time", type=float, help="the picture's time or state (default: the latest time, "
        "or a state in which both fluids flow)")
    add("-help", "-h", "--help", action="help", help="show this text")
    return parser.parse_args()


def draw(case: Path, plan: Plan, folder: Path) -> None:
    if not (shutil.which("pvbatch") and shutil.which("xvfb-run")):
        raise BadInput("pvbatch or xvfb-run is missing. On Debian: apt-get install paraview "
                       "python3-paraview xvfb xauth libgl1-mesa-dri")
    (folder / "plan.json").write_text(json.dumps(asdict(plan)))
    # ParaView connects several times. An X server that resets in between refuses it.
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1920x1200x24 -noreset"]
    # The folder travels in the environment, as pvbatch reads options of its own.
    done = subprocess.run(
        [*screen, "pvbatch", str(Path(__file__).with_name("shoot.py"))], cwd=case,
        env=dict(os.environ, SCENE_FOLDER=str(folder)), stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
    if not (folder / "state.pvsm").exists():
        last = done.stdout.strip().rpartition("\n")[2]
        raise BadInput(f"{case}: ParaView could not render it: {last}")


def animate(folder: Path) -> None:
    # The default palette would spend its colours on the large areas, and lose the legend's.
    frames = [Image.open(file).convert("RGB").quantize(method=Image.MAXCOVERAGE)
              for file in sorted(folder.glob("frame*.png"))]
    if frames:
        frames[0].save(folder / "animation.gif", save_all=True, append_images=frames[1:],
                       duration=max(150, min(600, 10000 // len(frames))), loop=0)


def render(case: Path, plan: Plan, output: Path) -> list[Path]:
    """Returns the files that it has written."""
    written = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch).resolve()
        draw(case, plan, folder)
        animate(folder)
        # The state names every file from the case's folder, so that the case can be moved.
        state = folder / "state.pvsm"
        state.write_bytes(state.read_bytes().replace(
            os.fsencode(folder), os.fsencode(escape(os.path.relpath(output.resolve(), case)))))
        for name in RENDERS:
            file = output / name
            if (folder / name).exists():
                with replacing(file) as draft:
                    shutil.copyfile(folder / name, draft)
                written.append(file)
            else:
                remove_if_ours(file)
    return written


def main() -> int:
    options = parse()
    case = options.case.resolve()
    if not (case / "system/controlDict").is_file():
        raise BadInput(f"{case}: is not a case. Name one with -case.")
    curves = read_table(case / TABLE, "").curves if (case / TABLE).is_file() else []
    plan = plan_case(case, curves, options.direction or "", options.time)
    for file in render(case, plan, options.output or case / FOLDER):
        print(f"Wrote {file}")
    print("Open it in the case's folder: paraview "
          + shlex.quote(os.path.relpath(file.resolve(), case)))
    return 0


if __name__ == "__main__":
    run(main)
