// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_transportMeter_H
#define twoScale_transportMeter_H

#include "pores.H"

namespace Foam
{
namespace twoScale
{

//- A vector for each of the two fluids
using fluidVectors = FixedList<vector, 2>;

/*
Measures how far each fluid has been carried through a periodic cell: the integral over
time of <alpha_k v>. The Allen-Cahn equation lets some flow pass a meniscus at rest,
which carries no fluid anywhere. So where a cluster does not span the cell, the motion
of its centroid counts in place of the velocity within it. All calls are collective.
*/
class transportMeter
{
    const periodicCell& cell_;

    //- alpha at the last reading, and the integrals since then of v and of alpha v
    scalarField last_;
    vectorField moved_, firstMoved_;

    vector carried(const scalarField& alpha, label fluid) const;

public:
    //- Each fluid's distance so far [m]
    fluidVectors distance = fluidVectors(vector::zero);

    //- The sum of the fastest interface's motion, in widths of the interface
    scalar travel = 0;

    transportMeter(const periodicCell& cell, const scalarField& alpha);

    //- Add a step, with alpha and the cells' velocities at its end
    void add(scalar deltaT, const scalarField& alpha, const vectorField& velocity);

    //- How far the interface has moved since the last reading, in its widths
    scalar pending(const scalarField& alpha) const { return gMax(mag(alpha - last_)); }

    //- Bring the distances up to date
    void read(const scalarField& alpha);
};

} // namespace twoScale
} // namespace Foam

#endif
