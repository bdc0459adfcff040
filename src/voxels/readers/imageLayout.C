// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageLayout.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

bool imageLayout::isTurned() const
{
    return axis[0] != 0 || axis[1] != 1 || reversed[0] || reversed[1] || reversed[2];
}

bool imageLayout::crop(const labelVector& first, const labelVector& count)
{
    for (direction i = 0; i < 3; ++i)
    {
        if (first[i] < 0 || count[i] < 1 || count[i] > size[axis[i]] - first[i])
        {
            return false;
        }
    }
    for (direction i = 0; i < 3; ++i)
    {
        const direction along = axis[i];
        start[along] += reversed[along] ? size[along] - first[i] - count[i] : first[i];
        size[along] = count[i];
    }
    return true;
}

void imageLayout::orient(const int tag)
{
    if (tag > 4)
    {
        std::swap(axis[0], axis[1]);
    }
    reversed[axis[0]] = tag == 2 || tag == 3 || tag == 6 || tag == 7;
    reversed[axis[1]] = tag == 3 || tag == 4 || tag == 7 || tag == 8;
}

bool imageLayout::orient(const std::array<vector, 3>& directions)
{
    // A direction within 0.8 degrees of an axis counts as along it, which allows for
    // the rounded cosines in a header.
    const scalar minCosine = 0.9999;
    imageLayout turned(*this);
    turned.axis.fill(3);
    for (direction i = 0; i < 3; ++i)
    {
        const vector length = cmptMag(directions[i]);
        const auto along =
            direction(std::max_element(length.begin(), length.end()) - length.begin());
        if (!(length[along] > minCosine * mag(length)) || turned.axis[along] != 3)
        {
            return false;
        }
        turned.axis[along] = i;
        turned.reversed[i] = directions[i][along] < 0;
    }
    *this = turned;
    return true;
}

void imageLayout::setResolution(const scalar alongX, const scalar alongY)
{
    if (!(alongX > 0 && alongY > 0))
    {
        return;
    }
    spacing = vector(1 / alongX, 1 / alongY, 0);

    // Programs write a default resolution that says nothing of the scan. Any in the
    // range of screens is taken for such a default, and so is one in the range of
    // printers that is a multiple of 25 or 12 dots per inch, such as 300 or 144. The
    // tolerance allows for a resolution stored as whole pixels per metre.
    const scalar maxScreenDpi = 130, maxPrinterDpi = 2500, dpiTolerance = 0.1;
    const scalar perInch = 0.0254 * alongX;
    const auto isMultiple = [&](const scalar step)
    { return mag(std::remainder(perInch, step)) < dpiTolerance; };
    unit = perInch < maxScreenDpi
            || (perInch < maxPrinterDpi && (isMultiple(25) || isMultiple(12)))
        ? 0
        : 1;
}

scalar imageLayout::shortestSide() const
{
    scalar side = cmptMax(size) > 1 ? VGREAT : spacing.x();
    for (direction i = 0; i < 3; ++i)
    {
        side = size[i] > 1 ? min(side, spacing[i]) : side;
    }
    return side;
}

labelVector imageLayout::block(const label coarsening) const
{
    labelVector merged(labelVector::one);
    for (direction i = 0; i < 3; ++i)
    {
        if (size[i] > 1)
        {
            merged[i] =
                max(label(coarsening * shortestSide() / spacing[i] + 1e-6), label(1));
        }
    }
    return merged;
}

vector imageLayout::nCubes(const label coarsening) const
{
    const labelVector merged = block(coarsening);
    vector count(vector::one);
    for (direction i = 0; i < 3; ++i)
    {
        const label used = size[i] - size[i] % merged[i];
        count[i] = size[i] > 1 ? max(
                       std::round(used * spacing[i] / (coarsening * shortestSide())),
                       scalar(1))
                               : 1;
    }
    return count;
}

} // namespace twoScale
} // namespace Foam
