// SPDX-License-Identifier: GPL-3.0-or-later

#include "rateSchedule.H"
#include "faceGraph.H"
#include "fixedRate.H"

namespace Foam
{
namespace twoScale
{

rateSchedule::rateSchedule(const volScalarField& p, const wells& sources)
    : inflows_(sources.inflows())
{
    for (const fvPatchScalarField& patch : p.boundaryField())
    {
        if (isA<fixedRate>(patch))
        {
            inflows_.push_back(refCast<const fixedRate>(patch).inflow());
        }
    }
}

scalar rateSchedule::nextCorner(timeSpan span) const
{
    for (const injection& inflow : inflows_)
    {
        span.to = inflow.nextCorner(span);
    }
    return span.to;
}

bool rateSchedule::agree(const timeSpan& one, const timeSpan& other) const
{
    return std::all_of(
        inflows_.begin(), inflows_.end(),
        [&](const injection& inflow)
        {
            const injection::rates a = inflow.mean(one), b = inflow.mean(other);
            return mag(a.total - b.total) + mag(a.first - b.first)
                <= 1e-13 * mag(a.total);
        });
}

scalarField givenFractions(const volScalarField& p, const timeSpan& span)
{
    const faceGraph& faces = faceGraph::New(p.mesh());
    scalarField shares(faces.size() - faces.nInner, -1);
    forAll(faces.patchStart, patchi)
    {
        const auto* patch = dynamic_cast<const fixedRate*>(&p.boundaryField()[patchi]);
        if (patch != nullptr && patch->inflow().givesFraction())
        {
            const injection::rates mean = patch->inflow().mean(span);
            SubList<scalar>(
                shares, patch->size(), faces.patchStart[patchi] - faces.nInner) =
                mean.total > 0 ? min(max(mean.first / mean.total, scalar(0)), scalar(1))
                               : -1;
        }
    }
    return shares;
}

} // namespace twoScale
} // namespace Foam
