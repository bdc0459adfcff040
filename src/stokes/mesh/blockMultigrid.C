// SPDX-License-Identifier: GPL-3.0-or-later

#include "blockMultigrid.H"
#include "components.H"
#include "parallel.H"

#include <stdexcept>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A forward Gauss-Seidel sweep from x = 0. Each new value leaves a residual
//  in the earlier cells beside it, which goes straight to their blocks.
template<int W>
twoScaleVectorised void sweepDown(
    const stokesCoefficients& c, const double* coupling, const laneDiagonal& diagonal,
    const lanes<W>* b, lanes<W>* x, lanes<W>* residual)
{
    const int* beyond = c.sideNode.data();
    const int* block = c.block.data();
    for (int cell = 0; cell < c.nCells; ++cell)
    {
        const int begin = c.sideStart[cell];
        const int end = c.laterSides[cell];
        lanes<W> sum = b[cell];
        for (int k = begin; k < end; ++k)
        {
            sum += coupling[k] * x[beyond[k]];
        }
        x[cell] = sum = diagonal.divide(cell, sum);
        for (int k = begin; k < end; ++k)
        {
            residual[block[beyond[k]]] += coupling[k] * sum;
        }
    }
}

//- Add the blocks' correction and sweep backwards. x still balances the source
//  and the earlier cells, so only their correction is needed.
template<int W>
twoScaleVectorised void sweepUp(
    const stokesCoefficients& c, const double* coupling, const laneDiagonal& diagonal,
    const lanes<W>* correction, lanes<W>* x)
{
    const int* beyond = c.sideNode.data();
    const int* block = c.block.data();
    for (int cell = c.nCells - 1; cell >= 0; --cell)
    {
        lanes<W> sum{};
        for (int k = c.sideStart[cell]; k < c.laterSides[cell]; ++k)
        {
            sum += coupling[k] * correction[block[beyond[k]]];
        }
        for (int k = c.sideStart[cell + 1] - 1; k >= c.laterSides[cell]; --k)
        {
            sum += coupling[k] * x[beyond[k]];
        }
        x[cell] += diagonal.divide(cell, sum);
    }
}

//- The cells of each block, in compressed rows
sparseMatrix membersOf(const std::vector<int>& block, const int nBlocks)
{
    sparseMatrix members;
    members.start.resize(nBlocks + 1);
    for (const int row : block)
    {
        ++members.start[row + 1];
    }
    std::partial_sum(members.start.begin(), members.start.end(), members.start.begin());
    std::vector<int> next(members.start);
    members.column.resize(block.size());
    for (std::size_t cell = 0; cell < block.size(); ++cell)
    {
        members.column[next[block[cell]]++] = int(cell);
    }
    return members;
}

} // namespace

blockMultigrid::blockMultigrid(
    const stokesCoefficients& coefficients, const std::vector<double>& conductance,
    const std::vector<double>& diagonal, const double weakening)
    : c_(coefficients),
      nBlocks_(countParts(c_.block)),
      weakening_(weakening),
      coupling_(c_.sideLink.size()),
      sums_(diagonal)
{
    // A mirror plane, or a period one cell long, links a cell to itself.
    std::vector<std::int64_t> global(c_.nNodes);
    std::iota(global.begin(), global.end(), halo::firstRow(c_.nCells));
    c_.ghosts->fill(global.data());
    for (int cell = 0; cell < c_.nCells; ++cell)
    {
        for (int k = c_.sideStart[cell]; k < c_.sideStart[cell + 1]; ++k)
        {
            const int node = c_.sideNode[k];
            if (node < c_.nCells || global[node] != global[cell])
            {
                coupling_[k] = conductance[c_.sideLink[k]];
                sums_[cell] += coupling_[k];
            }
        }
    }
    assembleBlocks(diagonal);
}

//- Sum the cells' equations over each block, with the links between blocks weakened
void blockMultigrid::assembleBlocks(const std::vector<double>& diagonal)
{
    const std::int64_t first = halo::firstRow(nBlocks_);
    std::vector<std::int64_t> global(c_.nNodes);
    for (int cell = 0; cell < c_.nCells; ++cell)
    {
        global[cell] = first + c_.block[cell];
    }
    c_.ghosts->fill(global.data());
    global.erase(global.begin(), global.begin() + c_.nCells);
    blockGhosts_ = halo(nBlocks_, global);

    blockMatrix_.nOwnedColumns = nBlocks_;
    std::vector<int> column(c_.block);
    for (const int ghost : blockMatrix_.adoptColumns(global, first))
    {
        column.push_back(ghost);
    }

    const sparseMatrix members = membersOf(c_.block, nBlocks_);
    std::vector<double> sum(blockMatrix_.nColumns());
    std::vector<int> seenIn(sum.size(), -1), found;
    for (int row = 0; row < nBlocks_; ++row)
    {
        found.assign(1, row);
        for (int m = members.start[row]; m < members.start[row + 1]; ++m)
        {
            const int cell = members.column[m];
            sum[row] += diagonal[cell];
            for (int k = c_.sideStart[cell]; k < c_.sideStart[cell + 1]; ++k)
            {
                const int other = column[c_.sideNode[k]];
                if (other == row)
                {
                    continue;
                }
                sum[row] += weakening_ * coupling_[k];
                sum[other] -= weakening_ * coupling_[k];
                if (seenIn[other] != row)
                {
                    seenIn[other] = row;
                    found.push_back(other);
                }
            }
        }
        std::sort(found.begin(), found.end());
        for (const int other : found)
        {
            blockMatrix_.column.push_back(other);
            blockMatrix_.value.push_back(sum[other]);
            sum[other] = 0;
        }
        blockMatrix_.start.push_back(int(blockMatrix_.column.size()));
    }
}

//- Prepare the cells' level for these lanes, and return what each lane adds to each
//  block's diagonal
std::vector<double>
blockMultigrid::useLanes(const int width, const std::vector<double>& added)
{
    const std::size_t n = width_ = width;
    diagonal_ = laneDiagonal(sums_, added, n);
    // The ghosts of the cells outnumber those of the blocks.
    source_.assign((nBlocks_ + c_.nNodes - c_.nCells) * n, 0);
    solution_ = source_;

    std::vector<double> coarse(added.empty() ? 0 : nBlocks_ * n + 1);
    for (std::size_t cell = 0; !added.empty() && cell < c_.block.size(); ++cell)
    {
        for (std::size_t l = 0; l < n; ++l)
        {
            coarse[c_.block[cell] * n + l] += weakening_ * added[cell * n + l];
        }
    }
    return coarse;
}

void blockMultigrid::setLanes(const int width, const std::vector<double>& added)
{
    if (coarse_.size() != 1 || !laneSource_.empty())
    {
        coarse_.clear();
        laneSource_.clear();
        coarse_.emplace_back(
            new multigrid(blockMatrix_, Pstream::parRun(), multigrid::use::once));
    }
    coarse_[0]->setLanes(width, useLanes(width, added));
}

void blockMultigrid::setSeparateLanes(
    const int width, const int nLanes, const std::vector<double>& added)
{
    const std::vector<double> coarse = useLanes(width, added);
    coarse_.clear();
    for (int lane = 0; lane < nLanes; ++lane)
    {
        sparseMatrix own(blockMatrix_);
        for (int row = 0; row < nBlocks_; ++row)
        {
            own.value[own.diagonalOf(row)] += coarse[std::size_t(row) * width + lane];
        }
        coarse_.emplace_back(
            new multigrid(std::move(own), Pstream::parRun(), multigrid::use::once));
    }
    laneSource_.resize(blockMatrix_.nColumns() + 1);
    laneSolution_ = laneSource_;
}

void blockMultigrid::solveBlocks()
{
    if (laneSource_.empty())
    {
        coarse_[0]->cycle(source_.data(), solution_.data());
        return;
    }
    const std::size_t n = nBlocks_;
    for (std::size_t lane = 0; lane < coarse_.size(); ++lane)
    {
        for (std::size_t row = 0; row < n; ++row)
        {
            laneSource_[row] = source_[row * width_ + lane];
        }
        coarse_[lane]->cycle(laneSource_.data(), laneSolution_.data());
        for (std::size_t row = 0; row < n; ++row)
        {
            solution_[row * width_ + lane] = laneSolution_[row];
        }
    }
}

template<int W>
void blockMultigrid::cycleLanes(const double* b, double* x)
{
    lanes<W>* values = lanes<W>::rows(x);
    lanes<W>* residual = lanes<W>::rows(source_.data());
    lanes<W>* correction = lanes<W>::rows(solution_.data());
    std::fill_n(residual, nBlocks_, lanes<W>{});
    sweepDown(c_, coupling_.data(), diagonal_, lanes<W>::rows(b), values, residual);

    c_.ghosts->fill(values);
    const int nGhosts = c_.nNodes - c_.nCells;
    const stokesCoefficients::link* outer = c_.links.data() + c_.links.size() - nGhosts;
    for (int i = 0; i < nGhosts; ++i)
    {
        residual[c_.block[outer[i].owner]] +=
            coupling_[c_.ghostSide[i]] * values[c_.nCells + i];
    }

    solveBlocks();

    blockGhosts_.fill(correction);
    for (int i = 0; i < nGhosts; ++i)
    {
        values[c_.nCells + i] += correction[nBlocks_ + i];
    }
    sweepUp<W>(c_, coupling_.data(), diagonal_, correction, values);
}

void blockMultigrid::cycle(const double* b, double* x)
{
    switch (width_)
    {
        case 1: return cycleLanes<1>(b, x);
        case 2: return cycleLanes<2>(b, x);
        case 3: return cycleLanes<3>(b, x);
        case 4: return cycleLanes<4>(b, x);
        case 6: return cycleLanes<6>(b, x);
        case 8: return cycleLanes<8>(b, x);
        case 12: return cycleLanes<12>(b, x);
        default: throw std::logic_error("blockMultigrid: no cycle for so many lanes");
    }
}

} // namespace twoScale
} // namespace Foam
