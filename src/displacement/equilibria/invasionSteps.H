// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_invasionSteps_H
#define twoScale_invasionSteps_H

#include "invadingField.H"

#include <functional>

namespace Foam
{
namespace twoScale
{

/*
Takes an invadingField through the equilibria at a rising push, and notes when the
invader takes each element.

The pushes are the rungs of a ladder, which is even near zero and geometric beyond. Time
is counted in stages: a new one begins with each rung, and whenever enough has been
taken. All calls are collective.
*/
class invasionSteps
{
    const poreSpace& space_;
    invadingField& field_;
    const double volume_;

    //- The push at which the ladder turns from even to geometric
    const double scale_;

    int rung_ = 0;
    bool gently_ = true;
    double sinceStage_ = 0;

public:
    //- The elements that the invader holds, and the stage at which it took each
    poreSet held;
    largeArray<fillStage> stageOf;

    //- Each stage's push, in 1/voxel
    std::vector<double> pushes;

    invasionSteps(const poreSpace& space, invadingField& field);

    //- The first rung above a push
    int rungAbove(double push) const;
    int rung() const { return rung_; }

    //- Go to a rung. Returns false if it lies beyond the entry pressure of a single
    //  voxel.
    bool climbTo(int rung);

    //- Give the invader a set
    void fill(const poreSet& set);

    //- Relax to the equilibrium. After each few sweeps the observer gets the elements
    //  that this rank has lost to the invader, their volume on all ranks, and whether
    //  the field is at rest. It returns whether it has changed the field.
    using observer = std::function<bool(
        const std::vector<voxelAddress>& taken, double volume, bool atRest)>;
    void settle(const observer& observe);
};

} // namespace twoScale
} // namespace Foam

#endif
