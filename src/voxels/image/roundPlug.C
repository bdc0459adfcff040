// SPDX-License-Identifier: GPL-3.0-or-later

#include "roundPlug.H"
#include "vector.H"
#include <functional>

namespace Foam
{
namespace twoScale
{

namespace
{

using place = std::array<double, 2>;

//- Whether all voxels of a column are pore, or all are solid
bool isColumnOf(
    const poreImage& image, const direction axis, const label u, const label v,
    const bool open)
{
    labelVector at(Zero);
    at[(axis + 1) % 3] = u;
    at[(axis + 2) % 3] = v;
    while (at[axis] < image.voxels.dims[axis]
           && (image.voxels(at) != poreImage::solid) == open)
    {
        ++at[axis];
    }
    return at[axis] == image.voxels.dims[axis];
}

} // namespace

bool roundPlug::contains(const double u, const double v) const
{
    return std::hypot(u - centre[0], v - centre[1]) <= radius + 1e-7;
}

// Find the smallest enclosing circle by the incremental form of Welzl's algorithm. A
// point that lies outside the smallest circle of the points before it must lie on the
// smallest circle that includes it too.
void roundPlug::enclose(const std::vector<place>& points)
{
    const auto through = [&](const place& a, const double u, const double v)
    {
        centre[0] = u;
        centre[1] = v;
        radius = std::hypot(a[0] - u, a[1] - v);
    };
    const auto forEachOutside =
        [&](const std::size_t end, const std::function<void(std::size_t)>& visit)
    {
        for (std::size_t i = 0; i < end; ++i)
        {
            contains(points[i][0], points[i][1]) ? void() : visit(i);
        }
    };
    const auto throughThree = [&](const place& a, const place& b, const place& c)
    {
        const vector p(b[0] - a[0], b[1] - a[1], 0), q(c[0] - a[0], c[1] - a[1], 0),
            normal(p ^ q);
        const vector toCentre(
            ((magSqr(p) * q - magSqr(q) * p) ^ normal) / (2 * magSqr(normal) + VSMALL));
        through(a, a[0] + toCentre.x(), a[1] + toCentre.y());
    };
    radius = -1;
    forEachOutside(
        points.size(),
        [&](const std::size_t i)
        {
            const place& a = points[i];
            through(a, a[0], a[1]);
            forEachOutside(
                i,
                [&](const std::size_t j)
                {
                    const place& b = points[j];
                    through(a, (a[0] + b[0]) / 2, (a[1] + b[1]) / 2);
                    forEachOutside(
                        j, [&](const std::size_t k) { throughThree(a, b, points[k]); });
                });
        });
}

roundPlug::roundPlug(const poreImage& image, const direction along) : axis(along)
{
    const label nu = image.voxels.dims[(axis + 1) % 3],
                nv = image.voxels.dims[(axis + 2) % 3];
    outsideIsOpen = image.voxels.values[0] != poreImage::solid;
    const auto isEmpty = [&](const label u, const label v)
    { return isColumnOf(image, axis, u, v, outsideIsOpen); };
    hasOutside = min(nu, nv) > 1 && isEmpty(0, 0) && isEmpty(nu - 1, 0)
        && isEmpty(0, nv - 1) && isEmpty(nu - 1, nv - 1);

    // In each row, only the first and the last column of the sample can lie on the
    // circle.
    std::vector<place> rim;
    label low = nu, high = 0;
    for (label v = 0; hasOutside && v < nv; ++v)
    {
        label first = 0, last = nu - 1;
        while (first < nu && isEmpty(first, v))
        {
            ++first;
        }
        while (last > first && isEmpty(last, v))
        {
            --last;
        }
        if (first < nu)
        {
            rim.insert(
                rim.end(), {{{double(first), double(v)}}, {{double(last), double(v)}}});
            low = min(low, first);
            high = max(high, last);
        }
    }
    hasOutside = !rim.empty();
    if (!hasOutside)
    {
        return;
    }
    boxShare = low > 0 && high < nu - 1 && rim[0][1] > 0 && rim.back()[1] < nv - 1
        ? (high - low + 1) * (rim.back()[1] - rim[0][1] + 1) / nu / nv
        : 1;

    // The search takes linear time on average if the points are shuffled. Knuth's
    // multiplicative hash shuffles them in the same way on every run.
    for (std::size_t i = 1; i < rim.size(); ++i)
    {
        std::swap(rim[i], rim[i * 2654435761U / 65536 % (i + 1)]);
    }
    enclose(rim);
    measure(image);
}

void roundPlug::measure(const poreImage& image)
{
    const labelVector section(
        image.voxels.dims[(axis + 1) % 3], image.voxels.dims[(axis + 2) % 3], 1);
    double inside = 0;
    forEachVoxel(
        section,
        [&](const labelVector& at) { inside += contains(at.x(), at.y()) ? 1 : 0; });
    share = inside / voxelCount(section);
}

void roundPlug::setDiameter(const poreImage& image, const double diameter)
{
    centre[0] = (image.voxels.dims[(axis + 1) % 3] - 1) / 2.0;
    centre[1] = (image.voxels.dims[(axis + 2) % 3] - 1) / 2.0;
    radius = diameter / 2;
    measure(image);
}

bool roundPlug::isLikely(const poreImage& image) const
{
    // A circle that covers more of the cross-section than this leaves too little margin
    // to tell it from chance. One that just fits a square covers pi/4.
    const double maxShare = 0.9;
    const double inside = std::min(share, outsideIsOpen ? boxShare : 1);
    if (!hasOutside || inside > (boxShare < 1 && outsideIsOpen ? 1 : maxShare)
        || (image.isFlat(axis) && !outsideIsOpen))
    {
        return false;
    }

    // Rock has many grains and pores along its diameter, whereas a line through a tube
    // or a sphere changes phase only twice. The changes are counted on this many
    // diameters, spread evenly along the axis.
    const label nDiameters = 8;
    label changes = 0;
    for (label i = 0; i < nDiameters; ++i)
    {
        labelVector at(Zero);
        at[axis] = (image.voxels.dims[axis] - 1) * i / (nDiameters - 1);
        at[(axis + 2) % 3] =
            min(max(label(centre[1]), label(0)), image.voxels.dims[(axis + 2) % 3] - 1);
        for (labelVector next(at);
             ++next[(axis + 1) % 3] < image.voxels.dims[(axis + 1) % 3]; at = next)
        {
            changes += (image.voxels(at) == poreImage::solid)
                    != (image.voxels(next) == poreImage::solid)
                ? 1
                : 0;
        }
    }

    // Rock and packs of grains are less porous than this. A looser structure is more
    // likely a few bodies in open fluid than a plug in air.
    const double maxPorosity = 0.65;
    const double porosity =
        (image.porosity() * image.sampleShare - (outsideIsOpen ? 1 - inside : 0))
        / inside;
    return changes > nDiameters * 2 && porosity < maxPorosity;
}

void roundPlug::cutOut(poreImage& image) const
{
    forEachVoxel(
        image.voxels.dims,
        [&](const labelVector& at)
        {
            if (!contains(at[(axis + 1) % 3], at[(axis + 2) % 3]))
            {
                image.voxels(at) = poreImage::solid;
                if (!image.labels.index.values.empty())
                {
                    image.labels.index(at) = 0;
                }
            }
        });
    image.sampleShare = share;
}

} // namespace twoScale
} // namespace Foam
