// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fluidDisplacement_H
#define twoScale_fluidDisplacement_H

#include "cornerFlow.H"
#include "orderFile.H"
#include "stateView.H"

namespace Foam
{
namespace twoScale
{

//- What a sweep knows of a state, beyond the dictionary of its distribution
struct sweepContext
{
    //- If the sweep ends with a flood of nSteps states: the state's number among them,
    //  from 1. It is 0 for a state of drainage.
    label step, nSteps;

    //- Where the sweep keeps its displacement, with its settings as the key
    orderFile orders;

    //- Whether a flood may go beyond its residual oil, whose drops then shrink
    bool passesResidual;
};

//- The state of a displacement that is asked for
struct stateRequest
{
    //- The distribution, which messages name
    const dictionary& source;

    //- As in sweepContext; both are 0 outside a sweep's own flood
    const label step, nSteps;

    const bool imbibition;

    //- The saturation of fluid 1; negative if the step gives the state
    const scalar saturation;

    //- As in sweepContext
    const bool passesResidual;

    //- With a 'flood' entry the saturation lies on the imbibition branch.
    explicit stateRequest(
        const dictionary& distribution, const sweepContext* sweep = nullptr);
};

//- A point of the capillary pressure's curve
struct curvePoint
{
    //- 1 for drainage, 2 for imbibition, and 0 for an opening
    label branch;

    //- The saturation of fluid 1, and p2 - p1 over sigma [1/m]
    scalar saturation, curvature;
};

//- One state of a displacement
struct displacedState : curvePoint
{
    //- The saturations of the non-wetting fluid that has no path to the outlet, and of
    //  the wetting fluid in corners that are not resolved
    scalar trappedSaturation, cornerSaturation;

    //- Whether the state lies within a wide jump, and so has no equilibrium. Only the
    //  phase field and bulk states tell.
    bool tellsJumps, inJump;

    //- Fluid 1's open pores and the trapped oil, as voxels and as a mesh's cells
    voxelMask fluid1, trapped;
    List<bool> fluid1Cells, trappedCells;

    //- A plane along the displacement, as a PGM picture, and an image case's middle
    std::string slice;
    stateView middle;
};

/*
The drainage and imbibition of an image or a mesh, as displacementPlan.H describes them.
Construction runs the displacementModel, and any state is then read off its orders.
"Oil" is the fluid that does not wet in drainage. Construction, moveTo() and store() are
collective.
*/
class fluidDisplacement
{
    const poreSample sample_;
    displacementPlan plan_;
    std::unique_ptr<imageSpace> voxels_;
    autoPtr<displacementModel> model_;

    //- The pores' volume in the model's space, with the unresolved ones
    double volume_;

    //- The file that store() is to write; its path is empty if there is none
    orderFile toStore_;

    //- The voxels' network, if the model or the corners need one
    std::unique_ptr<poreNetwork> network_;

    //- The water in unresolved corners and its flow, if they count
    std::unique_ptr<cornerVolume> corners_;
    std::unique_ptr<cornerFlow> cornerFlow_, cornerDiffusion_;

    //- The last state, its curvature in 1/voxel, and the network's elements with oil
    displacedState state_{};
    double perVoxel_ = 0;
    std::vector<bool> oilInNetwork_;

    void extractNetwork(bool cornersAlone);
    void check(const dictionary& distribution) const;

    //- What the corners add in the last state, relative to the pores' own conductivity.
    //  The rule gives what a section's corners conduct at a curvature: see
    //  cornerFlow::kr.
    scalar cornerGain(
        const cornerFlow& corners, double ofPores, double mostVolume,
        const std::function<double(const crossSection&, double)>& rule) const;

    bool isOnCells() const { return &model_->space != voxels_.get(); }

    //- The volume of oil, in voxels, at a saturation of fluid 1, and the reverse
    double oilAt(const scalar saturation) const
    {
        return (plan_.firstWets ? 1 - saturation : saturation) * volume_;
    }
    scalar saturationAt(const double oil) const
    {
        // A sum of cells' volumes misses an empty pore space by its rounding.
        const scalar saturation = plan_.firstWets ? 1 - oil / volume_ : oil / volume_;
        return saturation < 1e-12 ? 0 : saturation;
    }

    //- The oil in elements of this volume, at a curvature in 1/voxel
    double withoutCorners(const double elements, const double curvature) const
    {
        return elements - (corners_ ? (*corners_)(elements, curvature) : 0);
    }

    //- The point with so much oil, at a curvature in 1/voxel
    curvePoint pointAt(bool imbibition, double oil, double curvature) const;

    //- The oil at the saturation that a keyword gives, if drainage gets so far
    double
    reachedOil(const dictionary& dict, const word& keyword, scalar saturation) const;

    //- The volume of the elements that imbibition has taken in a state
    double recoveryAt(const stateRequest& wanted) const;

    //- Set the state's figures, and return its oil and trapped oil in the model's space
    std::pair<poreSet, poreSet> readOff(const stateRequest& wanted);

public:
    //- The water in unresolved corners should count in the saturation where it also
    //  flows. In a sweep the orders are read from its file, if they are there.
    fluidDisplacement(
        poreSample sample, const dictionary& distribution, bool countsCorners,
        const sweepContext* sweep);

    //- Write the orders to the sweep's file, unless they have come from it
    void store() const;

    const poreSample& sample() const { return sample_; }
    const displacementPlan& plan() const { return plan_; }
    const poreNetwork* network() const { return network_.get(); }
    const std::string& doubt() const { return model_->doubt; }

    //- How far the sample's size leaves a bulk flood's residual oil in doubt, each way
    scalar residualRange() const
    {
        return model_->imbibition ? model_->imbibition->uncertainty() / volume_ : 0;
    }

    const displacedState& moveTo(const stateRequest& wanted);
    const displacedState& state() const { return state_; }

    //- The whole curve of the capillary pressure, at each step of the pressure and at
    //  both ends of a wide jump
    std::vector<curvePoint> pressureCurve() const;

    //- The point where the oil first gets across. Its branch is 0 if it never does.
    curvePoint breakthrough() const;

    //- Whether corners count, and there is any water at this saturation of fluid 1
    bool hasCornerFlow(const scalar saturation) const
    {
        return corners_ && mag(oilAt(saturation) - volume_) >= 0.5;
    }

    //- What they add to the water's kr in the last state. The stiffness is as in
    //  crossSection.H, and the permeability is in m^2.
    scalar cornerKr(scalar stiffness, scalar permeability) const;

    //- What they add to its relative diffusivity, given the diffusivity of the pores
    scalar cornerDiffusivity(scalar ofPores) const;
};

} // namespace twoScale
} // namespace Foam

#endif
