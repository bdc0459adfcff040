"""The default curves of images, as the means over their axes."""
import itertools

import numpy as np

from .scans import scan_flags


def curve_of(case, pore, boundary, *flags):
    case.log = case.run("scanToRelPerm", *scan_flags(case, pore), "-boundary", boundary,
                        "-overwrite", "-noRender", *flags, *("-np", 1) * ("-np" not in flags))
    return case.table("relPerm/relPerm.csv")


def corners_of(case, pore):
    half = len(pore) // 2
    return [curve_of(case, pore[i:i + half, j:j + half, k:k + half], "mirror")
            for i, j, k in itertools.product((0, half), repeat=3)]


def mean_kr(table, fluid):
    return np.mean([table[name] for axis in "xyz" if (name := f"kr{fluid}_{axis * 2}") in table], 0)


def on_branch(table, branch, values, saturations):
    """The flood begins at drainage's last state."""
    drained = np.count_nonzero(table["branch"] == 1)
    rows = slice(drained - 1, None, -1 if branch == 1 else 1)
    return np.interp(saturations, table["saturation"][rows], values[rows])


def kr_at(table, branch, saturations):
    """krw and kro"""
    return np.array([on_branch(table, branch, mean_kr(table, fluid), saturations)
                     for fluid in (1, 2)])


def assert_alike(tables, reference, saturations, tolerance, residual=None, branches=(1,)):
    """The mean of some tables against another. A flood is compared as far as they all go."""
    ends = [table["saturation"][-1] for table in tables]
    for branch in branches:
        at = saturations[saturations <= min(*ends, reference["saturation"][-1])] \
            if branch == 2 else saturations
        errors = np.mean([kr_at(table, branch, at) for table in tables], 0) \
            - kr_at(reference, branch, at)
        print(f"Branch {branch} at Sw = {at}, errors in krw and kro:\n{errors.round(3)}")
        assert np.abs(errors).max() < tolerance
    if residual:
        print(f"Residual oil {1 - np.mean(ends):.3f} against {1 - reference['saturation'][-1]:.3f}")
        assert abs(np.mean(ends) - reference["saturation"][-1]) < residual


def distance(table, other, branch, fluid):
    """How far a branch's points lie from another curve, in the plane of Sw and kr.

    Where one pore joins the oil across a cell, kro is a step, and a difference at one Sw says
    only on which side of the step a state fell.
    """
    rows = table["branch"] == branch
    saturations = np.linspace(other["saturation"].min(), 1, 2000)
    curve = on_branch(other, branch, mean_kr(other, fluid), saturations)
    return np.hypot(table["saturation"][rows, None] - saturations,
                    mean_kr(table, fluid)[rows, None] - curve).min(1).max()
