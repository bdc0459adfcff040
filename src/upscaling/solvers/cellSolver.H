// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_cellSolver_H
#define twoScale_cellSolver_H

#include "openCase.H"
#include "effectiveTensors.H"
#include "sampleResolution.H"
#include "argList.H"
#include "runTimeSelectionTables.H"

namespace Foam
{
namespace twoScale
{

class settingsRecord;
struct sweepContext;

//- What a command line asks of a cellSolver
struct cellOptions
{
    //- The axes to solve along, such as "xz"; if empty, those of fvSolution, or all
    std::string directions;

    //- Whether to write the fields that are not written anyway
    bool writeFields = false;

    cellOptions() = default;
    explicit cellOptions(const argList& args);

    //- Offer -directions and -writeFields
    static void declare();
};

//- The results of one fluid state
struct stateResult
{
    effectiveTensors tensors;

    //- What went wrong; empty if nothing did
    std::string failure;

    label iterations = 0;

    //- What a displacement's unresolved corners have added to the wetting fluid's kr
    scalar cornerKr = 0;

    //- The displacement's p2 - p1 [Pa]. It has a column of its own on a mesh, if
    //  nothing has moved the fluids since they were placed.
    bool hasEntryPressure = false;
    scalar entryPressure = 0;

    //- The saturation beyond the layer at a thin sample's inlet; negative without one
    scalar innerSaturation = -1;

    //- Add the flow in the corners of a displacement's last state, if they count
    void addCornerFlow(const fluidDisplacement& displacement, const fluids& pair);
};

/*
Gives the effective tensors of a cell's fluid states. Sweeps, reports and the Darcy
scale know a cell by this alone, whether a mesh or an image stands behind it.

A case gets the solver 'mesh' or 'image', by what it holds. One from a library of
your own is chosen in system/fvSolution:

    cellStokes { solver mine; }

All calls are collective.
*/
class cellSolver
{
public:
    TypeName("cellSolver");

    declareRunTimeSelectionTable(
        autoPtr, cellSolver, dictionary,
        (openCase & theCase, const cellOptions& options), (theCase, options));

    static autoPtr<cellSolver> New(openCase& theCase, const cellOptions& options);

    virtual ~cellSolver() = default;

    // The case as it stands

    //- Solve the case with its fluids if it holds any, and otherwise for one fluid
    //  alone
    virtual effectiveTensors solveCase() = 0;

    //- The same for the diffusion problem
    virtual effectiveTensors diffuseCase();

    //- Move the clock to the time of the results, and write the fields. Returns
    //  where they are.
    virtual std::string writeCase() = 0;

    //- Text that changes with the pores and the places of the fluids, and the members
    //  of the result that writeCase() has replaced
    virtual std::string digest() const { return ""; }
    std::vector<std::pair<std::string, std::string>> replaced;

    //- How well an image or a drained mesh is resolved; null for any other cell
    virtual autoPtr<sampleResolution> resolution() const { return nullptr; }

    // A series of states

    //- constant/transportProperties, with all that the class fluids needs
    virtual dictionary properties() = 0;

    //- Call this before the others below, with the dictionary of a phaseProblem
    //  and the distribution. If that is empty, the case must hold fluids.
    virtual void beginStates(
        const dictionary& phaseProblem, const dictionary& distribution,
        bool throughFlow) = 0;

    //- Whether a state grows out of the last, and whether it depends on the
    //  pressure gradient
    virtual bool hasHistory() const { return false; }
    virtual bool feelsGradient() const { return false; }

    //- Place the fluids as a distribution says, or, if that is empty, as the case
    //  holds them. A sweep also gives its context.
    virtual void
    place(const dictionary& distribution, const sweepContext* sweep = nullptr) = 0;

    //- Warn if the fluids, as placed, are not resolved
    virtual void checkPlaced() const {}

    //- Let the placed fluids evolve, and solve. A negative saturation and a null
    //  gradient stand for those of the phaseProblem.
    virtual stateResult
    solve(const fluids& pair, scalar saturation, const vector* gradient) = 0;

    //- The share of a gradient at which a placed fluid, 0 or 1, begins to flow. It is
    //  held at the given share of it, and flows at the whole.
    virtual scalar mobilisingShare(const fluids&, label, const vector&, scalar)
    {
        return 1;
    }

    //- Solve the diffusion problems of the last state
    virtual void addDiffusivity(effectiveTensors& result);

    //- The displacement that has placed the fluids, if one has
    virtual const fluidDisplacement* displacement() const { return nullptr; }

    //- The permeability and the porosity
    virtual effectiveTensors solveOneFluid() = 0;

    //- Make the next solve independent of the last
    virtual void forget() = 0;

    //- All that a later state needs of this one. It is empty without a history.
    virtual scalarField history() const { return {}; }
    virtual void restore(const scalarField&) {}

    //- Save that history to a file of the case, given its folder and name, or load it
    virtual void saveHistory(const word&, const word&) const {}
    virtual void loadHistory(const word&, const word&) {}

    //- Add what the results depend on, besides the dictionaries of a sweep
    virtual void record(settingsRecord& settings) const = 0;

    //- Remove the kept states of an earlier series, if they could pass for this one's
    virtual void discardStates() {}

    //- Stop if keeping a state would overwrite another run's results
    virtual void claimState(label) {}

    //- Whether keepState has left the fields of this state
    virtual bool hasKept(label) const { return true; }

    //- Write the fields of the last state, under a number from 1
    virtual void keepState(label number, bool converged) = 0;

    //- Write them as one time of a case in another folder
    virtual void
    exportState(const fluids& pair, const fileName& folder, scalar time) = 0;

protected:
    //- Add what diffuses in the corners of a displacement's last state, if they count
    void addCornerDiffusion(effectiveTensors& result) const;
};

//- The main function of cellStokesFoam and cellDiffusionFoam, which differ in the solve
int runCellSolver(int argc, char* argv[], effectiveTensors (cellSolver::*solve)());

} // namespace twoScale
} // namespace Foam

#endif
