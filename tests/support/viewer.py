"""Look at cases and pages as their users do: in the real ParaView, and in a browser."""
import json
import os
import re
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from .case import TIME_LIMIT, Case

READ_FIELDS = """
reader = pv.OpenFOAMReader(FileName=given["file"], SkipZeroTime=0)
reader.Refresh()
reader.UpdatePipelineInformation()
reader.CellArrays = reader.CellArrays.Available
answer = {}
for time in given["times"]:
    reader.UpdatePipeline(float(time))
    answer[time] = reader.CellData.keys()
"""


def ask_paraview(script, folder, **given):
    """Run a script that sets `answer` from `given`. ParaView must report no error."""
    with tempfile.TemporaryDirectory() as scratch:
        file, reply = Path(scratch) / "ask.py", Path(scratch) / "answer.json"
        file.write_text("import json\nfrom paraview import simple as pv\n"
                        f"given = json.loads({json.dumps(given, default=str)!r})\n{script}\n"
                        f"with open({str(reply)!r}, 'w') as reply: json.dump(answer, reply)\n")
        done = subprocess.run(
            ["xvfb-run", "-a", "-s", "-screen 0 1920x1200x24 -noreset", "pvbatch", file],
            cwd=folder, text=True, errors="replace", stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, timeout=TIME_LIMIT)
        assert reply.exists() and "ERR|" not in done.stdout, done.stdout[-3000:]
        return json.loads(reply.read_text())


def assert_paraview_reads(folder):
    """Every volume field of the first and the last time, in each meshed case below a folder."""
    markers = sorted(folder.rglob("*.foam"))
    assert markers
    for marker in markers:
        times = Case(marker.parent).times()
        if not (times and (marker.parent / "constant/polyMesh").is_dir()):
            continue
        read = ask_paraview(READ_FIELDS, folder, file=marker, times=[times[0], times[-1]])
        for time, names in read.items():
            # ParaView takes a name that ends in _0 for an old time's, and skips it.
            files = (file for file in (marker.parent / time).iterdir()
                     if file.is_file() and not file.name.endswith("_0"))
            assert set(names) == {file.name for file in files if re.search(
                rb"class\s+vol\w+Field", file.read_bytes()[:1500])}, marker.parent / time


@contextmanager
def browse(page, profile):
    """Yield a browser that shows the page, and a function that evaluates JavaScript in it."""
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 f"user-data-dir={profile}"] + ["no-sandbox"] * (os.geteuid() == 0):
        options.add_argument("--" + flag)
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                          options=options) as browser:
        browser.get(page.as_uri())
        yield browser, lambda expression: browser.execute_script("return " + expression)
