"""An installed suite must run a copied tutorial, with the checkout out of reach."""
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from support.case import ROOT, Case

pytestmark = pytest.mark.full


def test_prefix_install():
    with tempfile.TemporaryDirectory() as scratch:
        prefix = Path(scratch)
        prefix.chmod(0o777)
        subprocess.run([ROOT / "Allinstall", prefix], check=True)
        case = Case(prefix / "copy")
        shutil.copytree(prefix / "lib/twoScaleFoam/tutorials/cellStokesFoam/cross", case.path)
        subprocess.run(["chmod", "-R", "a+w", case.path], check=True)
        options = dict(env=dict(PATH=f"{prefix}/bin:/usr/bin:/bin", HOME=scratch), check=True,
                       cwd=case.path, user="nobody" if os.geteuid() == 0 else None)
        subprocess.run(["./Allrun"], **options)
        assert case.result()["permeability"][0, 0] == pytest.approx(0.002560, rel=0.01)
        loaded = subprocess.run(["env", "LD_DEBUG=libs", "cellStokesFoam", "-help"],
                                capture_output=True, text=True, **options).stderr
        assert f"{prefix}/lib" in loaded and str(ROOT) not in loaded
