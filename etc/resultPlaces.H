// SPDX-License-Identifier: GPL-3.0-or-later

// Where results lie in a case's postProcessing, as shell patterns. A case without a
// record of its files is from an earlier release, and its record starts from these.
// runRecord.C includes this file, and record.py reads its quoted texts.

const char* const resultPlaces[] = {
    "*/[0-9]*/effectiveTensors.json",
    "*/[0-9]*/history.csv",
    "fields/cell.vti",
    "fields/state[0-9][0-9][0-9]*.vti",
    "relPerm/S[GW]OF_[xyz].inc",
    "relPerm/S[GW]OF_[xyz]_branch[0-9].inc",
    "relPerm/S[GW]OF.inc",
    "relPerm/S[GW]OF_branch[0-9].inc",
    "relPerm/capillaryPressure.csv",
    "relPerm/fits.json",
    "relPerm/hysteresis.inc",
    "relPerm/hysteresis_[xyz].inc",
    "relPerm/relPerm.csv",
    "relPerm/relPerm.png",
    "relPerm/report.html",
    "relPerm/resolution.json",
    "relPerm/slices/middle[0-9][0-9][0-9]*.vti",
    "relPerm/slices/slice[0-9][0-9][0-9]*.pgm",
    "render/animation.gif",
    "render/cutAway.vtp",
    "render/outline.vtp",
    "render/picture.png",
    "render/solid.vtp",
    "render/state.pvsm",
    "scan/slices.png",
    "twoScaleDarcy/flood.png"};
