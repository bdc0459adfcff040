// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_anderson_H
#define twoScale_anderson_H

#include "scalarField.H"

#include <vector>

namespace Foam
{
namespace twoScale
{

//- Anderson's acceleration of an iteration x += correction(x). On a linear problem it
//  is as good as GMRES, and it also makes up for terms that the iteration's matrix
//  leaves out. The suite itself takes PETSc's, in fixedPoint.H; this one serves
//  programs that are built on it.
class anderson
{
    scalarField weights_;
    scalarField lastState_, lastCorrection_;
    bool started_ = false;

    //- The changes of the weighted correction, made orthonormal, and what each has done
    //  to the next state
    std::vector<scalarField> changes_, effects_;

public:
    //- Forget the past. The weights make the unknowns comparable.
    void restart(const scalarField& weights);

    //- The next state. Collective.
    scalarField next(const scalarField& state, const scalarField& correction);
};

} // namespace twoScale
} // namespace Foam

#endif
