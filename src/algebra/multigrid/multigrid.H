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

        //- The interpolation from the next coarser level, and the ghosts that it needs
        sparseMatrix interpolation;
        halo coarseGhosts;

        //- The solution and the source, on all levels but the finest
        std::vector<double> x, b;
    };

private:
    std::vector<level> levels_;
    int width_ = 1;
    bool symmetric_;

public:
    enum class use
    {
        //- The hierarchy serves one solve, so it is set up in half the time.
        once,

        //- The same, for conjugate gradients. It also goes down to a single row.
        //  Sweeps alone would miss the common level of a few rows that only a narrow
        //  throat joins to the rest, and the residual would then understate the error.
        symmetric,

        //- The hierarchy serves many solves, which repay a better interpolation.
        manySolves
    };

    multigrid(sparseMatrix matrix, bool parallel, use how);

    //- Set the number of lanes, and what each adds to each row's diagonal
    //  (empty for nothing). Coupled lanes are the components of a vector, and add a
    //  symmetric tensor to each row.
    void setLanes(int width, std::vector<double> added = {}, bool coupled = false);

    //- One cycle from x = 0. x needs room for the matrix's ghost columns.
    void cycle(const double* b, double* x);
};

} // namespace twoScale
} // namespace Foam

#endif
