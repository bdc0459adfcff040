"""Set up, run and read OpenFOAM cases."""
import json
import os
import re
import shlex
import shutil
import subprocess
from functools import lru_cache
from pathlib import Path
from time import monotonic, sleep

import numpy as np

from .meshes import header, rows, write_mesh

ROOT = Path(__file__).resolve().parents[2]
DIMENSIONS = {"U": "0 1 -1 0 0", "p": "1 -1 -2 0 0", "p_rgh": "1 -1 -2 0 0"}
# Seconds. No run of a test comes near this, unless it hangs.
TIME_LIMIT = float(os.environ.get("TWOSCALE_TIME_LIMIT", 900))
NO_SCHEMES = dict.fromkeys(
    [name + "Schemes" for name in
     ("ddt", "grad", "div", "laplacian", "interpolation", "snGrad")], {})


def foam_text(value):
    """Python dictionaries and tuples in OpenFOAM's notation."""
    if isinstance(value, dict):
        return "".join(
            f"{key}\n{{\n{foam_text(item)}}}\n" if isinstance(item, dict)
            else f"{key} {foam_text(item)}" + ("\n" if key[0] == "#" else ";\n")
            for key, item in value.items())
    if isinstance(value, (tuple, list, np.ndarray)):
        return "(" + " ".join(map(foam_text, value)) + ")"
    return str(value).lower() if isinstance(value, bool) else str(value)


def profile(distance, width):
    return 0.5 - 0.5 * np.tanh(2 * distance / width)


def arrays(node):
    """JSON with its lists as arrays, and null in them as NaN."""
    if isinstance(node, dict):
        return {key: arrays(item) for key, item in node.items()}
    return np.array(node, float) if isinstance(node, list) else node


@lru_cache
def shared_cores():
    """mpirun's options for more ranks than free cores. MPICH needs none."""
    version = subprocess.check_output(["mpirun", "--version"], text=True, timeout=TIME_LIMIT)
    if "open-mpi" not in version:
        return ()
    return "--oversubscribe", "--bind-to", "none", "--mca", "mpi_yield_when_idle", "1"


class Case:
    def __init__(self, path):
        self.path = Path(path)
        self.centres = None

    def tutorial(self, name):
        shutil.copytree(ROOT / "tutorials" / name, self.path)
        self.run("./Allclean")
        return self

    def copy(self, name):
        other = Case(self.path.parent / name)
        shutil.copytree(self.path, other.path)
        other.centres = self.centres
        return other

    def write(self, name, content, kind="dictionary"):
        file = self.path / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(header(kind, file.name) + foam_text(content))
        return self

    def edit(self, name, **entries):
        """Replace the first entry with each keyword, or append it."""
        file = self.path / name
        text = file.read_text()
        for key, value in entries.items():
            line = foam_text({key: value})
            old = r"\s*\{[^{}]*\}" if isinstance(value, dict) else r"\s[^;\n]*;"
            text, found = re.subn(rf"(?<![\w$])(?<!// ){key}{old}",
                                  lambda _: line.strip(), text, count=1)
            text += "" if found else line
        file.write_text(text)
        return self

    def control(self, **entries):
        return self.write("system/controlDict", dict(dict(
            libs='("libtwoScalePhaseField.so")', startFrom="startTime",
            startTime=0, stopAt="endTime", endTime=1, deltaT=1,
            writeControl="timeStep", writeInterval=1, writeFormat="binary",
            writePrecision=14), **entries))

    def mesh(self, pore, size=None, sides=None, warp=None, tolerance=None):
        """A cell case with no entries of ours, unless a tolerance is given."""
        self.centres = write_mesh(
            self.path / "constant/polyMesh", pore, size or (1,) * pore.ndim,
            sides or ("cyclic",) * pore.ndim, warp)
        self.control().write("system/fvSchemes", NO_SCHEMES)
        return self.write("system/fvSolution", {
            "cellStokes": {"tolerance": tolerance}} if tolerance else {})

    def fluids(self, mu=(1, 1), rho=(1, 1), sigma=1, width=0.04, **more):
        return self.write("constant/transportProperties", dict(
            fluid1=dict(rho=rho[0], mu=mu[0]), fluid2=dict(rho=rho[1], mu=mu[1]),
            sigma=sigma, interfaceWidth=width, **more))

    def set_field(self, name, values, **conditions):
        """Patches without a condition take their own type, or zeroGradient."""
        values = np.asarray(values, float)
        vector = name == "U"
        if values.ndim == vector:
            internal = "uniform " + foam_text(values.tolist())
        else:
            internal = (
                f"nonuniform List<{'vector' if vector else 'scalar'}> " +
                rows(values, "(%.17g %.17g %.17g)" if vector else "%.17g"))
        boundary = (self.path / "constant/polyMesh/boundary").read_bytes()
        patches = {}
        for patch, kind in re.findall(r"(\w+)\s*\{\s*type\s+(\w+);",
                                      boundary.decode()):
            default = ("noSlip" if vector and kind == "wall" else
                       "zeroGradient" if kind in ("wall", "patch") else kind)
            patches[patch] = conditions.get(patch, {"type": default})
        return self.write("0/" + name, dict(
            dimensions=f"[{DIMENSIONS.get(name, '0 0 0 0 0')} 0 0]",
            internalField=internal, boundaryField=patches),
            "volVectorField" if vector else "volScalarField")

    def set_shapes(self, *shapes, **entries):
        self.write("system/setPhaseFieldDict", dict(
            shapes={f"s{i}": shape for i, shape in enumerate(shapes)},
            **entries))
        self.run("setPhaseField")
        return self

    def command(self, *words, ranks=1):
        if ranks == 1:
            return list(map(str, words))
        return ["mpirun", *shared_cores(), "-np", str(ranks), *map(str, words), "-parallel"]

    def attempt(self, *words, ranks=1, **options):
        return subprocess.run(
            self.command(*words, ranks=ranks), cwd=self.path, text=True,
            errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            stdin=subprocess.DEVNULL,
            env=dict(os.environ, PWD=str(self.path)), **{"timeout": TIME_LIMIT, **options})

    def attempt_on_full_disk(self, *words, largest_file=1500):
        # The limit would also stop MPICH's shared memory, which one process does not need.
        return self.attempt("env", "UCX_TLS=self", "prlimit", f"--fsize={largest_file}", *words)

    def run(self, *words, ranks=1, **options):
        done = self.attempt(*words, ranks=ranks, **options)
        assert done.returncode == 0, done.stdout[-3000:]
        return done.stdout

    def refuses(self, command, *phrases):
        done = self.attempt(*shlex.split(command))
        assert done.returncode in (1, 2), done.stdout[-3000:]
        assert "#0 " not in done.stdout and "Traceback" not in done.stdout
        for phrase in phrases:
            assert phrase in done.stdout, done.stdout[-3000:]
        return done.stdout

    def decompose(self, ranks, along=0):
        self.write("system/decomposeParDict", dict(
            numberOfSubdomains=ranks, method="hierarchical",
            coeffs=dict(n=np.roll((ranks, 1, 1), along))))
        self.run("decomposePar", "-force")
        return self

    def times(self):
        return sorted((entry.name for entry in self.path.iterdir()
                       if re.fullmatch(r"\d[-+.e\d]*", entry.name)), key=float)

    def field(self, name, time=None):
        """The cell values, at the latest time unless one is given."""
        data = (self.path / (time or self.times()[-1]) / name).read_bytes()
        found = re.search(
            rb"internalField\s+nonuniform\s+List<(\w+)>\s*(\d+)\s*\(", data)
        if not found:
            text = re.search(rb"internalField\s+uniform([^;]*)", data)[1]
            return np.array(text.strip(b" ()").split(), float)
        width = 3 if found[1] == b"vector" else 1
        count, rest = int(found[2]) * width, data[found.end():]
        if re.search(rb"format\s+binary", data[:1500]):
            values = np.frombuffer(rest, float, count)
        else:
            values = np.array(re.sub(rb"[()]", b" ", rest).split()[:count], float)
        return values.reshape(-1, 3) if width == 3 else values

    def result(self, name="effectiveTensors"):
        folder = max((self.path / "postProcessing" / name).iterdir(),
                     key=lambda entry: float(entry.name))
        return arrays(json.loads((folder / "effectiveTensors.json").read_text()))

    def solve(self, ranks=1, application="cellStokesFoam"):
        if ranks > 1:
            self.decompose(ranks)
        self.log = self.run(application, ranks=ranks)
        result = self.result()
        assert result["converged"] is True
        return result

    def table(self, name):
        """The columns of a CSV file under postProcessing."""
        text = (self.path / "postProcessing" / name).read_text()
        names, *lines = [line.split(",") for line in text.splitlines()
                         if not line.startswith("#")]
        return {name: np.array([float(line[i] or "nan") for line in lines])
                for i, name in enumerate(names)}

    def kill(self, *words, when):
        """Start a command, and kill it as soon as the condition holds."""
        process = subprocess.Popen(self.command(*words), cwd=self.path,
                                   env=dict(os.environ, PWD=str(self.path)),
                                   stdout=subprocess.DEVNULL)
        deadline = monotonic() + TIME_LIMIT
        try:
            while process.poll() is None and not when():
                assert monotonic() < deadline, f"{words[0]} hangs"
                sleep(0.001)
        finally:
            process.kill()
            process.wait()
