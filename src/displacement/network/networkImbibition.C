// SPDX-License-Identifier: GPL-3.0-or-later

#include "networkOrders.H"
#include "fillingEvents.H"
#include "sphereCover.H"
#include "vectorised.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The stage at which water would take each voxel, if none were trapped
class voxelStages
{
    const voxelNumbering& pores_;
    const watershed& regions_;
    const poreNetwork& network_;
    const fillingEvents& events_;
    const int inlet_;
    const poreNetwork::end sink_;
    const sphereEntry entry_;

    //- The stage at which each pore's body fills
    std::vector<int> body_;

    //- For each water-wet pore: water holds what only spheres of radius r or less cover
    //  once the curvature has fallen to this value over r.
    std::vector<double> swelling_;

    //- Whether a place is on the way from a pore's centre to a throat. The way may bend
    //  enough to be longer by the throat's diameter.
    bool leadsTo(const int throat, const int pore, const voxelPlace& place) const
    {
        const voxelPlace &from = network_[pore].centre, &to = network_[throat].centre;
        return network_.distance(from, place) + network_.distance(place, to)
            < network_.distance(from, to) + 2 * radiusOf(network_[throat].stage);
    }

    //- The stage of a place inside a pore, given the largest sphere that covers it
    int inPore(const int pore, const voxelPlace& place, const fillStage sphere) const
    {
        const double cosine = network_[pore].section.cosines.touched;
        if (cosine < 0)
        {
            return std::max(body_[pore], events_.stageAt(-entry_(pore, sphere)));
        }
        int swollen = sphere <= network_[pore].stage || swelling_[pore] == 0
            ? events_.never()
            : events_.stageAt(swelling_[pore] / radiusOf(sphere));
        const std::vector<int>& throats = network_.throatsOf[pore];
        for (std::size_t i = network_.widerThroats(pore, sphere);
             i < throats.size() && swollen < body_[pore]; ++i)
        {
            const int stage = events_.stageOf[throats[i]];
            swollen =
                stage > swollen && leadsTo(throats[i], pore, place) ? stage : swollen;
        }
        return std::min(body_[pore], swollen);
    }

public:
    voxelStages(
        const voxelNumbering& pores, const watershed& regions,
        const fillingEvents& events, const int inlet, const poreNetwork::end sink)
        : pores_(pores),
          regions_(regions),
          network_(regions.network),
          events_(events),
          inlet_(inlet),
          sink_(sink),
          entry_(network_, &wallCosines::touched, pores.slab().dimension()),
          body_(events.stageOf.begin(), events.stageOf.begin() + network_.nPores)
    {
        for (int pore = 0; pore < network_.nPores; ++pore)
        {
            const crossSection& section = network_[pore].section;
            swelling_.push_back(
                entry_.shape(pore) * section.cornerShare(section.cosines.touched));
            for (const int throat : network_.throatsOf[pore])
            {
                const int stage = events.stageOf[throat];

                // Oil that only bulges into a pore goes with the first of its throats.
                // In 2-D it would block the pore, so water may force it back sooner.
                if (events.stageOf[pore] == 0 && stage > 0
                    && (section.cosines.touched >= 0 || !pores.slab().isFlat()))
                {
                    body_[pore] =
                        body_[pore] == 0 ? stage : std::min(body_[pore], stage);
                }
            }
        }
    }

    //- A voxel's stage, given the stage of the largest sphere that covers it
    int operator()(
        const voxelPlace& place, const voxelAddress at, const int i,
        const fillStage sphere) const
    {
        const imageSlab& s = pores_.slab();
        const int pore = regions_.poreOf[i];
        int latest = inPore(pore, network_.frame.of(s, place), sphere);
        int earliest = events_.never();

        // The voxels on a pore's border are the throat. Water that wets it cuts the oil
        // there, and oil that wets it stays.
        for (int side = 0; side < 6; ++side)
        {
            const int axis = side / 2;
            const bool onEnd = axis == inlet_ / 2
                && s.global(place, axis) == side % 2 * (s.size[axis] - 1);
            const int j = pores_[at + (side % 2 * 2 - 1) * s.stride[axis]];
            if (onEnd ? side == inlet_ : j == 0 || regions_.poreOf[j] == pore)
            {
                continue;
            }
            const int throat =
                network_.throatBetween(pore, onEnd ? int(sink_) : regions_.poreOf[j]);
            const int stage = events_.stageOf[throat];
            const bool waterWet = network_[throat].section.cosines.touched > 0;
            earliest = waterWet ? std::min(earliest, stage) : earliest;
            latest = waterWet ? latest : std::max(latest, stage);
        }
        return std::min(earliest, latest);
    }
};

//- Replace the stage of each voxel's covering sphere by its stage, counted backwards
//  from the end of the flood
twoScaleVectorised void findStages(
    const voxelNumbering& pores, const voxelStages& stageOf, const int never,
    const voxelMask& oil, fillStage* stage)
{
    pores.forEach(
        [&](const voxelPlace& place, const voxelAddress at, const int i)
        {
            stage[i] = oil[at] ? fillStage(never - stageOf(place, at, i, stage[i]))
                               : neverFilled;
        });
}

//- Without films, a voxel must wait until the water from the inlet has reached it.
//  Until then a pocket of water passes the pressure on, as oil would, so a drop behind
//  it is not trapped.
void waitForWater(
    const imageSpace& space, const int inlet, const int never, fillStage* stage)
{
    largeArray<fillStage> forwards(space.size());
    for (int i = 0; i < space.size(); ++i)
    {
        forwards[i] = fillStage(std::max(never - int(stage[i]), 0));
    }
    const largeArray<arrival> reached(
        space.spread(forwards.data(), space.onSide(inlet), inlet / 2));
    for (int i = 0; i < space.size(); ++i)
    {
        stage[i] = fillStage(std::max(never - int(stageOfArrival(reached[i])), 0));
    }
}

} // namespace

std::unique_ptr<imbibitionOrder> imbibeByNetwork(
    const imageSpace& space, const inscribedSpheres& spheres, const watershed& regions,
    const int inlet, const bool backwards, const voxelMask& oil, const double curvature,
    const bool fed, const poreSet* sources)
{
    const voxelNumbering& pores = space.numbering();
    const fillingEvents events(
        regions.network, backwards ? poreNetwork::outlet : poreNetwork::inlet,
        regions.network.centresIn(oil), curvature, fed);
    std::vector<double> curvatures(1, curvature);
    curvatures.insert(
        curvatures.end(), events.curvatures.rbegin(), events.curvatures.rend());

    largeArray<fillStage> stage(coverBySpheres(
        pores, spheres.stage, spheres.squaredRadius, 1, fed ? inlet / 2 : -1));
    findStages(
        pores,
        voxelStages(
            pores, regions, events, inlet,
            backwards ? poreNetwork::inlet : poreNetwork::outlet),
        events.never(), oil, stage.data());
    if (fed && pores.slab().isFlat())
    {
        waitForWater(space, inlet, events.never(), stage.data());
    }
    return std::unique_ptr<imbibitionOrder>(new imbibitionOrder(
        space, oil, stage.data(), std::move(curvatures), inlet ^ 1, !fed, sources));
}

} // namespace twoScale
} // namespace Foam
