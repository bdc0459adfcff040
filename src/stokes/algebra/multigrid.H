// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_multigrid_H
#define twoScale_multigrid_H

#include "halo.H"
#include "laneDiagonal.H"
#include "sparseMatrix.H"

namespace Foam
{
namespace twoScale
{

//- Gauss-Seidel V-cycles on hypre's hierarchy, for many lanes at once.
//  hypre's own cycle takes one vector at a time, which is several times
//  slower.
class multigrid
{
public:
    struct level
    {
        sparseMatrix matrix;
        halo ghosts;
        //- Where each row's diagonal is stored
        std::vector<int> diagonal;
        laneDiagonal inverse;

        //- From the next coarser level
        sparseMatrix interpolation;
        halo coarseGhosts;

        std::vector<double> x, b;
    };

private:
    std::vector<level> levels_;
    int width_ = 1;

public:
    multigrid(sparseMatrix matrix, bool parallel);

    //- Set the number of lanes, and what each adds to each row's diagonal
    //  (empty for nothing)
    void setLanes(int width, std::vector<double> addedDiagonal = {});

    //- One cycle from x = 0. x needs room for the matrix's ghost columns.
    void cycle(const double* b, double* x);
};

} // namespace twoScale
} // namespace Foam

#endif
