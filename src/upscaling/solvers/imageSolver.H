// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageSolver_H
#define twoScale_imageSolver_H

#include "fluidDisplacement.H"
#include "imageCase.H"
#include "innerPart.H"

namespace Foam
{
namespace twoScale
{

class vtiFile;

/*
The cell problems on the voxels of an image case, with a sharp interface that is held in
its place. For a force on fluid l, in each fluid k's own voxels,

    -mu_k laplacian(w_j) + grad(q_j) = e_j if k is l, else 0,    div(w_j) = 0.

In constant/transportProperties:

    fluid1 { mu 1e-3; }             // Pa s
    fluid2 { mu 2e-3; }
    sigma           0.03;           // N/m
    interfaceModel  pinned;         // optional; or noSlip

w is in m^2/(Pa s), and q in m. This solver is the default for an image case; in
system/fvSolution:

    cellStokes { solver image; tolerance 1e-4; krTolerance 0.01; }
*/
class imageSolver : public cellSolver
{
    Time& time_;
    const imageCase image_;
    const dictionary fvSolution_;
    const List<direction> axes_, directions_;
    const bool writeFields_;

    voxelProblems problems_;
    interfaceModel model_ = interfaceModel::pinned;

    //- The last state's fluids, and whether problems_ lacks the solutions for them
    autoPtr<fluids> pair_;
    bool lacksSolutions_ = false;

    //- Whether only the diffusion problem is solved
    bool flowless_ = false;

    //- Null unless a thin sample is fed from one face
    std::unique_ptr<innerPart> inner_;

    //- Null if the case's own fluids are used
    std::unique_ptr<fluidDisplacement> displacement_;
    bool ownFluids_ = false;

    //- The voxels of fluid 1, without the unresolved pores
    voxelMask fluid1_;

    void checkMemory(bool series) const;

    brinkmanZone unresolved() const
    {
        return {
            image_.unresolved, image_.unresolvedPermeability / sqr(image_.voxelSize),
            image_.floorAndLid.drag() * sqr(image_.voxelSize)};
    }

    bool hasWalls() const { return image_.nPores < image_.slab().nVoxels(); }

    //- The factor that turns a sum over voxels, in voxel units, into a pore-space mean
    //  in SI units
    scalar toMean() const { return sqr(image_.voxelSize) / image_.poreVolume; }

    //- A result with the geometry alone, given the directions that the pores span
    effectiveTensors describe(const subspace& open) const;
    scalar saturationOfVoxels() const;

    void addFlowFields(vtiFile& file, bool withAlone);
    void writeFields(const fileName& file, bool withAlone);

    const fluidDisplacement* displacement() const override
    {
        return displacement_.get();
    }

public:
    TypeName("image");

    imageSolver(openCase& theCase, const cellOptions& options);

    effectiveTensors solveCase() override;
    effectiveTensors diffuseCase() override;
    std::string writeCase() override;
    std::string digest() const override;
    autoPtr<sampleResolution> resolution() const override;

    dictionary properties() override;
    void beginStates(
        const dictionary& phaseProblem, const dictionary& distribution,
        bool throughFlow) override;
    void place(const dictionary& distribution, const sweepContext* sweep) override;
    stateResult
    solve(const fluids& pair, scalar saturation, const vector* gradient) override;
    void addDiffusivity(effectiveTensors& result) override;
    effectiveTensors solveOneFluid() override;
    void forget() override
    {
        for (voxelFlow& flow : problems_.flows)
        {
            flow = voxelFlow();
        }
        problems_.keepSolutions(problems_.pinned.keepsSolutions);
    }

    void record(settingsRecord& settings) const override;
    void discardStates() override;
    bool hasKept(label number) const override;
    void keepState(label number, bool converged) override;
    void exportState(const fluids& pair, const fileName& folder, scalar time) override;
};

} // namespace twoScale
} // namespace Foam

#endif
