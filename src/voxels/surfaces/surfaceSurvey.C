// SPDX-License-Identifier: GPL-3.0-or-later

#include "surfaceSurvey.H"

#include <map>

namespace Foam
{
namespace twoScale
{

namespace
{

const label nLines = 48, nSteps = 1024;

//- The lengths of a line's passages through the solid, in steps
std::vector<label> passagesOf(const std::vector<bool>& solid)
{
    std::vector<label> lengths;
    for (label i = 0; i < nSteps; ++i)
    {
        if (solid[i] && (i == 0 || !solid[i - 1]))
        {
            lengths.push_back(0);
        }
        if (solid[i])
        {
            ++lengths.back();
        }
    }

    // A passage that a side of the box cuts goes on in the next cell, or in a mirror.
    if (solid.front() && solid.back())
    {
        lengths.front() += lengths.back();
        lengths.pop_back();
    }
    else if (solid.front() || solid.back())
    {
        (solid.front() ? lengths.front() : lengths.back()) *= 2;
    }
    return lengths;
}

} // namespace

surfaceSurvey::surfaceSurvey(const surfaceBodies& bodies, const bool solidInside)
    : solidOnSide(scalar(0))
{
    const vector span = bodies.box().span();
    const scalar perLine = 1.0 / (nLines * nLines);

    // For each length of a passage, the area of the lines that have it
    std::map<scalar, scalar> passages;
    scalar total = 0;
    vector seen(Zero);
    for (direction axis = 0; axis < 3; ++axis)
    {
        labelVector dims(labelVector::uniform(nLines));
        dims[axis] = nSteps;
        const voxelGrid<std::uint8_t> image(bodies.sample(dims, solidInside));
        const auto shareOf = [&](const std::uint8_t value)
        {
            return scalar(std::count(image.values.begin(), image.values.end(), value))
                / voxelCount(dims);
        };
        seen[axis] = shareOf(0);
        overlap += shareOf(2) / 3;

        const scalar area = perLine * bodies.box().volume() / span[axis];
        std::vector<bool> solid(nSteps);
        dims[axis] = 1;
        forEachVoxel(
            dims,
            [&](labelVector at)
            {
                for (label& i = at[axis]; i < nSteps; ++i)
                {
                    solid[i] = image(at) > 0;
                    walls[axis] += i > 0 && solid[i] != solid[i - 1] ? area : 0;
                }
                solidOnSide[2 * axis] += solid.front() ? perLine : 0;
                solidOnSide[2 * axis + 1] += solid.back() ? perLine : 0;
                mismatch[axis] += solid.front() != solid.back() ? perLine : 0;
                for (const label length : passagesOf(solid))
                {
                    passages[length * span[axis] / nSteps] += area;
                    total += area;
                }
            });
        const scalar low = solidOnSide[2 * axis], high = solidOnSide[2 * axis + 1];
        mismatch[axis] /= max(low * (1 - high) + high * (1 - low), perLine);
    }
    porosity = cmptAv(seen);

    scalar below = 0;
    thickness = cmptMax(span);
    for (auto one = passages.begin(); below < 0.1 * total; below += one++->second)
    {
        thickness = one->first;
    }

    // A single large sheet can stop the flow, however few lines meet it.
    const scalar largeShare = 0.25;
    for (const surfaceBodies::body& one : bodies.all())
    {
        scalar area = 0;
        for (label i = 0; i < one.corners.size(); i += 3)
        {
            area += triPointRef(one.corners[i], one.corners[i + 1], one.corners[i + 2])
                        .mag();
        }
        if (solidInside && one.oriented && !one.open && one.volume != 0
            && area > 2 * largeShare * bodies.box().volume() / cmptMax(span)
            && boundBox(one.corners, false).overlaps(bodies.box()))
        {
            thickness = min(thickness, 2 * mag(one.volume) / area);
        }
    }
}

} // namespace twoScale
} // namespace Foam
