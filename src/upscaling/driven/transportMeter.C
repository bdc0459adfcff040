// SPDX-License-Identifier: GPL-3.0-or-later

#include "transportMeter.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

transportMeter::transportMeter(const periodicCell& cell, const scalarField& alpha)
    : cell_(cell),
      last_(alpha),
      moved_(alpha.size(), Zero),
      firstMoved_(moved_)
{
}

void transportMeter::add(
    const scalar deltaT, const scalarField& alpha, const vectorField& velocity)
{
    moved_ += deltaT * velocity;
    firstMoved_ += deltaT * alpha * velocity;
}

//- The integral of one fluid's motion since the last reading [m^4]
vector transportMeter::carried(const scalarField& alpha, const label fluid) const
{
    // A cluster has the cells that its fluid has held then or now, so that it is one
    // and the same even if it has split or merged.
    const scalarField before(fluid == 0 ? last_ : scalarField(1 - last_)),
        after(fluid == 0 ? alpha : scalarField(1 - alpha));
    const Field<label> outside(cell_.graph().extended(labelField(ListOps::create<label>(
        scalarField(max(before, after)),
        [](const scalar share) { return label(share <= 0.5); }))));
    const pores clusters(cell_, outside);

    // For each cluster: its volume; then and now, a weight that vanishes on its border,
    // with that weight's moment; and the integral of the velocity.
    const int width = 12;
    const scalarField& volume = cell_.mesh().cellVolumes();
    scalarField sums(width * clusters.size(), 0);
    forAll(alpha, i)
    {
        if (outside[i] == 0)
        {
            scalar* sum = &sums[width * clusters.poreOfCell()[i]];
            const scalar weights[2] = {
                volume[i] * max(2 * before[i] - 1, scalar(0)),
                volume[i] * max(2 * after[i] - 1, scalar(0))};
            const scalar share = scalar(int(before[i] > 0.5) + int(after[i] > 0.5)) / 2;
            sum[0] += share * volume[i];
            sum[1] += weights[0];
            sum[2] += weights[1];
            for (direction j = 0; j < 3; ++j)
            {
                sum[3 + j] += weights[0] * clusters.position()[i][j];
                sum[6 + j] += weights[1] * clusters.position()[i][j];
                sum[9 + j] += share * volume[i] * moved_[i][j];
            }
        }
    }
    sumEntriesOverRanks(sums);

    subspace spanned;
    scalar sharpVolume = VSMALL;
    for (label c = 0; c < clusters.size(); ++c)
    {
        sharpVolume += sums[width * c];
        for (direction axis = 0; sums[width * c] > 0 && axis < 3; ++axis)
        {
            if (clusters.open(c).reaches(axis))
            {
                spanned.add(tensor(clusters.open(c).projector()).row(axis));
            }
        }
    }
    const scalar toTrueVolume = min(gSum(volume * after) / sharpVolume, scalar(2));
    vector total = spanned.projector()
        & gSum(volume * (fluid == 0 ? firstMoved_ : vectorField(moved_ - firstMoved_)));
    for (label c = 0; c < clusters.size(); ++c)
    {
        const scalar* sum = &sums[width * c];
        if (min(sum[1], sum[2]) > 0)
        {
            const auto from = [=](const int first)
            { return vector(sum[first], sum[first + 1], sum[first + 2]); };
            const symmTensor& open = clusters.open(c).projector();
            total += toTrueVolume * sum[0]
                    * ((symmTensor::I - open) & (from(6) / sum[2] - from(3) / sum[1]))
                - ((spanned.projector() - open) & from(9));
        }
    }
    return total;
}

void transportMeter::read(const scalarField& alpha)
{
    for (label fluid = 0; fluid < 2; ++fluid)
    {
        const vector step = cell_.inPlane(carried(alpha, fluid)) / cell_.poreVolume();
        for (direction axis = 0; axis < 3; ++axis)
        {
            distance[fluid][axis] += cell_.mirrored()[axis] ? 0 : step[axis];
        }
    }
    travel += pending(alpha);
    last_ = alpha;
    moved_ = Zero;
    firstMoved_ = Zero;
}

} // namespace twoScale
} // namespace Foam
