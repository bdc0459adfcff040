// SPDX-License-Identifier: GPL-3.0-or-later

// The placements in which a non-wetting fluid enters the widest pores first.

#include "diffuseProfile.H"
#include "fluidPlacement.H"
#include "fluids.H"
#include "imageDistribution.H"
#include "input.H"
#include "meshVoxels.H"
#include "morphology.H"
#include "parallel.H"

#include "addToRunTimeSelectionTable.H"

namespace Foam
{
namespace twoScale
{

namespace
{

/*
The non-wetting fluid fills the largest spheres that fit in the mesh, wherever they lie.

    opening { wetting fluid1; }

If the smallest filled sphere has the radius r [m], the capillary pressure [Pa] has the
size 2 sigma/r, or sigma/r in 2-D.
*/
class openingPlacement : public fluidPlacement
{
    autoPtr<invasion> invasion_;

protected:
    scalar curvature_ = 0;

    //- With an inlet, only the spheres that can travel from it are filled.
    shapes fillSpheres(const dictionary& dict, bool hasInlet, scalar saturation);

public:
    TypeNameNoDebug("opening");
    using fluidPlacement::fluidPlacement;

    bool invades() const override { return true; }
    scalar entryCurvature() const override { return curvature_; }

    shapes place(const dictionary& dict, scalar, scalar& saturation) override
    {
        return fillSpheres(
            readBlock(dict, typeName, "wetting fluid1;"), false, saturation);
    }
};
defineTypeName(openingPlacement);
addToRunTimeSelectionTable(fluidPlacement, openingPlacement, cell);

shapes openingPlacement::fillSpheres(
    const dictionary& dict, const bool hasInlet, const scalar saturation)
{
    checkKeywords(
        dict, hasInlet ? wordList({"wetting", "inlet"}) : wordList({word("wetting")}));
    const bool firstWets =
        readChoice(dict, "wetting", {"fluid1", "fluid2"}) == "fluid1";
    if (!invasion_)
    {
        const wordList sides({"xMin", "xMax", "yMin", "yMax", "zMin", "zMax"});
        invasion_.reset(new invasion(
            cell_, hasInlet ? sides.find(readChoice(dict, "inlet", sides)) : -1));
    }

    scalar radius = 0;
    const List<bool> filled(
        invasion_->filled(firstWets ? 1 - saturation : saturation, radius));
    const scalar sign = firstWets ? 1 : -1;
    curvature_ = radius > 0 ? sign * scalar(cell_.axes().size() - 1) / radius : 0;
    if (hasInlet && saturation > 0 && saturation < 1 && !onAnyRank(filled.found(true)))
    {
        refuse(dict, "inlet", "is a side that no pore reaches. Choose another.");
    }
    shapes region;
    region.distance = -sign * signedDistance(cell_.graph(), filled);
    return region;
}

/*
Drainage from one side, and perhaps a flood after it: see displacementSettings.H.

    drainage { inlet xMin; wetting fluid1; }

A displacementModel places the fluids. A permeable case that gives no more than a side
and the wetting fluid uses spheres on the mesh itself, so that its stored sweeps resume.
*/
class drainagePlacement : public openingPlacement
{
    std::unique_ptr<meshVoxels> voxels_;
    std::unique_ptr<imageDistribution> displacement_;
    bool begun_ = false;

    bool needsVoxels(const dictionary& dict) const
    {
        return dict.found("flood")
            || readBlock(dict, typeName, "inlet none;").size() > 2
            || dict.subDict(typeName).getOrDefault<word>("inlet", "") == "none"
            || readInterfaceModel(readTransportProperties(cell_.mesh().time()))
            != interfaceModel::permeable;
    }

public:
    TypeNameNoDebug("drainage");
    using openingPlacement::openingPlacement;

    const imageDistribution* displacement() const override
    {
        return displacement_.get();
    }

    shapes place(const dictionary& dict, scalar thickness, scalar& saturation) override;
};
defineTypeName(drainagePlacement);
addToRunTimeSelectionTable(fluidPlacement, drainagePlacement, cell);

shapes drainagePlacement::place(
    const dictionary& dict, const scalar thickness, scalar& saturation)
{
    if (!begun_ && needsVoxels(dict))
    {
        voxels_.reset(new meshVoxels(cell_));
        displacement_.reset(new imageDistribution(
            *voxels_,
            readInterfaceWidth(readTransportProperties(cell_.mesh().time()))));
    }
    begun_ = true;
    if (!displacement_)
    {
        return fillSpheres(
            readBlock(dict, typeName, "wetting fluid1;"), true, saturation);
    }

    const List<bool> inFluid1(displacement_->placeOnMesh(dict));
    const displacementResult result(displacement_->result());
    curvature_ = result.curvature;
    const bool pure =
        !onAnyRank(inFluid1.found(true)) || !onAnyRank(inFluid1.found(false));
    saturation = pure    ? std::round(result.saturation)
        : saturation < 0 ? result.saturation
                         : saturation;
    shapes region;
    region.distance = steepenedFor(
        saturation, signedDistance(cell_.graph(), inFluid1), thickness, cell_.mesh());
    return region;
}

} // namespace

} // namespace twoScale
} // namespace Foam
