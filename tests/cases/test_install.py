"""An installed suite must run a copied tutorial, with the checkout out of reach."""
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from support.case import ROOT, TIME_LIMIT, Case

pytestmark = pytest.mark.full


def test_prefix_install():
    with tempfile.TemporaryDirectory() as scratch:
        prefix = Path(scratch)
        prefix.chmod(0o777)
        Case(ROOT).run("./Allinstall", prefix)
        case = Case(prefix / "copy")
        shutil.copytree(prefix / "lib/twoScaleFoam/tutorials/cellStokesFoam/cross", case.path)
        case.run("chmod", "-R", "a+w", ".")
        options = dict(env=dict(PATH=f"{prefix}/bin:/usr/bin:/bin", HOME=scratch), check=True,
                       cwd=case.path, user="nobody" if os.geteuid() == 0 else None,
                       timeout=TIME_LIMIT)
        subprocess.run(["./Allrun"], **options)
        assert case.result()["permeability"][0, 0] == pytest.approx(0.002560, rel=0.005)
        loaded = subprocess.run(["env", "LD_DEBUG=libs", "cellStokesFoam", "-help"],
                                capture_output=True, text=True, **options).stderr
        assert f"{prefix}/lib" in loaded and str(ROOT) not in loaded
