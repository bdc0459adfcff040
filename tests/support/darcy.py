"""Set up twoScaleDarcyFoam cases."""
import numpy as np

from .flow import fixed

TABLE = "constant/relPerm.csv"
PROPERTIES = "constant/twoScaleProperties"
S = np.linspace(0, 1, 41)


def write_table(case, saturation=S, name=TABLE, **columns):
    values = np.column_stack(np.broadcast_arrays(saturation, *columns.values()))
    np.savetxt(case.path / name, values, "%.15g", ",",
               header=",".join(["saturation", *columns]), comments="")
    return case


def tensor_columns(tensor, first=S, second=1 - S):
    return {f"K{k}_{'xyz'[i]}{'xyz'[j]}": value * share
            for k, share in ((1, first), (2, second))
            for (i, j), value in np.ndenumerate(tensor)}


def darcy_case(case, shape, end, sides=("patch", "wall"), size=None, warp=None,
               porosity=0.5, **control):
    """With Corey's curves, and a viscosity ratio of 1/2."""
    case.mesh(np.ones(shape, bool), size=size, sides=sides, warp=warp)
    case.control(**dict(dict(
        libs='("libtwoScaleDarcy.so")', endTime=end, deltaT=end, writeInterval=end,
        writeControl="adjustableRunTime", startFrom="latestTime"), **control))
    case.write("system/fvSolution", dict(solvers=dict(
        p=dict(solver="PCG", preconditioner="DIC", tolerance=1e-11))))
    case.write(PROPERTIES, dict(closure="table", file='"<constant>/relPerm.csv"',
                                porosity=porosity))
    write_table(case, **tensor_columns(np.eye(len(shape)), 2 * S ** 2, (1 - S) ** 2))
    return case.set_field("S", 0).set_field("p", 0)


def flood(case, cells, end, porosity=0.5, **control):
    """Fluid 1 enters a unit length, and the mean flow has unit speed."""
    darcy_case(case, (cells, 1), end, porosity=porosity, **control)
    case.set_field("S", 0, left=fixed(1))
    return case.set_field("p", 0, right=fixed(0),
                          left=dict(type="fixedRate", rate=porosity / cells))


def history(case, start="0"):
    return case.table(f"twoScaleDarcy/{start}/history.csv")


def assert_balanced(case):
    rows = history(case)
    for k in "12":
        gain = rows["volume" + k] - rows["volume" + k][0]
        error = gain - rows["volumeIn" + k] + rows["volumeOut" + k]
        assert np.abs(error).max() / (rows["volume1"][0] + rows["volume2"][0]) < 1e-10
    for time in case.times():
        assert 0 <= case.field("S", time).min() and case.field("S", time).max() <= 1
