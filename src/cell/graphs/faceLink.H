// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_faceLink_H
#define twoScale_faceLink_H

#include "vector.H"

namespace Foam
{
namespace twoScale
{

//- The geometry of one face and of the two cells that it joins. Every solver takes its
//  weights and conductances from here, through a cellGraph or a faceGraph.
struct faceLink
{
    label owner;
    label neighbour;

    //- Area vector, out of the owner
    vector area;

    //- From the owner's centre to the neighbour's
    vector delta;

    //- From the owner's centre to the face's
    vector toFace;

    //- The same link as the neighbour sees it
    faceLink reversed() const
    {
        return {neighbour, owner, -area, -delta, toFace - delta};
    }

    //- The owner's share in linear interpolation. Each side keeps a little, even where
    //  a concave cell has its centre beyond the face.
    scalar weight() const
    {
        // The bound keeps both weights positive, and is too small to act on a cell of
        // ordinary shape.
        const scalar leastShare = 0.02;
        return min(
            max(1 - (area & toFace) / (area & delta), leastShare), 1 - leastShare);
    }

    //- Area over distance, with the over-relaxed non-orthogonal split
    scalar conductance() const
    {
        // OpenFOAM's nonOrthDeltaCoeffs has the same bound, of 87 degrees.
        const scalar leastCosine = 0.05;
        return magSqr(area)
            / max(area & delta, leastCosine * sqrt(magSqr(area) * magSqr(delta)));
    }
};

} // namespace twoScale
} // namespace Foam

#endif
