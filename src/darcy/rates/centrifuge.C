// SPDX-License-Identifier: GPL-3.0-or-later

#include "centrifuge.H"
#include "input.H"
#include "dimensionSets.H"
#include "unitConversion.H"

namespace Foam
{
namespace twoScale
{

centrifuge::centrifuge(const dictionary& properties)
    : exists(properties.found("centrifuge"))
{
    if (!exists)
    {
        return;
    }
    const dictionary& dict =
        readBlock(properties, "centrifuge", "origin (0 0 0); axis (0 0 1); rpm 3000;");
    checkKeywords(dict, {"origin", "axis", "rpm", "rpmCoeffs"});
    origin_ = readVector(dict, "origin", dimLength);
    axis_ = readVector(dict, "axis", dimless);
    if (mag(axis_) == 0)
    {
        refuse(dict, "axis", "has no direction. Give one, such as (0 0 1).");
    }
    axis_ /= mag(axis_);
    if (!dict.found("rpm"))
    {
        refuse(
            dict, "rpm",
            "is missing. Give the revolutions a minute, or a table of them.");
    }
    speed_ = injection(Function1<scalar>::New("rpm", dict).ptr());
}

scalar centrifuge::squaredSpeed(const timeSpan& span) const
{
    return exists ? sqr(rpmToRads(speed_.mean(span).total)) : 0;
}

scalar centrifuge::reach(const point& place) const
{
    return magSqr((place - origin_) ^ axis_) / 2;
}

} // namespace twoScale
} // namespace Foam
