// SPDX-License-Identifier: GPL-3.0-or-later

#include "fluidPlacement.H"

#include "diffuseProfile.H"
#include "imagedFluids.H"
#include "input.H"
#include "morphology.H"
#include "addToRunTimeSelectionTable.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(fluidPlacement, 0);
defineRunTimeSelectionTable(fluidPlacement, cell);

wordList fluidPlacement::names()
{
    wordList all(cellConstructorTablePtr_->toc());
    all.append("drainage");
    sort(all);
    return all;
}

word fluidPlacement::nameIn(const dictionary& dict)
{
    DynamicList<word> given;
    for (const word& name : names())
    {
        if (dict.found(name))
        {
            given.append(name);
        }
    }
    if (given.size() != 1)
    {
        refuse(dict.name(), "must give exactly one of: " + listed(names()) + ".");
    }
    return given[0];
}

autoPtr<fluidPlacement> fluidPlacement::New(const word& name, const periodicCell& cell)
{
    return (*cellConstructorTablePtr_->cfind(name))(cell);
}

namespace
{

//- Fluid 1 fills the shapes of shapes.H, with lengths in metres:
//      shapes { drop { type sphere; centre (0 0 0); radius 0.3; } }
struct shapesPlacement : fluidPlacement
{
    TypeNameNoDebug("shapes");
    using fluidPlacement::fluidPlacement;

    shapes place(const dictionary& dict, scalar, scalar& saturation) override
    {
        return {dict, cell_, saturation >= 0};
    }
};
defineTypeName(shapesPlacement);
addToRunTimeSelectionTable(fluidPlacement, shapesPlacement, cell);

//- Fluid 1 lies where a scan shows it, as imagedFluids.H describes:
//      image { file "scan.tif"; fluid1Value 2; }
struct imagePlacement : fluidPlacement
{
    TypeNameNoDebug("image");
    using fluidPlacement::fluidPlacement;

    shapes
    place(const dictionary& dict, const scalar thickness, scalar& saturation) override
    {
        List<bool> inside(cellsOfFluid1(
            cell_, readBlock(dict, typeName, "file \"scan.tif\"; fluid1Value 2;")));
        const bool invert = dict.getOrDefault("invert", false);
        for (bool& one : inside)
        {
            one = one != invert;
        }
        shapes region;
        region.distance = signedDistance(cell_.graph(), inside);
        if (saturation < 0)
        {
            region.distance = keepingVolume(region.distance, thickness, cell_.mesh());
        }
        return region;
    }
};
defineTypeName(imagePlacement);
addToRunTimeSelectionTable(fluidPlacement, imagePlacement, cell);

/*
The non-wetting fluid fills the largest spheres that fit in the mesh, wherever they lie.

    opening { wetting fluid1; }

If the smallest filled sphere has the radius r [m], the capillary pressure [Pa] has the
size 2 sigma/r, or sigma/r in 2-D.
*/
class openingPlacement : public fluidPlacement
{
    autoPtr<opening> spheres_;
    scalar curvature_ = 0;

public:
    TypeNameNoDebug("opening");
    using fluidPlacement::fluidPlacement;

    bool invades() const override { return true; }
    scalar entryCurvature() const override { return curvature_; }

    shapes place(const dictionary& dict, scalar, scalar& saturation) override;
};
defineTypeName(openingPlacement);
addToRunTimeSelectionTable(fluidPlacement, openingPlacement, cell);

shapes
openingPlacement::place(const dictionary& distribution, scalar, scalar& saturation)
{
    const dictionary& dict = readBlock(distribution, typeName, "wetting fluid1;");
    checkKeywords(dict, {word("wetting")});
    const bool firstWets =
        readChoice(dict, "wetting", {"fluid1", "fluid2"}) == "fluid1";
    if (!spheres_)
    {
        spheres_.reset(new opening(cell_));
    }

    scalar radius = 0;
    const List<bool> filled(
        spheres_->filled(firstWets ? 1 - saturation : saturation, radius));
    const scalar sign = firstWets ? 1 : -1;
    curvature_ = radius > 0 ? sign * scalar(cell_.axes().size() - 1) / radius : 0;

    shapes region;
    region.distance = -sign * signedDistance(cell_.graph(), filled);
    return region;
}

} // namespace

} // namespace twoScale
} // namespace Foam
