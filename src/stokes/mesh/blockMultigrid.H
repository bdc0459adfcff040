// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_blockMultigrid_H
#define twoScale_blockMultigrid_H

#include "multigrid.H"
#include "stokesCoefficients.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

/*
V-cycles for a diffusion equation on the cells, whose first coarse level is the
blocks of findBlocks(). hypre coarsens further from there, in a quarter of the
time that it would take from the cells.

A correction that is constant in each block is about half of what a smooth
error needs. So the links between blocks are weakened, as on a mesh of twice the
spacing. A wall that cuts through a block holds it as firmly as ever.
*/
class blockMultigrid
{
    const stokesCoefficients& c_;
    const int nBlocks_;
    const double weakening_;

    //- The matrix: the conductance of each side of a cell, and the diagonal
    std::vector<double> coupling_, sums_;
    laneDiagonal diagonal_;
    int width_ = 1;

    sparseMatrix blockMatrix_;
    //- Copies a block's value for each ghost of one of its cells
    halo blockGhosts_;

    //- The levels below the blocks: one hierarchy for all lanes, or one for each
    std::vector<std::unique_ptr<multigrid>> coarse_;
    std::vector<double> source_, solution_, laneSource_, laneSolution_;

    void assembleBlocks(const std::vector<double>& diagonal);
    std::vector<double> useLanes(int width, const std::vector<double>& added);
    void solveBlocks();

    template<int W>
    void cycleLanes(const double* b, double* x);

public:
    //- Construct from each link's conductance, and each cell's conductance to a fixed
    //  value of zero. The conductances between blocks are multiplied by the weakening.
    blockMultigrid(
        const stokesCoefficients& coefficients, const std::vector<double>& conductance,
        const std::vector<double>& diagonal, double weakening);

    //- Set the number of lanes, and what each adds to each cell's diagonal
    //  (empty for nothing)
    void setLanes(int width, const std::vector<double>& added = {});

    //- As setLanes, but the first nLanes get coarse levels of their own. They need them
    //  if only their additions keep the matrix from being singular.
    void setSeparateLanes(int width, int nLanes, const std::vector<double>& added);

    //- One cycle from x = 0. x needs room for the ghosts, and may be b.
    void cycle(const double* b, double* x);
};

} // namespace twoScale
} // namespace Foam

#endif
