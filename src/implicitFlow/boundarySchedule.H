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

//- The functions of time in the boundary conditions of U and p_rgh. An implicit step
//  must end at each of their corners: a table's row, or a jump.
class boundarySchedule
{
    std::vector<std::shared_ptr<const Function1<scalar>>> scalars_;
    std::vector<std::shared_ptr<const Function1<vector>>> vectors_;

    //- The times at which fvOptions start and end
    std::vector<scalar> switches_;

public:
    boundarySchedule(const volVectorField& U, const volScalarField& pressure);

    //- The time of the first corner within a span, or the span's end if it has none
    scalar nextCorner(timeSpan span) const;
};

} // namespace twoScale
} // namespace Foam

#endif
