// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_curveOptions_H
#define twoScale_curveOptions_H

#include "caseFiles.H"
#include "argList.H"

namespace Foam
{
namespace twoScale
{

//- The flags of scanToRelPerm and meshToRelPerm that describe the curve and the run
class curveOptions
{
    void readAngles(const argList& args);

public:
    const bool givesSaturation;
    curveSettings curve;

    //- The labels or patches that have angles of their own
    DynamicList<word> minerals;

    //- The number of ranks that -np asks for; 0 if it is not given
    label ranks = 0;

    static void declare();

    explicit curveOptions(const argList& args);

    //- Solve and displace along this axis, unless the flags have chosen one
    void preferAxis(direction axis);

    //- Take all axes along which the pores of a file percolate, unless some have been
    //  chosen. Refuses any along which they do not.
    void chooseDirections(const fileName& file, const Vector<bool>& percolates);
};

} // namespace twoScale
} // namespace Foam

#endif
