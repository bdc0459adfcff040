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
    (Flat if fields.thin else Spatial)(fields, plan, folder).save_all(folder, plan.frames)


if __name__ == "__main__":
    main()
