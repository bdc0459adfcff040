// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageDistribution.H"
#include "input.H"
#include "parallel.H"
#include "voxelDrainage.H"
#include "unitConversion.H"

namespace Foam
{
namespace twoScale
{

namespace
{

int readInlet(const dictionary& dict, const imageSlab& slab)
{
    const wordList sides({"xMin", "xMax", "yMin", "yMax", "zMin", "zMax"});
    const label side = sides.find(readChoice(dict, "inlet", sides));
    if (slab.dims[side / 2] == 1)
    {
        refuse(
            dict, "inlet", "is a flat side of a 2-D image. Choose one of its edges.");
    }
    return 2 * slab.storageAxis(direction(side / 2)) + int(side % 2);
}

scalar readAngle(const dictionary& dict)
{
    const scalar angle =
        dict.found("contactAngle") ? readNumber(dict, "contactAngle", dimless) : 0;
    if (angle < 0 || angle >= 90)
    {
        refuse(
            dict, "contactAngle",
            "is " + shown(angle)
                + ". Give degrees through the wetting fluid, from 0 to less than 90.");
    }
    return degToRad(angle);
}

} // namespace

imageDistribution::imageDistribution(const imageCase& image) : image_(image) {}

imageDistribution::~imageDistribution() = default;

double imageDistribution::bytesPerVoxel()
{
    return voxelDrainage::bytesPerVoxel();
}

imageDistribution::state imageDistribution::place(const dictionary& dict)
{
    for (const char* keyword : {"shapes", "image"})
    {
        if (dict.found(keyword))
        {
            refuse(
                dict, keyword,
                "needs a mesh. An image case takes 'drainage' or 'opening', or the "
                "fluids "
                "that voxelToFoam -fluid1Value has given it.");
        }
    }
    const bool drainage = dict.found("drainage");
    if (drainage == dict.found("opening"))
    {
        refuse(dict.name(), "must give exactly one of 'drainage' and 'opening'.");
    }
    const dictionary& how =
        readBlock(dict, drainage ? "drainage" : "opening", "wetting fluid1;");
    checkKeywords(
        how,
        drainage ? wordList({"wetting", "inlet", "contactAngle"})
                 : wordList({word("wetting")}));
    const bool firstWets = readChoice(how, "wetting", {"fluid1", "fluid2"}) == "fluid1";
    const scalar saturation = readFraction(dict, "saturation");
    if (!order_)
    {
        for (const char* keyword : {"invert", "steepness"})
        {
            if (dict.found(keyword))
            {
                warn(
                    dict.name() + ": '" + keyword
                    + "' has no effect on an image case.");
            }
        }
        inlet_ = drainage ? readInlet(how, image_.slab()) : -1;
        order_.reset(new voxelDrainage(image_.pores, inlet_, readAngle(how)));
    }

    const scalar share = firstWets ? 1 - saturation : saturation;
    if (order_->reach() == 0)
    {
        refuse(how, "inlet", "is a side that no pore reaches. Choose another.");
    }
    if (share > order_->reach() && share < 1)
    {
        refuse(
            dict, "saturation",
            "is " + shown(saturation) + ", but drainage from this inlet reaches only "
                + shown(firstWets ? 1 - order_->reach() : order_->reach(), 4)
                + ", as the other pores have no path to it. Stop there, or choose "
                  "another "
                  "inlet.");
    }
    voxelDrainage::state found = order_->at(share);
    const voxelMask& invaded = share < 1 ? found.invaded : image_.pores;
    return {
        firstWets ? image_.pores.without(invaded) : invaded,
        (firstWets ? 1 : -1) * found.curvature / image_.voxelSize};
}

imageResolution imageDistribution::resolution(const direction axis) const
{
    const imageSlab& slab = image_.slab();
    imageResolution result;
    result.axis = drains() ? slab.caseAxis(inlet_ / 2) : axis;
    result.voxelSize = image_.voxelSize;
    result.throatWidth = 2
        * (drains() ? order_->criticalRadius()
                    : criticalRadius(image_.pores, 2 * slab.storageAxis(axis)));

    // Each straight passage through a pore begins at a voxel with solid before it.
    voxelMask withGhosts(image_.pores);
    withGhosts.fillGhosts();
    double passages = 0;
    int shortest = slab.size[0];
    for (int along = 0; along < 3; ++along)
    {
        if (slab.extendsAlong(along))
        {
            passages += image_.nPores
                - sumOverRanks(image_.pores.above(withGhosts, along).count());
            shortest = std::min(shortest, slab.size[along]);
        }
    }
    result.poreLength = slab.dimension() * image_.nPores / passages;
    result.sizeInPores = shortest / result.poreLength;
    return result;
}

scalar interfaceFromVoxels(const imageCase& image, const voxelMask& fluid1)
{
    const voxelMask fluid2(image.pores.without(fluid1));
    voxelMask first(fluid1), second(fluid2);
    first.fillGhosts();
    second.fillGhosts();
    double faces = 0;
    for (int axis = 0; axis < 3; ++axis)
    {
        faces += fluid1.above(second, axis).count() + fluid2.above(first, axis).count();
    }
    // Faces overstate an interface that favours no direction by 3/2, and in 2-D by
    // 4/pi.
    return sumOverRanks(faces) * (image.slab().isFlat() ? M_PI / 4 : 2.0 / 3)
        / (image.nPores * image.voxelSize);
}

} // namespace twoScale
} // namespace Foam
