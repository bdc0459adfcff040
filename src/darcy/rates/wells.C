// SPDX-License-Identifier: GPL-3.0-or-later

#include "wells.H"
#include "closure.H"

#include "input.H"
#include "pressureReference.H"

namespace Foam
{
namespace twoScale
{

wells::wells(const fvMesh& mesh, const dictionary& properties)
    : injected(mesh.nCells(), 0),
      injected1(injected),
      produced(injected)
{
    const dictionary sources(properties.subOrEmptyDict("sources"));
    for (const word& name : sources.toc())
    {
        const dictionary& dict = readBlock(sources, name, "point (0 0 0); rate 1e-9;");
        checkKeywords(
            dict,
            {"point", "cellZone", "rate", "rateCoeffs", "fraction1",
             "fraction1Coeffs"});
        labelList cells;
        if (dict.found("cellZone"))
        {
            cells = cellsOfZone(mesh, dict, "cellZone", dict.get<word>("cellZone"));
        }
        else
        {
            const point place = readVector(dict, "point", dimLength);
            boundBox bounds(mesh.bounds());
            bounds.inflate(1e-6);
            if (!bounds.contains(place))
            {
                refuse(
                    dict, "point",
                    "lies outside the mesh. Give a point inside it, in metres.");
            }
            const label cell = nearestCell(mesh, place);
            cells = labelList(cell < 0 ? 0 : 1, cell);
        }
        const scalarField volumes(mesh.cellVolumes(), cells);
        wells_.push_back(
            {cells, scalarField(volumes / (gSum(volumes) + VSMALL)), injection(dict)});
    }
}

std::vector<injection> wells::inflows() const
{
    std::vector<injection> all;
    all.reserve(wells_.size());
    for (const well& one : wells_)
    {
        all.push_back(one.inflow);
    }
    return all;
}

void wells::update(const timeSpan& span)
{
    injected = 0;
    injected1 = 0;
    produced = 0;
    for (const well& one : wells_)
    {
        const injection::rates mean = one.inflow.mean(span);
        const scalar rate = mean.total;
        forAll(one.cells, i)
        {
            (rate > 0 ? injected : produced)[one.cells[i]] += mag(rate) * one.shares[i];
            injected1[one.cells[i]] +=
                min(max(mean.first, scalar(0)), max(rate, scalar(0))) * one.shares[i];
        }
    }
}

} // namespace twoScale
} // namespace Foam
