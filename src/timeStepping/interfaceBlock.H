// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_interfaceBlock_H
#define twoScale_interfaceBlock_H

#include "halo.H"
#include "sparseFactors.H"
#include "stepMatrix.H"

namespace Foam
{
namespace twoScale
{

/*
An approximate solver for alpha and the multipliers of an implicit step.

E answers a change of alpha through the flow, over the whole mesh. Here it answers in
each cell alone, with a given relaxation, and is so eliminated. That leaves an equation
for alpha like Helmholtz's. It is all but singular where a meniscus can slide, and
indefinite where one is unstable, so it is factorised in the interface's band. In the
pure fluids Gauss-Seidel sweeps suffice.

Its vectors hold q, E and alpha for each cell, and then this rank's multipliers. It
changes neither q nor E.
*/
class interfaceBlock
{
    const label nCells_;

    //- The equations without E's rows. E's columns multiply those rows' residuals.
    sparseMatrix matrix_;
    halo ghosts_;

    //- The rows that are factorised, and those that are swept, with their diagonals
    DynamicList<label> bandRows_, bulkRows_;
    DynamicList<scalar> bulkDiagonal_;
    sparseFactors factors_;

    std::vector<double> x_;

public:
    static constexpr label nPerCell = 3;

    //- The derivatives of each cell's row of E with the fluids at rest, and what their
    //  flow adds to the first. L is in that row only if there is one zone.
    struct transport
    {
        const scalarField &byExcess, &byAlpha, &byMultiplier, &byFlow;
    };

    interfaceBlock(const stepMatrix& step, const transport& rows);

    //- The determinant has the sign of the whole matrix's, as far as the flow's
    //  relaxation has been estimated well.
    sparseFactors::outcome factorise(const UList<bool>& inBand);

    void solve(const double* source, double* change);
};

} // namespace twoScale
} // namespace Foam

#endif
