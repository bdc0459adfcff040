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

/*
Drainage, and perhaps a flood after it, by a displacementModel: see
displacementSettings.H.

    drainage { inlet none; wetting fluid1; }
*/
class drainagePlacement : public fluidPlacement
{
    std::unique_ptr<meshVoxels> voxels_;
    std::unique_ptr<imageDistribution> displacement_;

public:
    TypeNameNoDebug("drainage");
    using fluidPlacement::fluidPlacement;

    bool invades() const override { return true; }
    scalar entryCurvature() const override { return displacement_->result().curvature; }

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
    if (!displacement_)
    {
        voxels_.reset(new meshVoxels(cell_));
        displacement_.reset(new imageDistribution(
            *voxels_,
            readInterfaceWidth(readTransportProperties(cell_.mesh().time()))));
        displacement_->countsCorners = countsCorners;
    }

    const List<bool> inFluid1(displacement_->placeOnMesh(dict));
    const displacementResult result(displacement_->result());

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
