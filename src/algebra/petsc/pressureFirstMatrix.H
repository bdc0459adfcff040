// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_pressureFirstMatrix_H
#define twoScale_pressureFirstMatrix_H

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- A matrix of 2 x 2 blocks, in which each cell's first unknown and equation are a
//  pressure's. Its preconditioner is that of reservoir simulators, CPR: hypre's
//  multigrid on the pressures, and then an incomplete factorisation of the whole. All
//  calls are collective.
class pressureFirstMatrix
{
    struct objects;
    std::unique_ptr<objects> petsc_;

    //- Where each row's blocks start
    std::vector<int> start_;

public:
    //- A block's four entries, row by row
    using block = std::array<double, 4>;

    std::vector<block> blocks;

    //- Construct from this rank's compressed rows. Each row lists its columns' global
    //  numbers in rising order.
    pressureFirstMatrix(
        const std::vector<int>& start, const std::vector<std::int64_t>& columns,
        bool parallel);
    ~pressureFirstMatrix();

    //- Take the blocks as they now are. The multigrid costs most, and may be kept.
    void assemble(bool renewMultigrid);

    void multiply(const double* x, double* product) const;
    void precondition(const double* residual, double* x) const;
};

} // namespace twoScale
} // namespace Foam

#endif
