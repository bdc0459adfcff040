// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_boundarySchedule_H
#define twoScale_boundarySchedule_H

#include "corners.H"
#include "volFieldsFwd.H"

#include <memory>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- The functions of time in the conditions of U and p_rgh, as far as they bear on the
//  steps
class boundarySchedule
{
    std::vector<std::shared_ptr<const Function1<scalar>>> scalars_;
    std::vector<std::shared_ptr<const Function1<vector>>> vectors_;

public:
    boundarySchedule(const volVectorField& U, const volScalarField& pressure);

    //- The first corner of any of them within a span; else its end
    scalar nextCorner(timeSpan span) const;
};

} // namespace twoScale
} // namespace Foam

#endif
