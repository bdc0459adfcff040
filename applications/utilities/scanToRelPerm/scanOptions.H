// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_scanOptions_H
#define twoScale_scanOptions_H

#include "caseFiles.H"
#include "imageOptions.H"

namespace Foam
{
namespace twoScale
{

//- The flags of scanToRelPerm that describe the curve and the run
struct scanOptions
{
    curveSettings curve;

    //- 0 for all cores
    label ranks = 0;

    static void declare();

    explicit scanOptions(const argList& args);

    //- Refuse directions that the image lacks, or through which it has no path
    void checkDirections(const preparedImage& scan) const;
};

} // namespace twoScale
} // namespace Foam

#endif
