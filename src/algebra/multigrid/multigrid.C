// SPDX-License-Identifier: GPL-3.0-or-later

#include "multigrid.H"
#include "coarsening.H"
#include "lanes.H"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace Foam
{
namespace twoScale
{

namespace
{

using level = multigrid::level;

template<int W>
inline lanes<W>
rowTimes(const sparseMatrix& matrix, const int begin, const int end, const lanes<W>* x)
{
    lanes<W> sum{};
    for (int k = begin; k < end; ++k)
    {
        sum += matrix.value[k] * x[matrix.column[k]];
    }
    return sum;
}

//- A forward Gauss-Seidel sweep from x = 0, which needs only the lower triangle
template<int W>
twoScaleVectorised void sweepForward(const level& grid, const lanes<W>* b, lanes<W>* x)
{
    const sparseMatrix& matrix = grid.matrix;
    for (int row = 0; row < matrix.nRows(); ++row)
    {
        x[row] = grid.inverse.divide(
            row, b[row] - rowTimes(matrix, matrix.start[row], grid.diagonal[row], x));
    }
}

//- Restrict the residual that sweepForward leaves, which needs only the upper triangle
template<int W>
twoScaleVectorised void
restrictResidual(const level& grid, const lanes<W>* x, lanes<W>* coarse)
{
    const sparseMatrix& matrix = grid.matrix;
    const sparseMatrix& transfer = grid.interpolation;
    std::fill_n(coarse, transfer.nColumns(), lanes<W>{});
    for (int row = 0; row < matrix.nRows(); ++row)
    {
        const lanes<W> excess =
            rowTimes(matrix, grid.diagonal[row] + 1, matrix.start[row + 1], x);
        for (int k = transfer.start[row]; k < transfer.start[row + 1]; ++k)
        {
            coarse[transfer.column[k]] -= transfer.value[k] * excess;
        }
    }
}

template<int W>
twoScaleVectorised void
addInterpolated(const sparseMatrix& transfer, const lanes<W>* coarse, lanes<W>* x)
{
    for (int row = 0; row < transfer.nRows(); ++row)
    {
        x[row] +=
            rowTimes(transfer, transfer.start[row], transfer.start[row + 1], coarse);
    }
}

template<int W>
twoScaleVectorised void sweepBackward(const level& grid, const lanes<W>* b, lanes<W>* x)
{
    const sparseMatrix& matrix = grid.matrix;
    for (int row = matrix.nRows() - 1; row >= 0; --row)
    {
        x[row] = lanes<W>{};
        x[row] = grid.inverse.divide(
            row,
            b[row] - rowTimes(matrix, matrix.start[row], matrix.start[row + 1], x));
    }
}

template<int W>
void vCycle(
    std::vector<level>& levels, const bool symmetric, const std::size_t depth,
    const double* source, double* solution)
{
    const level& grid = levels[depth];
    const lanes<W>* b = lanes<W>::rows(source);
    lanes<W>* x = lanes<W>::rows(solution);
    sweepForward(grid, b, x);

    const bool coarsest = depth + 1 == levels.size();
    if (!coarsest)
    {
        level& coarse = levels[depth + 1];
        grid.ghosts.fill(x);
        restrictResidual(grid, x, lanes<W>::rows(coarse.b.data()));
        grid.coarseGhosts.accumulate(coarse.b.data(), W);
        vCycle<W>(levels, symmetric, depth + 1, coarse.b.data(), coarse.x.data());
        grid.coarseGhosts.fill(coarse.x.data(), W);
        addInterpolated(
            grid.interpolation,
            lanes<W>::rows(static_cast<const double*>(coarse.x.data())), x);
    }
    // The coarsest level has a handful of rows, which this many cheap sweeps solve well
    // enough. A symmetric cycle must sweep backwards just once, as it did forwards.
    const int nCoarsestSweeps = 8;
    for (int pass = 0; pass < (coarsest && !symmetric ? nCoarsestSweeps : 1); ++pass)
    {
        grid.ghosts.fill(x);
        sweepBackward(grid, b, x);
    }
}

void prepare(level& grid, sparseMatrix&& matrix)
{
    grid.matrix = std::move(matrix);
    const sparseMatrix& a = grid.matrix;
    grid.ghosts = halo(a.nRows(), a.ghostColumns);
    grid.diagonal.resize(a.nRows());
    for (int row = 0; row < a.nRows(); ++row)
    {
        grid.diagonal[row] = a.diagonalOf(row);
    }
}

std::vector<double> diagonalValues(const level& grid)
{
    std::vector<double> values;
    values.reserve(grid.diagonal.size());
    for (const int k : grid.diagonal)
    {
        values.push_back(grid.matrix.value[k]);
    }
    return values;
}

//- The lanes' additions to the diagonal on the next coarser level: the row sums of the
//  Galerkin product
std::vector<double>
restricted(const level& grid, const std::vector<double>& fine, const std::size_t width)
{
    const sparseMatrix& transfer = grid.interpolation;
    std::vector<double> coarse(transfer.nColumns() * width + 1);
    for (int row = 0; row < transfer.nRows(); ++row)
    {
        const auto weights = transfer.value.begin();
        const double covered = std::accumulate(
            weights + transfer.start[row], weights + transfer.start[row + 1], 0.0);
        for (int k = transfer.start[row]; k < transfer.start[row + 1]; ++k)
        {
            for (std::size_t l = 0; l < width; ++l)
            {
                coarse[transfer.column[k] * width + l] +=
                    transfer.value[k] * covered * fine[row * width + l];
            }
        }
    }
    grid.coarseGhosts.accumulate(coarse.data(), int(width));
    return coarse;
}

} // namespace

multigrid::multigrid(sparseMatrix matrix, const bool parallel, const use how)
    : symmetric_(how == use::symmetric)
{
    // Symmetric cycles serve images, which need no more iterations with three weights.
    // The others end at hypre's default of nine rows, which sweeps can solve.
    coarseLevels coarse = coarsen(
        matrix, parallel, symmetric_ ? 1 : 9, symmetric_ ? 3 : 4,
        how != use::manySolves);
    levels_.resize(coarse.matrices.size() + 1);
    prepare(levels_[0], std::move(matrix));
    for (std::size_t i = 0; i < coarse.matrices.size(); ++i)
    {
        prepare(levels_[i + 1], std::move(coarse.matrices[i]));
        sparseMatrix& transfer = levels_[i].interpolation =
            std::move(coarse.interpolations[i]);
        levels_[i].coarseGhosts = halo(transfer.nOwnedColumns, transfer.ghostColumns);
    }
    setLanes(1);
}

void multigrid::setLanes(const int width, std::vector<double> added, const bool coupled)
{
    width_ = width;
    for (std::size_t depth = 0; depth < levels_.size(); ++depth)
    {
        level& grid = levels_[depth];
        if (depth > 0)
        {
            const level& finer = levels_[depth - 1];
            const std::size_t rows =
                std::max(grid.matrix.nColumns(), finer.interpolation.nColumns());
            grid.x.assign(rows * width, 0);
            grid.b.assign(rows * width, 0);
            if (!added.empty())
            {
                added = restricted(finer, added, coupled ? width * width : width);
            }
        }
        grid.inverse = laneDiagonal(diagonalValues(grid), added, width, coupled);
    }
}

void multigrid::cycle(const double* b, double* x)
{
    switch (width_)
    {
        case 1: return vCycle<1>(levels_, symmetric_, 0, b, x);
        case 2: return vCycle<2>(levels_, symmetric_, 0, b, x);
        case 3: return vCycle<3>(levels_, symmetric_, 0, b, x);
        case 4: return vCycle<4>(levels_, symmetric_, 0, b, x);
        case 6: return vCycle<6>(levels_, symmetric_, 0, b, x);
        case 8: return vCycle<8>(levels_, symmetric_, 0, b, x);
        case 12: return vCycle<12>(levels_, symmetric_, 0, b, x);
        default: throw std::logic_error("multigrid: no cycle for this number of lanes");
    }
}

} // namespace twoScale
} // namespace Foam
