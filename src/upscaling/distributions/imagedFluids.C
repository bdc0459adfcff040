// SPDX-License-Identifier: GPL-3.0-or-later

#include "imagedFluids.H"
#include "python.H"
#include "input.H"
#include "parallel.H"
#include "voxelGrid.H"
#include "OSspecific.H"
#include "SHA1.H"
#include "Time.H"

#include <cstdio>
#include <memory>

namespace Foam
{
namespace twoScale
{

namespace
{

using scan = voxelGrid<std::uint16_t>;

//- Python's libraries read the scan.
scan readScan(const periodicCell& cell, const dictionary& dict, const bool quiet)
{
    checkKeywords(dict, {"file", "fluid1Value", "dims", "voxelSize", "origin"});
    const std::string dims(dimsText(dict.getOrDefault("dims", labelVector(Zero))));
    const std::string bytes = askPython(
        "scans.values", readPath(dict, "file", cell.mesh().time().globalPath()),
        asText(label(readNumber(dict, "fluid1Value", dimless)))
            + (quiet || myRank() > 0 ? " 1 " : " 0 ")
            + dims.substr(1, dims.size() - 2));
    std::int32_t size[3] = {};
    bytes.copy(reinterpret_cast<char*>(size), sizeof(size));
    scan image(labelVector(size[0], size[1], size[2]));
    bytes.copy(
        reinterpret_cast<char*>(image.values.data()), 2 * image.values.size(),
        sizeof(size));
    return image;
}

//- The number of voxels with each value
std::vector<std::size_t> histogram(const scan& image)
{
    std::vector<std::size_t> counts(65536);
    for (const std::uint16_t value : image.values)
    {
        ++counts[value];
    }
    return counts;
}

vector asVector(const labelVector& v)
{
    return {scalar(v.x()), scalar(v.y()), scalar(v.z())};
}

//- One way to lay a scan over the mesh
struct placement
{
    //- The first corner, and a voxel's sides
    point origin;
    vector voxel;

    //- The value at each cell's centre
    labelList values(const periodicCell& cell, const scan& image) const
    {
        const vectorField& centres = cell.mesh().cellCentres();
        labelList found(centres.size());
        forAll(found, i)
        {
            const vector place =
                min(max(cmptDivide(centres[i] - origin, voxel), vector::zero),
                    asVector(image.dims) - 0.5 * vector::one);
            found[i] = image(
                labelVector(label(place.x()), label(place.y()), label(place.z())));
        }
        return found;
    }

    //- The volume by which the scan fails to fit the mesh, over the mesh's volume. In a
    //  perfect fit the mesh covers the voxels of each value wholly or not at all.
    scalar misfit(const periodicCell& cell, const scan& image) const
    {
        const std::vector<std::size_t> counts(histogram(image));
        scalarField covered(label(counts.size()), 0);
        const labelList found(values(cell, image));
        forAll(found, i)
        {
            covered[found[i]] += cell.mesh().cellVolumes()[i];
        }
        sumEntriesOverRanks(covered);
        scalar wrong = 0;
        forAll(covered, value)
        {
            wrong +=
                min(covered[value],
                    mag(scalar(counts[value]) * cmptProduct(voxel) - covered[value]));
        }
        return wrong / cell.poreVolume();
    }

    bool hasCubes(const periodicCell& cell) const
    {
        // Voxels count as cubes if their sides agree this closely.
        const scalar aspectTolerance = 1e-3;
        return std::all_of(
            cell.axes().begin(), cell.axes().end(),
            [&](const direction i)
            { return mag(voxel[i] / voxel[cell.axes()[0]] - 1) < aspectTolerance; });
    }
};

//- The scan without the margin that has its first voxel's value, laid over the mesh's
//  bounds
placement trimmedToBounds(const periodicCell& cell, const scan& image)
{
    labelVector low(image.dims), high(Zero);
    forEachVoxel(
        image.dims,
        [&](const labelVector& at)
        {
            low = image(at) == image.values[0] ? low : min(low, at);
            high = image(at) == image.values[0] ? high : max(high, at);
        });
    const vector voxel = cmptDivide(
        cell.bounds().span(), max(asVector(high - low) + vector::one, vector::one));
    return {cell.bounds().min() - cmptMultiply(asVector(low), voxel), voxel};
}

placement
bestPlacement(const periodicCell& cell, const dictionary& dict, const scan& image)
{
    const boundBox& bounds = cell.bounds();
    const placement overBounds{
        bounds.min(), cmptDivide(bounds.span(), asVector(image.dims))};
    placement overCell{bounds.min(), cmptDivide(cell.size(), asVector(image.dims))};
    const bool given = dict.found("voxelSize") || dict.found("origin");
    for (const direction i : cell.axes())
    {
        // The cells of voxelToFoam start at 0.
        const bool fromZero =
            bounds.min()[i] > 0 && bounds.max()[i] < (1 + 1e-6) * cell.size()[i];
        overCell.origin[i] = given
            ? readVector(dict, "origin", dimLength, vector::zero)[i]
            : fromZero ? 0
                       : bounds.min()[i];
        overCell.voxel[i] =
            readPositive(dict, "voxelSize", dimLength, overCell.voxel[i]);
    }
    if (given)
    {
        return overCell;
    }

    // A scan that does not show the solid fits nowhere. Then cubic voxels decide.
    placement best =
        overBounds.hasCubes(cell) && !overCell.hasCubes(cell) ? overBounds : overCell;

    // A placement fits if its misfit is below this. The margin allows for a mesh whose
    // walls do not follow the voxels.
    const scalar largestMisfit = 0.05;
    scalar least = min(best.misfit(cell, image), largestMisfit);
    for (const placement& other : {overCell, overBounds, trimmedToBounds(cell, image)})
    {
        const scalar misfit = other.misfit(cell, image);
        best = misfit < least - 1e-6 ? other : best;
        least = min(misfit, least);
    }
    if (least == largestMisfit)
    {
        warn(
            dict.name()
            + ": the scan shows no solid that fits the mesh's. If it lies wrongly, "
              "give 'voxelSize' and 'origin'.");
    }
    return best;
}

} // namespace

List<bool> cellsOfFluid1(const periodicCell& cell, const dictionary& dict)
{
    const scan image(readScan(cell, dict, false));
    const label value = label(readNumber(dict, "fluid1Value", dimless));
    const labelList values(bestPlacement(cell, dict, image).values(cell, image));
    List<bool> inside(values.size());
    forAll(inside, i)
    {
        inside[i] = values[i] == value;
    }
    if (!onAnyRank(inside.found(true)))
    {
        const auto range =
            std::minmax_element(image.values.begin(), image.values.end());
        refuse(
            dict, "fluid1Value",
            "is " + std::to_string(value)
                + ", which no cell of the mesh holds. The image holds values from "
                + asText(*range.first) + " to " + asText(*range.second) + '.');
    }
    return inside;
}

std::string digestOfImage(const periodicCell& cell, const dictionary& dict)
{
    const scan image(readScan(cell, dict, true));
    SHA1 digest(dimsText(image.dims));
    digest.append(
        reinterpret_cast<const char*>(image.values.data()), 2 * image.values.size());
    return digest.digest().str();
}

} // namespace twoScale
} // namespace Foam
