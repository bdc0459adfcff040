// SPDX-License-Identifier: GPL-3.0-or-later

#include "interfaceBlock.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

label excessOf(const label cell)
{
    return interfaceBlock::nPerCell * cell + 1;
}

label alphaOf(const label cell)
{
    return excessOf(cell) + 1;
}

//- A cell's row of E, solved for E: perResidual r - perAlpha alpha - perMultiplier L
struct elimination
{
    double perResidual, perAlpha, perMultiplier;
};

//- The eliminations, each at the column of its E
std::vector<elimination>
eliminate(const stepMatrix& step, const interfaceBlock::transport& rows)
{
    std::vector<elimination> all(step.rows.nColumns());
    forAll(rows.byExcess, i)
    {
        const scalar inverse = 1 / rows.byExcess[i];
        all[step.nPerCell() * i + step.iE()] = {
            inverse, inverse * rows.byAlpha[i], inverse * rows.byMultiplier[i]};
    }
    halo(step.rows.nRows(), step.rows.ghostColumns).fill(all.data());
    return all;
}

} // namespace

interfaceBlock::interfaceBlock(const stepMatrix& step, const transport& rows)
    : nCells_(step.nCells)
{
    const std::vector<elimination> eliminations(eliminate(step, rows));
    const label nMultipliers = step.rows.nRows() - step.nPerCell() * nCells_;
    sparseRows reduced;
    reduced.reset(nPerCell * nCells_ + nMultipliers);

    // The row's entries of E count with this share.
    const auto reduce =
        [&](const label cell, const label which, const label local, const scalar share)
    {
        const label row = reduced.firstRow() + local;
        step.forEntries(
            cell, which,
            [&](const stepMatrix::entry& one)
            {
                if (one.which == step.iE())
                {
                    const elimination& excess = eliminations[one.column];
                    const scalar factor = share * one.value;
                    reduced.add(row, excessOf(one.cell), factor * excess.perResidual);
                    reduced.add(row, alphaOf(one.cell), -factor * excess.perAlpha);
                    reduced.add(
                        row, nPerCell * step.nAllCells, -factor * excess.perMultiplier);
                }
                else
                {
                    reduced.add(
                        row,
                        one.which == step.iAlpha()
                            ? alphaOf(one.cell)
                            : nPerCell * step.nAllCells + one.cell,
                        one.value);
                }
            });
    };
    forAll(rows.byExcess, i)
    {
        reduce(
            i, step.iAlpha(), alphaOf(i),
            rows.byExcess[i] / (rows.byExcess[i] + rows.byFlow[i]));
    }

    // The flow moves no volume from one zone to another, so it has no part in these.
    for (label k = 0; k < nMultipliers; ++k)
    {
        reduce(nCells_, k, nPerCell * nCells_ + k, 1);
    }
    matrix_ = reduced.assemble();
    ghosts_ = halo(matrix_.nRows(), matrix_.ghostColumns);
    x_.resize(matrix_.nColumns());
}

sparseFactors::outcome interfaceBlock::factorise(const UList<bool>& inBand)
{
    forAll(inBand, i)
    {
        (inBand[i] ? bandRows_ : bulkRows_).append(alphaOf(i));
    }
    for (label row = nPerCell * nCells_; row < matrix_.nRows(); ++row)
    {
        bandRows_.append(row);
    }
    factors_.reset(bandRows_.size());
    labelList inFactors(matrix_.nColumns(), -1);
    forAll(bandRows_, k)
    {
        inFactors[bandRows_[k]] = factors_.firstRow() + k;
    }
    ghosts_.fill(inFactors.data());

    for (const label row : bandRows_)
    {
        for (int k = matrix_.start[row]; k < matrix_.start[row + 1]; ++k)
        {
            if (inFactors[matrix_.column[k]] >= 0)
            {
                factors_.add(
                    inFactors[row], inFactors[matrix_.column[k]], matrix_.value[k]);
            }
        }
    }
    for (const label row : bulkRows_)
    {
        bulkDiagonal_.append(matrix_.value[matrix_.diagonalOf(row)]);
    }

    // The band is so thin that nested dissection would not repay its time.
    return factors_.factorise([](label) { return 1.0; }, false);
}

void interfaceBlock::solve(const double* source, double* change)
{
    const auto residual = [&](const label row)
    { return source[row] - matrix_.rowTimes(row, x_.data()); };
    std::fill(x_.begin(), x_.end(), 0);
    for (label i = 0; i < nCells_; ++i)
    {
        x_[excessOf(i)] = source[excessOf(i)];
    }
    ghosts_.fill(x_.data());
    scalarField band(bandRows_.size());
    forAll(band, k)
    {
        band[k] = residual(bandRows_[k]);
    }
    band = factors_.solve(band);
    forAll(band, k)
    {
        x_[bandRows_[k]] = band[k];
    }
    ghosts_.fill(x_.data());
    forAll(bulkRows_, k)
    {
        x_[bulkRows_[k]] += residual(bulkRows_[k]) / bulkDiagonal_[k];
    }
    ghosts_.fill(x_.data());
    forAllReverse(bulkRows_, k)
    {
        x_[bulkRows_[k]] += residual(bulkRows_[k]) / bulkDiagonal_[k];
    }
    std::copy_n(x_.begin(), matrix_.nRows(), change);
    for (label i = 0; i < nCells_; ++i)
    {
        change[excessOf(i)] = 0;
    }
}

} // namespace twoScale
} // namespace Foam
