"""Darcy-scale cases with capillarity, gravity and hysteresis."""
import numpy as np

from .case import foam_text
from .darcy import PROPERTIES, darcy_case, history, write_table
from .flow import fixed

SOLVER = "twoScaleDarcyFoam"
HOUR, DAY, BAR, MILLIDARCY, G = 3600, 86400, 1e5, 9.869233e-16, 9.80665
OPEN_FACE = dict(type="zeroCapillaryPressure")


def core(case, shape, size, end, curves, mu=(1e-3, 5e-3), rho=None, sides=None, warp=None,
         porosity=0.25, permeability=1e-13, **control):
    """The curves are the columns of a table of kr. Gravity is along the last axis."""
    darcy_case(case, shape, end, sides or ("patch",) + ("wall",) * (len(shape) - 1), size, warp,
               porosity, **{"adjustTimeStep": True, **control})
    write_table(case.write("system/fvSolution", {}), **curves)
    fluids = {f"fluid{k + 1}": dict(mu=mu[k], **dict(rho=rho[k]) if rho else {}) for k in (0, 1)}
    case.edit(PROPERTIES, permeability=permeability, capillarity="Pc" in curves, **fluids)
    if rho:
        case.write("constant/g", dict(dimensions="[0 1 -2 0 0 0 0]",
                                      value=-G * np.eye(3)[len(shape) - 1]))
    return case


def constant_field(case, name, values):
    """Scalars, or rows of a symmetric tensor's six entries."""
    kind = "scalar" if np.ndim(values) == 1 else "symmTensor"
    return case.write("constant/" + name, dict(
        dimensions=f"[0 {2 * (name == 'K')} 0 0 0 0 0]",
        internalField=f"nonuniform List<{kind}> {len(values)} {foam_text(values)}",
        boundaryField={}), f"vol{kind[0].upper()}{kind[1:]}Field")


def add_zone(case, name, chosen, **entries):
    case.write("system/topoSetDict", dict(actions=(
        f"{{name cells; type cellSet; action new; source labelToCell; "
        f"value {foam_text(np.flatnonzero(chosen))};}}",
        f"{{name {name}; type cellZoneSet; action new; source setToCellZone; set cells;}}")))
    case.run("topoSet")
    return case.edit(PROPERTIES, zones={name: entries})


def steps(times, values):
    """A Function1 table that holds each value from its time on."""
    ends = np.append(times[1:], 1e12) - 1e-3
    return "table " + foam_text([(time, value) for start, end, value in zip(times, ends, values)
                                 for time in (start, end)])


def sca_curves():
    s = np.unique(np.concatenate([np.linspace(0, 1, 101), np.geomspace(1e-6, 0.01, 20)[:-1],
                                  1 - np.geomspace(1e-6, 0.01, 20)[:-1]]))
    return dict(saturation=0.2 + 0.6 * s, krw=0.5 * s ** 3, kro=0.5 * (1 - s) ** 3,
                Pc=BAR * np.clip(0.5 * np.log((1 - s + 1e-30) / (s + 1e-30)), -11.5, 11.5))


def sca_case(case, cells=100):
    """Case 1 of Lenormand, Lorentzen, Maas and Ruth (SCA2016-006)."""
    area = np.pi * 0.02 ** 2
    core(case, (cells, 1), (0.08, area * cells / 0.08), 23 * HOUR, sca_curves(),
         permeability=100 * MILLIDARCY, deltaT=1, writeInterval=HOUR)
    times = HOUR * np.array([0, 1, 4, 5, 6, 7, 8, 13, 18])
    rates = np.array([100] * 7 + [200, 300]) * 1e-6 / HOUR
    case.set_field("S", 0.2, right=OPEN_FACE)
    return case.set_field("p", 0, right=fixed(0), left=dict(
        type="fixedRate", rate=steps(times, rates),
        fraction1=steps(times, (0, 0.01, 0.1, 0.4, 0.7, 0.9, 1, 1, 1))))


def loop_curves(residual=0.3):
    """Drainage from 1 to 0.2, and a flood that leaves some oil. Water has one curve in both.

    With the flood's exponent, Carlson's scanning curve from 0.4 ends at Land's residual. OPM Flow
    2022.10 has only his."""
    drained = np.linspace(0.2, 1, 17)
    flooded = drained[drained < 1 - residual + 1e-9]
    s, t = (drained - 0.2) / 0.8, (flooded - 0.2) / 0.8
    return dict(saturation=np.concatenate([flooded, drained]),
                branch=[2] * len(t) + [1] * len(s), krw=np.concatenate([t, s]) ** 2.5,
                kro=0.9 * np.concatenate([(1 - t / t[-1]) ** 1.42, (1 - s) ** 2]),
                Pc=2e4 * (1.1 - np.concatenate([t, s])) ** 3)


def layered_flood(case, shape, n_steps=None):
    """Water drives oil through three layers, 100 m long and 12 m high, whose lower part has
    never been fully drained. Returns the cells' permeabilities and saturations."""
    curves = loop_curves()
    core(case, shape, (100, 100, 12), 400 * DAY, curves, (1e-3, 3e-3), (1000, 750), ("wall",) * 3,
         deltaT=400 * DAY / (n_steps or 4000), adjustTimeStep=not n_steps)
    x, y, z = case.centres.T
    permeability = MILLIDARCY * np.array([300, 60, 600])[(z // 4).astype(int)]
    saturation = np.where(z < 4, 0.4, 0.2)
    constant_field(case, "K", permeability)
    rate = 0.5 * 0.25 * 100 * 100 * 12 / (400 * DAY)
    first, last = (np.abs(x - place) + np.abs(y - place) < 100 / shape[0] + 1e-6
                   for place in (0, 100))
    sources = {}
    for name, column, sign in (("in", first, 1), ("out", last, -1)):
        for i, cell in enumerate(np.flatnonzero(column)):
            sources[f"{name}{i}"] = dict(point=case.centres[cell], rate=sign * rate / column.sum())
    case.edit(PROPERTIES, sources=sources).set_field("S", saturation)
    return permeability, saturation


def opm_deck(case, shape, permeability, saturation, n_steps):
    """The same flood for OPM Flow, with a well for each of the sources. Its layers run down."""
    def listed(values):
        return "\n".join(map(str, np.reshape(values, shape).T[::-1].ravel())) + " /"

    curves, (nx, ny, nz) = loop_curves(), shape
    rows = np.column_stack([curves[name] for name in ("saturation", "krw", "kro")]
                           + [curves["Pc"] / BAR])
    tables = ["\n".join(" ".join(f"{value:.8f}" for value in row)
                        for row in rows[np.equal(curves["branch"], branch)]) for branch in (1, 2)]
    rate = 0.5 * 0.25 * 100 * 100 * 12 / 400 / nz
    layers, n = range(1, nz + 1), nx * ny * nz
    (case.path / "OPM.DATA").write_text("\n".join([
        f"RUNSPEC\nDIMENS\n{nx} {ny} {nz} /\nOIL\nWATER\nMETRIC",
        "TABDIMS\n2 1 30 /\nSATOPTS\nHYSTER /",
        f"WELLDIMS\n{2 * nz} 1 1 {2 * nz} /\nSTART\n1 JAN 2020 /\nGRID\nDX\n{n}*{100 / nx} /",
        f"DY\n{n}*{100 / ny} /\nDZ\n{n}*{12 / nz} /\nTOPS\n{nx * ny}*1000 /\nPORO\n{n}*0.25 /",
        *(f"PERM{axis}\n{listed(permeability / MILLIDARCY)}" for axis in "XYZ"),
        f"PROPS\nSWOF\n{tables[0]} /\n{tables[1]} /\nEHYSTR\n0.1 0 2* KR /\nPVTW\n300 1 1e-7 1 0 /",
        "PVDO\n10 1.00003 3\n1200 0.99991 3 /\nDENSITY\n750 1000 1 /\nROCK\n300 1e-7 /",
        f"REGIONS\nSATNUM\n{n}*1 /\nIMBNUM\n{n}*2 /\nSOLUTION\nPRESSURE\n{n}*300 /",
        f"SWAT\n{listed(saturation)}\nSCHEDULE\nWELSPECS",
        *(f"I{k} G 1 1 1* WATER /\nP{k} G {nx} {ny} 1* OIL /" for k in layers), "/\nCOMPDAT",
        *(f"{kind}{k} 2* {k} {k} OPEN 1* 100 /" for k in layers for kind in "IP"), "/\nWCONINJE",
        *(f"I{k} WATER OPEN RATE {rate} 1* 1100 /" for k in layers), "/\nWCONPROD",
        *(f"P{k} OPEN RESV 4* {rate} 1 /" for k in layers),
        f"/\nTSTEP\n{n_steps - 1}*{400 / n_steps} /",
        f"RPTSCHED\nFIP=1 /\nTSTEP\n{400 / n_steps} /\nEND\n"]))
    return ["flow", "OPM.DATA", "--threads-per-process=1", "--enable-ecl-output=false"]


def opm_recovery(case, saturation):
    text = (case.path / "OPM.PRT").read_text(errors="replace").upper()
    oil = float(text.rsplit("CURRENTLY   IN PLACE", 1)[1].split(":")[1].split()[0])
    return 1 - oil / (0.25 * 100 * 100 * 12 * (1 - saturation.mean()))


def at_times(case, name, times):
    rows = history(case)
    return np.interp(times, rows["time"], rows[name])
