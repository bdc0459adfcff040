// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_refinedFields_H
#define twoScale_refinedFields_H

#include "volFields.H"

#include <vector>

namespace Foam
{
namespace twoScale
{

//- Improves on OpenFOAM's mapping, which gives each part of a split cell the value of
//  the whole. alpha gets its profile, and U and p_rgh their gradients. Each cell's mean
//  stays.
class refinedFields
{
    volScalarField& alpha_;
    const scalar width_;

    //- The old mesh's centres, the volume of fluid 1 on it, and the gradients of
    //  alpha's log-odds, of p_rgh and of U's components
    const vectorField centres_;
    const scalar volume_;
    vectorField logOddsSlope_, pressureSlope_;
    std::vector<vectorField> velocitySlopes_;

    void shapeProfile(const labelList& parent, const vectorField& offset);

public:
    //- Construct before the mesh changes
    refinedFields(volScalarField& alpha, scalar width, bool splitting);

    //- Finish the mapped fields, given each cell's old number
    void finish(const labelList& parent);
};

} // namespace twoScale
} // namespace Foam

#endif
