"""twoScaleRender: a picture, an animation and a ParaView state of a case."""
import argparse
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from PIL import Image

from .command import BadInput, replacing, run


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("twoScaleRender", description=__doc__, add_help=False)
    add = parser.add_argument
    add("-case", type=Path, default=Path(), help="the case (default: this folder)")
    add("-output", type=Path, metavar="DIR", help="default: postProcessing/render")
    add("-direction", choices="xyz", default="x", help="the cell problem to show")
    add("-time", type=float, help="the time of the picture (default: the latest)")
    add("-help", "-h", "--help", action="help", help="show this text")
    return parser.parse_args()


def draw(marker: Path, folder: Path, options: argparse.Namespace) -> None:
    if not (shutil.which("pvbatch") and shutil.which("xvfb-run")):
        raise BadInput("pvbatch or xvfb-run is missing. On Debian: apt-get install paraview "
                       "python3-paraview xvfb xauth libgl1-mesa-dri")
    # ParaView connects several times. An X server that resets in between refuses it.
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1280x1024x24 -noreset"]
    # The paths travel in the environment, as pvbatch reads options of its own.
    done = subprocess.run(
        [*screen, "pvbatch", str(Path(__file__).with_name("scene.py"))],
        env=dict(os.environ, SCENE_CASE=str(marker), SCENE_OUTPUT=str(folder),
                 SCENE_DIRECTION=options.direction,
                 SCENE_TIME="inf" if options.time is None else str(options.time)),
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
    if not (folder / "state.pvsm").exists():
        last = done.stdout.strip().rpartition("\n")[2]
        raise BadInput(f"{marker.parent}: ParaView could not render it: {last}")


def find_fields(case: Path) -> Path:
    """An image case's newest .vti file, or the file by which ParaView opens a mesh."""
    if (case / "constant/image/imageProperties").is_file():
        files = [file for pattern in ("cell.vti", "state*.vti")
                 for file in (case / "postProcessing/fields").glob(pattern)]
        if not files:
            raise BadInput(f"{case}: holds no fields. Run cellStokesFoam or relPermSweep "
                           "with -writeFields.")
        return max(files, key=lambda file: (file.stat().st_mtime, file.name))
    marker = next(case.glob("*.foam"), case / (case.name + ".foam"))
    marker.touch()
    return marker


def main() -> int:
    options = parse()
    case = options.case.resolve()
    if not (case / "system/controlDict").is_file():
        raise BadInput(f"{case}: is not a case. Name one with -case.")
    marker = find_fields(case)
    output = options.output or case / "postProcessing/render"

    with tempfile.TemporaryDirectory() as scratch:
        draw(marker, Path(scratch), options)
        for name in ("picture.png", "state.pvsm"):
            with replacing(output / name) as draft:
                shutil.copyfile(Path(scratch) / name, draft)
            print(f"Wrote {output / name}")
        # The default palette would spend its colours on the large areas, and lose the scale's.
        frames = [Image.open(file).convert("RGB").quantize(method=Image.MAXCOVERAGE)
                  for file in sorted(Path(scratch).glob("frame*.png"))]
        if frames:
            with replacing(output / "animation.gif") as draft:
                frames[0].save(draft, save_all=True, append_images=frames[1:],
                               duration=250, loop=0)
            print(f"Wrote {output / 'animation.gif'}")
    return 0


if __name__ == "__main__":
    run(main)
