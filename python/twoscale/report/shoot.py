"""Save a case's frames, picture and state. twoScaleRender runs this under pvbatch.

Keep it short: ParaView's Python filters replace names such as min and max in this module.
"""
import json
import os
from pathlib import Path

from paraview import simple as pv

from twoscale.report.fields import Fields
from twoscale.report.flat import Flat
from twoscale.report.plan import Plan
from twoscale.report.spatial import Spatial


def main() -> None:
    pv._DisableFirstRenderCameraReset()
    folder = Path(os.environ["SCENE_FOLDER"])
    plan = Plan(**json.loads((folder / "plan.json").read_text()))
    fields = Fields(plan)
    pv.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
    pv.GetAnimationScene().AnimationTime = fields.time
    part = os.environ["SCENE_PART"]
    # The scene writes its surfaces, so each process has a folder.
    (folder / part).mkdir()
    scene = (Flat if fields.thin else Spatial)(fields, plan,
                                               folder / part if part == "helper" else folder)
    scene.save_frames(folder, plan.frames, part)
    if part != "helper":
        scene.save(fields.time, folder / "picture.png")
        pv.SaveState(str(folder / "state.pvsm"))


if __name__ == "__main__":
    main()
