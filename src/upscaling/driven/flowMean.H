// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_flowMean_H
#define twoScale_flowMean_H

#include "transportMeter.H"
#include <deque>

namespace Foam
{
namespace twoScale
{

//- The mean flow of a cell whose interfaces travel, from the readings of a
//  transportMeter. All calls are collective.
class flowMean
{
    struct reading
    {
        scalar time, travel;
        fluidVectors distance;
    };

    //- An earlier state that the interfaces may come back to, and the furthest that
    //  they have been from it
    struct landmark
    {
        reading when;
        scalarField alpha;
        scalar furthest;
    };

    const scalarField& volumes_;

    //- The cell's length, in widths of the interface
    const scalar length_;

    std::vector<reading> readings_;
    std::deque<landmark> landmarks_;
    scalarField last_;

    //- The mean velocities between two times
    fluidVectors between(scalar from, scalar to) const;

    bool findPeriod(const scalarField& alpha);
    void average();

public:
    //- Each fluid's mean <alpha_k v> [m/s], and their error over the sum of their sizes
    fluidVectors velocity = fluidVectors(vector::zero);
    scalar error = 1;

    //- The time after which the state has come back; 0 unless it has [s]
    scalar period = 0;

    flowMean(const scalarField& volumes, const scalar length)
        : volumes_(volumes),
          length_(length)
    {
    }

    void add(scalar time, const transportMeter& meter, const scalarField& alpha);

    //- Whether the interfaces have gone far enough to have forgotten their start
    bool hasTravelled() const;
};

} // namespace twoScale
} // namespace Foam

#endif
