// SPDX-License-Identifier: GPL-3.0-or-later

#include "outsideOil.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- While oil moves, the sides are looked at whenever it has taken this share of the
//  pores. At rest a fifth of that is enough.
const double lookShare = 0.01;

} // namespace

outsideOil::outsideOil(
    const poreSpace& space, const poreSpace::spheres& spheres, const double cosine)
    : space_(space),
      spheres_(spheres),
      entry_((space.dimension() - 1) * cosine),
      sides_(space.onCutSides()),

      reachable_(space.none()),
      perLook_(sides_.isEmpty() ? GREAT : lookShare * space.volumeOf(space.all())),
      nuclei(space.none()),
      sources(space.none())
{
}

poreSet outsideOil::within(const poreSet& set, const int stage) const
{
    return space_.select(
        set,
        [&](const int i)
        { return std::min(spheres_.cover[i], spheres_.own[i]) <= stage; });
}

poreSet
outsideOil::openings(poreSet dry, const int narrowest, const double mostDry) const
{
    poreSet opened(space_.none());
    while (space_.volumeOf(dry) > mostDry)
    {
        label widest = neverFilled;
        dry.forEachAddress(
            [&](const voxelAddress at)
            { widest = min(widest, label(spheres_.own[space_.numberOf(at)])); });
        widest = -maxOverRanks(-widest);
        if (widest > narrowest)
        {
            break;
        }
        // An opening is all that spheres of its size cover on the side.
        const poreSet next(space_.connectedTo(
            within(dry, int(widest)),
            space_.select(
                dry, [&](const int i) { return spheres_.own[i] <= widest; })));
        opened = opened.with(next);
        dry = dry.without(next);
    }
    return opened;
}

bool outsideOil::feed(invasionSteps& steps, const bool atRest)
{
    if (steps.push() <= 0
        || steps.invadedVolume() < lastLook_ + perLook_ / (atRest ? 5 : 1))
    {
        return false;
    }
    lastLook_ = steps.invadedVolume();

    const int narrowest = stageOfRadius(entry_ / steps.push());
    const poreSet joined(space_.connectedTo(steps.invaded, nuclei)
                             .with(space_.spanning(steps.invaded, -1)));

    const poreSet like(within(reachable_, narrowest)), onSides(like.within(sides_));
    const double dryShare =
        1 - space_.volumeOf(like.within(joined)) / (space_.volumeOf(like) + SMALL);
    const poreSet opened(openings(
        onSides.without(steps.invaded), narrowest,
        dryShare * space_.volumeOf(onSides)));
    if (opened.isEmpty())
    {
        return false;
    }
    steps.fill(opened);
    sources = sources.with(opened);
    return true;
}

} // namespace twoScale
} // namespace Foam
