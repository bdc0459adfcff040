// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_etching_H
#define twoScale_etching_H

#include "fileName.H"
#include "scalar.H"

namespace Foam
{

class polyMesh;

namespace twoScale
{

/*
The floor and the lid of a micromodel, which a 2-D case leaves out. The flow between
them is parabolic, and a meniscus between them is an arc. So at a depth h they add

    the force  -12 mu U / h^2    and the capillary pressure  2 sigma cos(theta) / h.

In constant/transportProperties:

    depth       40e-6;  // m; without it the depth is endless
    depthAngle  45;     // degrees through fluid 1 [90]

A drainage or a flood takes its own contact angle in place of depthAngle.
*/
class etching
{
    scalar cosine_ = 0;

public:
    //- 0 for an endless one [m]
    scalar depth = 0;

    //- Read a case's, and refuse it unless the case is 2-D
    etching(const fileName& caseFolder, bool isFlat);
    explicit etching(const polyMesh& mesh);

    //- The drag over mu U [1/m^2]
    scalar drag() const { return depth > 0 ? 12 / sqr(depth) : 0; }

    //- What they add to (p2 - p1)/sigma, at depthAngle or at another angle's cosine
    //  [1/m]
    scalar curvature() const { return curvature(depth, cosine_); }
    static scalar curvature(const scalar depth, const scalar cosine)
    {
        return depth > 0 ? 2 * cosine / depth : 0;
    }

    //- The factor on a meniscus's curvature in the plane. Its arc has more area than a
    //  flat strip, but wets the floor and the lid beneath it. At 0 degrees that leaves
    //  pi/4.
    static scalar inPlane(const scalar depth, const scalar cosine)
    {
        const scalar c = min(mag(cosine), scalar(1));
        return depth > 0 && c > 1e-6 ? (std::asin(c) / c + std::sqrt(1 - c * c)) / 2
                                     : 1;
    }
};

} // namespace twoScale
} // namespace Foam

#endif
