// SPDX-License-Identifier: GPL-3.0-or-later

#include "meshSpace.H"
#include "cellField.H"
#include "cellFloodFill.H"
#include "morphology.H"
#include "parallel.H"
#include "pores.H"
#include "text.H"
#include "labelIOList.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The order of a mesh's cells
class cellOrder : public poreOrder
{
    const meshSpace& space_;

    //- The arrival, and as its fraction the distance from a side
    scalarField keys_;

public:
    cellOrder(
        const meshSpace& space, const int side, const largeArray<arrival>& arrivals)
        : space_(space),
          keys_(space.size())
    {
        const vectorField& centres = space.cell.mesh().cellCentres();
        forAll(keys_, i)
        {
            keys_[i] = (1 - side % 2 * 2)
                * space.sides.coordinate(centres[i], space.caseAxis(side / 2));
        }

        // Distances count in so many steps, so that rounding does not part equal ones.
        const scalar nSteps = 997;
        const scalar low = gMin(keys_), range = gMax(keys_) - low + VSMALL;
        perStage_.resize(nFillStages, 0);
        forAll(keys_, i)
        {
            keys_[i] =
                arrivals[i] + std::round((keys_[i] - low) / range * nSteps) / 1024;
            perStage_[stageOfArrival(arrivals[i])] += space.volumeOf(i);
        }
        sumEntriesOverRanks(perStage_);
        perStage_[neverFilled] = 0;
    }

    arrival arrivalOf(const int i) const override { return arrival(keys_[i]); }

    poreSet first(const double count) const override
    {
        const auto below = [&](const scalar key) {
            return space_.select(
                space_.all(), [&](const int i) { return keys_[i] < key; });
        };
        scalar low = arrival(stageAt(count)) << stepBits, high = low + mostSteps + 1;
        while (high - low > 1.0 / 1024)
        {
            const scalar middle = (low + high) / 2;
            (space_.volumeOf(below(middle)) < count ? low : high) = middle;
        }
        const bool nearerLow =
            space_.volumeOf(below(low)) + space_.volumeOf(below(high)) > 2 * count;
        return below(nearerLow ? low : high);
    }
};

} // namespace

meshSpace::meshSpace(
    const periodicCell& ofMesh, const imageSlab& slab, const scalar voxelSize,
    const scalar interfaceWidth)
    : slab_(slab),
      all_(std::size_t(ofMesh.mesh().nCells())),
      cell(ofMesh),
      sides(ofMesh),
      unit(voxelSize),
      width(interfaceWidth / voxelSize)
{
    volumes_ = perVolume() * cell.mesh().cellVolumes();
    forAll(volumes_, i)
    {
        all_.set(i);
    }
}

scalar meshSpace::perVolume() const
{
    return 1
        / (sqr(unit) * (dimension() == 2 ? cell.bounds().span()[caseAxis(1)] : unit));
}

labelList meshSpace::flagsOf(const poreSet& set) const
{
    labelList flags(cell.graph().nNodes(), 0);
    set.forEachAddress([&](const voxelAddress at) { flags[label(at)] = 1; });
    cell.graph().exchange().fill(flags.data());
    return flags;
}

double meshSpace::volumeOf(const poreSet& set) const
{
    double sum = 0;
    set.forEachAddress([&](const voxelAddress at) { sum += volumes_[label(at)]; });
    return sumOverRanks(sum);
}

poreSet meshSpace::onSide(const int side) const
{
    poreSet set(none());
    for (const label face : facesOn(side))
    {
        set.set(cell.mesh().faceOwner()[face]);
    }
    return set;
}

poreSet meshSpace::halfAt(const int side) const
{
    scalarField place(size());
    forAll(place, i)
    {
        place[i] = (side % 2 * 2 - 1)
            * sides.coordinate(cell.mesh().cellCentres()[i], caseAxis(side / 2));
    }

    // The middle is off centre, so that rounding does not decide a layer of cells.
    const scalar middle = 0.5001 * gMin(place) + 0.4999 * gMax(place);
    return select(all_, [&](const int i) { return place[i] >= middle; });
}

poreSet meshSpace::spanning(const poreSet& set, const int axis) const
{
    const pores clusters(cell, flagsOf(set));
    poreSet found(none());
    for (int along = 0; along < 3; ++along)
    {
        if (axis >= 0 && along != axis)
        {
            continue;
        }
        const auto winds = [&](const int i)
        {
            const vector& normal = sides.across(caseAxis(along));
            return mag(clusters.open(clusters.poreOfCell()[i]).projector() & normal)
                > 0.01 * mag(normal);
        };
        found = found.with(
            isPeriodic(along)
                ? select(set, winds)
                : connectedTo(
                    connectedTo(set, onSide(2 * along)), onSide(2 * along + 1)));
    }
    return found;
}

poreSet meshSpace::connectedTo(const poreSet& set, const poreSet& seeds) const
{
    const pores clusters(cell, flagsOf(set));
    scalarField seeded(clusters.size(), 0);
    seeds.within(set).forEachAddress([&](const voxelAddress at)
                                     { seeded[clusters.poreOfCell()[label(at)]] = 1; });
    sumEntriesOverRanks(seeded);
    return select(
        set, [&](const int i) { return seeded[clusters.poreOfCell()[i]] > 0; });
}

largeArray<arrival> meshSpace::spread(
    const fillStage* stage, const poreSet& seeds, const int closedAxis) const
{
    struct time
    {
        arrival when = never;
        scalar cost() const { return when; }
    };
    List<time> times(cell.graph().nNodes());
    DynamicList<label> first;
    seeds.forEachAddress(
        [&](const voxelAddress at)
        {
            times[label(at)].when = arrival(stage[at]) << stepBits;
            first.append(label(at));
        });
    floodFillCells(
        cell.graph(), times, first,
        [&](time from, const vector&, const label to, const vector& shift)
        {
            from.when = std::max(
                from.when + ((from.when & mostSteps) < mostSteps ? 1 : 0),
                arrival(stage[to]) << stepBits);
            return closedAxis >= 0 && sides.crossing(shift, caseAxis(closedAxis)) != 0
                ? time()
                : from;
        });
    largeArray<arrival> arrivals(size());
    for (int i = 0; i < size(); ++i)
    {
        arrivals[i] = times[i].when;
    }
    return arrivals;
}

std::unique_ptr<poreOrder>
meshSpace::order(const int side, largeArray<arrival> arrivals) const
{
    return std::unique_ptr<poreOrder>(new cellOrder(*this, side, arrivals));
}

labelList meshSpace::undecomposedNumbers() const
{
    const fvMesh& mesh = cell.mesh();
    const labelIOList stored(IOobject(
        "cellProcAddressing", mesh.facesInstance(), polyMesh::meshSubDir, mesh,
        IOobject::READ_IF_PRESENT, IOobject::NO_WRITE, false));
    labelList all(joinOverRanks(stored));
    sort(all);
    if (onAnyRank(stored.size() != size()) || all != identity(all.size()))
    {
        return identity(size(), label(halo::firstRow(size())));
    }
    return labelList(stored);
}

void meshSpace::write(const poreOrder& order, orderEncoder& out) const
{
    const labelList numbers(undecomposedNumbers());
    scalarField all(sumOverRanks(numbers.size()), 0);
    forAll(numbers, i)
    {
        all[numbers[i]] = order.arrivalOf(int(i));
    }
    sumEntriesOverRanks(all);
    out.beginRun();
    for (label i = 0; myRank() == 0 && i < all.size(); ++i)
    {
        out.putArrival(arrival(all[i]));
    }
}

largeArray<arrival> meshSpace::read(orderDecoder& in) const
{
    const labelList numbers(undecomposedNumbers());
    std::vector<arrival> all(sumOverRanks(numbers.size()));
    in.beginRun();
    std::generate(all.begin(), all.end(), [&] { return in.nextArrival(); });
    largeArray<arrival> arrivals(size());
    forAll(numbers, i)
    {
        arrivals[i] = all[numbers[i]];
    }
    return arrivals;
}

std::string meshSpace::signature() const
{
    // The weights are arbitrary. They make the sum change if cells swap their numbers.
    const labelList numbers(undecomposedNumbers());
    scalar sum = 0;
    forAll(numbers, i)
    {
        const vector place = cell.mesh().cellCentres()[i] - cell.bounds().min();
        sum += std::sin(scalar(numbers[i])) * (place & vector(7.1, 4.3, 5.9));
    }
    return asText(sumOverRanks(sum), 7);
}

poreSpace::spheres meshSpace::inscribed() const
{
    const auto stagesOf = [&](const scalarField& radii)
    {
        // A sphere's centre is a cell's, and so up to half a cell from the best.
        largeArray<fillStage> stages(size());
        forAll(radii, i)
        {
            stages[i] = stageOfRadius(radii[i] / unit + 0.5);
        }
        return stages;
    };
    const opening largestFirst(cell);
    return {stagesOf(largestFirst.wallDistance()), stagesOf(largestFirst.radii())};
}

vector meshSpace::placeOf(const voxelAddress at) const
{
    return cell.mesh().cellCentres()[label(at)] / unit;
}

vector meshSpace::wrapped(const vector offset) const
{
    return cell.wrapped(unit * offset) / unit;
}

std::unique_ptr<invadingField> meshSpace::field(const wettability& walls) const
{
    return std::unique_ptr<invadingField>(new cellField(*this, walls));
}

} // namespace twoScale
} // namespace Foam
