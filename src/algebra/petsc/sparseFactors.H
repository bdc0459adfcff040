// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sparseFactors_H
#define twoScale_sparseFactors_H

#include "scalarField.H"
#include "sparseRows.H"

#include <memory>
#include <functional>

namespace Foam
{
namespace twoScale
{

//- The LU factors of a sparse matrix whose rows are spread over the ranks, by MUMPS.
//  All calls but add() are collective.
class sparseFactors : public sparseRows
{
    struct objects;
    std::unique_ptr<objects> petsc_;

public:
    enum class outcome
    {
        positiveDeterminant,
        negativeDeterminant,
        singular,
        tooLarge
    };

    //- Whether PETSc has been built with MUMPS
    static bool available();

    sparseFactors();
    ~sparseFactors();

    //- Drop the factors, and begin a new matrix with nRows on this rank
    void reset(label nRows);

    //- Factorise the matrix. unitOf gives the usual size of any rank's unknown, by
    //  which its column is scaled. If dissect is set, MUMPS may order the unknowns by
    //  nested dissection. That takes longer than minimum degree does, but gives far
    //  smaller factors in 3-D.
    outcome factorise(const std::function<scalar(label column)>& unitOf, bool dissect);

    scalarField solve(const scalarField& source) const;
};

} // namespace twoScale
} // namespace Foam

#endif
