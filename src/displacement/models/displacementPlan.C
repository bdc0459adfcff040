// SPDX-License-Identifier: GPL-3.0-or-later

#include "displacementModel.H"
#include "fluidNames.H"
#include "input.H"
#include "spelling.H"
#include "text.H"
#include "voxelClusters.H"
#include "unitConversion.H"

#include <map>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A side along the storage axes, or -1 for none
int readInlet(const dictionary& dict, const imageSlab& slab)
{
    const wordList sides({"none", "xMin", "xMax", "yMin", "yMax", "zMin", "zMax"});
    const label side = sides.find(readChoice(dict, "inlet", sides)) - 1;
    if (side < 0)
    {
        return -1;
    }
    if (slab.dims[side / 2] == 1)
    {
        refuse(dict, "inlet", "is a flat side of a 2-D case. Choose one of its edges.");
    }
    return 2 * slab.storageAxis(direction(side / 2)) + int(side % 2);
}

//- The storage axis of bulk states: the one that is named, or the first that percolates
int readAxis(const dictionary& dict, const voxelMask& pores)
{
    const wordList axes({"x", "y", "z"});
    const subspace open(voxelClusters(pores).open());
    const label first = open.reaches(0) ? 0 : open.reaches(1) ? 1 : 2;
    const auto axis = direction(axes.find(readChoice(dict, "axis", axes, axes[first])));
    if (!open.reaches(axis))
    {
        refuse(
            dict, dict.found("axis") ? "axis" : "inlet",
            "asks for bulk states, but no pores span the sample along " + axes[axis]
                + ". Choose another 'axis', or name a side as the 'inlet'.");
    }
    return pores.slab().storageAxis(axis);
}

//- The cosines of the contact angles that two keywords give: one angle for all walls,
//  and a list of angles for single walls
class angleEntry
{
    const dictionary& dict_;
    const bool drainage_, throughOil_;

    scalar cosine(const word& keyword, const scalar given) const
    {
        const scalar angle = throughOil_ ? 180 - given : given;
        if (angle < 0 || (drainage_ ? angle >= 90 : angle > 180))
        {
            refuse(
                dict_, keyword,
                "gives the angle " + asText(given) + ". Give degrees "
                    + (!drainage_ ? "from 0 to 180."
                           : throughOil_
                           ? "through fluid 1, above 90 on every wall, and up to 180."
                           : "through the wetting fluid, from 0 to less than 90. For a "
                             "fluid 1 that does not wet, leave 'wetting' out, and give "
                             "more than 90."));
        }
        return std::cos(degToRad(angle));
    }

    void readList(const word& keyword, const wordList& walls)
    {
        DynamicList<token> items;
        for (const token& item : static_cast<const tokenList&>(dict_.lookup(keyword)))
        {
            if (!item.isPunctuation())
            {
                items.append(item);
            }
        }
        for (label i = 0; i < items.size(); i += 2)
        {
            if (i + 1 == items.size() || !items[i + 1].isNumber())
            {
                refuse(
                    dict_, keyword,
                    "must pair labels or patches with angles, such as ((1 30) (2 "
                    "140)).");
            }
            const std::string name = items[i].isNumber()
                ? asText(items[i].number())
                : std::string(items[i].stringToken());
            const label wall = walls.find(word(name, false));
            if (wall < 0)
            {
                refuse(
                    dict_, keyword,
                    "names " + name
                        + ", which is no label of the solid and no wall patch. "
                        + (walls.empty() ? "Convert a scan with labels, by -poreValue."
                                         : "Choose from " + listed(walls) + '.'));
            }
            cosines[wall] = cosine(keyword, items[i + 1].number());
        }
    }

public:
    //- The cosine for each wall's number, and under -1 that for all other walls
    std::map<label, scalar> cosines;

    angleEntry(
        const dictionary& dict, const bool drainage, const bool throughOil,
        const word& all, const word& list, const wordList& walls)
        : dict_(dict),
          drainage_(drainage),
          throughOil_(throughOil)
    {
        if (dict.found(all))
        {
            cosines[-1] = cosine(all, readNumber(dict, all, dimless));
        }
        if (dict.found(list))
        {
            readList(list, walls);
        }
    }

    scalar of(const label wall, const scalar fallback) const
    {
        return cosines.count(wall) > 0 ? cosines.at(wall)
            : cosines.count(-1) > 0    ? cosines.at(-1)
                                       : fallback;
    }
};

wettability readWalls(
    const dictionary& drainage, const dictionary& flood, const bool throughOil,
    const poreSample& sample)
{
    const angleEntry receding(
        drainage, true, throughOil, "contactAngle", "angles", sample.walls);
    const angleEntry advancing(
        flood, false, throughOil, "contactAngle", "angles", sample.walls);
    const angleEntry aged(
        flood, false, throughOil, "agedAngle", "agedAngles", sample.walls);

    // The default advancing angle [degrees] is that of a moderately water-wet rock.
    const scalar defaultAdvancingAngle = 55.0;
    const auto cosinesOf = [&](const label wall)
    {
        const scalar untouched =
            advancing.of(wall, std::cos(degToRad(defaultAdvancingAngle)));
        return wallCosines{receding.of(wall, 1), aged.of(wall, untouched), untouched};
    };

    wettability walls;
    walls.rest = cosinesOf(-1);
    forAll(sample.walls, wall)
    {
        if (receding.cosines.count(wall) + advancing.cosines.count(wall)
                + aged.cosines.count(wall)
            > 0)
        {
            walls.minerals.push_back(
                {sample.voxelsOfWall(wall), cosinesOf(wall), int(wall)});
        }
    }
    return walls;
}

//- The invading fluid fills every pore that is open to the inlet, which is a layer
//  about one pore deep. In a thin sample that would decide the flow of the other fluid.
int readInletLayer(const dictionary& dict, const poreSample& sample, const int axis)
{
    const imageSlab& slab = sample.pores->slab();
    const int length = slab.size[axis];
    if (dict.found("inletLayer"))
    {
        const scalar depth =
            readNonNegative(dict, "inletLayer", dimLength) / sample.voxelSize;
        if (depth > 0.5 * length)
        {
            refuse(
                dict, "inletLayer",
                "is more than half of the sample. Give it in metres.");
        }
        return int(std::lround(depth));
    }

    // A mat of fibres is a layer too, however it is cut. A line across it meets this
    // many times as many walls as one along it, and a line in a sandstone never does.
    const scalar matRatio = 1.25;
    const vector passages(sample.passages());
    const int first = (axis + 1) % 3, second = (axis + 2) % 3;
    const bool thin = length < std::min(slab.size[first], slab.size[second])
        || passages[axis] > matRatio * max(passages[first], passages[second]);
    return thin && !slab.isFlat() ? std::min(
               int(std::lround(3 * sample.nPores / max(cmptSum(passages), 1.0))),
               length / 4)
                                  : 0;
}

} // namespace

displacementPlan::displacementPlan(
    const dictionary& distribution, const poreSample& sample)
{
    const bool drainage = distribution.found("drainage");
    if (drainage == distribution.found("opening"))
    {
        refuse(
            distribution.name(), "must give exactly one of 'drainage' and 'opening'.");
    }
    const dictionary& how =
        readBlock(distribution, drainage ? "drainage" : "opening", "wetting fluid1;");
    checkKeywords(
        how,
        drainage ? wordList(
            {"wetting", "inlet", "axis", "model", "contactAngle", "angles",
             "cornerFlow", "inletLayer"})
                 : wordList({word("wetting")}));
    const bool throughOil = !how.found("wetting") && how.found("contactAngle")
        && readNumber(how, "contactAngle", dimless) > 90;
    firstWets = !throughOil
        && readChoice(how, "wetting", {"fluid1", "fluid2"}, "fluid1") == "fluid1";
    water = fluidName(firstWets ? 0 : 1);
    oil = fluidName(firstWets ? 1 : 0);
    if (!firstWets && sample.volume > sample.nPores)
    {
        refuse(
            how, throughOil ? "contactAngle" : "wetting",
            "must let fluid 1 wet, as that fills the unresolved pores. Swap the "
            "fluids.");
    }
    inlet = drainage ? readInlet(how, sample.pores->slab()) : -1;
    bulk = bulkImbibition = drainage && inlet < 0;
    if (bulk)
    {
        inlet = 2 * readAxis(how, *sample.pores);
    }
    else if (how.found("axis"))
    {
        warn(how.name() + ": 'axis' has no effect, as 'inlet' names a side.");
    }
    inletLayer = drainage && !bulk ? readInletLayer(how, sample, inlet / 2) : 0;
    model = readChoice(
        how, "model", displacementModel::names(), drainage ? "phaseField" : "network");
    cornerFlow = drainage && how.getOrDefault("cornerFlow", true);

    const bool imbibes = distribution.found("flood");
    const dictionary& flood = imbibes
        ? readBlock(distribution, "flood", "initialSaturation 0.15;")
        : dictionary::null;
    if (imbibes)
    {
        if (!drainage)
        {
            refuse(
                distribution, "flood",
                "needs 'drainage', which places the fluids first.");
        }
        checkKeywords(
            flood,
            {"initialSaturation", "inlet", "contactAngle", "angles", "agedAngle",
             "agedAngles"});
        initialSaturation = readFraction(flood, "initialSaturation");
        initialOil =
            (firstWets ? 1 - initialSaturation : initialSaturation) * sample.volume;
        imbibitionInlet = flood.found("inlet") ? readInlet(flood, sample.pores->slab())
            : bulk                             ? -1
                                               : inlet ^ 1;
        bulkImbibition = imbibitionInlet < 0;
        imbibitionInlet = !bulkImbibition ? imbibitionInlet : bulk ? inlet : inlet ^ 1;
        if (imbibitionInlet / 2 != inlet / 2)
        {
            refuse(
                flood, "inlet",
                bulk ? "must be none, or a side along the drainage's 'axis'."
                     : "must be none, the drainage's own, or the side opposite it.");
        }
    }
    walls = readWalls(how, flood, throughOil, sample);
}

} // namespace twoScale
} // namespace Foam
