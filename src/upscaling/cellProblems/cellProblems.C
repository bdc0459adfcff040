// SPDX-License-Identifier: GPL-3.0-or-later

#include "cellProblems.H"
#include "atomicFile.H"
#include "diffuseInterface.H"
#include "directions.H"
#include "faceGraph.H"
#include "storedSolutions.H"
#include "fields.H"
#include "navierSlip.H"
#include "sharpInterface.H"
#include "throughFlow.H"

namespace Foam
{
namespace twoScale
{

namespace
{

const periodicCell& checked(const periodicCell& cell)
{
    cell.checkRepeats();
    return cell;
}

} // namespace

cellProblems::cellProblems(const periodicCell& cell)
    : cell_(checked(cell)),
      pores_(cell),
      slip_(cell.graph()),
      controls_(cell.mesh().solutionDict()),
      directions_(readDirections(
          cell.mesh().solutionDict().subOrEmptyDict("cellStokes"), cell.axes())),
      solvedFor_(describeSolvedState(cell, nullptr, nullptr))
{
}

List<stokesProblem> cellProblems::unitForces() const
{
    List<stokesProblem> problems(directions_.size());
    forAll(problems, j)
    {
        problems[j].force[directions_[j]] = 1;
    }
    return problems;
}

stokesMedium
cellProblems::mediumOf(const volScalarField& alpha, const fluids& pair) const
{
    return {
        scalarField(pair.viscosity(alpha)),
        scalarField(pair.density(alpha)),
        slip_.lengths(alpha),
        nullptr,
        nullptr,
        slip_.lidDrag};
}

scalarField cellProblems::capillaryWork(
    const volScalarField& alpha, const capillaryForce& force) const
{
    const cellGraph& graph = cell_.graph();
    const scalarField a(graph.extended(alpha.primitiveField()));
    const scalarField excess(graph.extended(force.excess));
    scalarField work(graph.nLinks());
    forAll(work, i)
    {
        const cellGraph::link f = graph[i];
        work[i] = capillaryForce::work(
            excess[f.owner], excess[f.neighbour], a[f.owner], a[f.neighbour]);
    }
    return work;
}

bool cellProblems::solve(
    const std::string& title, const stokesMedium& medium,
    const UList<scalarField>& weights, const bool worksAlone,
    UList<stokesProblem>& problems)
{
    if (controls_.verbose)
    {
        Info << "Solving " << problems.size() << " cell problems for " << title.c_str()
             << endl;
    }
    if (medium.held == nullptr)
    {
        slip_.checkFriction();
    }
    const stokesPerformance performance = solveStokes(
        cell_, medium.held != nullptr ? medium.held->clusters : pores_, medium, weights,
        worksAlone, controls_, problems);
    iterations_ = performance.iterations;
    if (controls_.verbose)
    {
        Info << (performance.converged ? "  converged in " : "  NOT converged after ")
             << iterations_ << " iterations" << nl << endl;
    }
    return performance.converged;
}

void cellProblems::keep(
    const word& name, const scalarField& values, const dimensionSet& units)
{
    if (!scalars_.found(name))
    {
        scalars_.set(name, newField<scalar>(name, cell_.mesh(), units));
    }
    scalars_[name]->primitiveFieldRef() = values;
    scalars_[name]->correctBoundaryConditions();
}

void cellProblems::keep(
    const std::string& suffix, const stokesProblem& problem,
    const dimensionSet& velocityUnits, const dimensionSet& pressureUnits,
    const stokesMedium& medium, const scalar factor)
{
    keep("q" + suffix, problem.pressure, pressureUnits);
    keep(
        word("w" + suffix), vectorField(factor * problem.velocity), velocityUnits,
        medium);
}

void cellProblems::keep(
    const word& name, const vectorField& values, const dimensionSet& units,
    const stokesMedium& medium)
{
    if (!velocities_.found(name))
    {
        velocities_.set(
            name, newField<vector>(name, cell_.mesh(), units, "calculated"));
    }
    volVectorField& w = *velocities_[name];
    w.primitiveFieldRef() = values;
    w.correctBoundaryConditions();
    for (const label patchi : cell_.graph().wallPatches())
    {
        fvPatchVectorField& wall = w.boundaryFieldRef()[patchi];
        const scalarField& length = medium.slipLength[patchi];
        const vectorField normal(wall.patch().patch().faceNormals());
        const vectorField inside(wall.patchInternalField());
        wall
            == length / (length + wallDistances(wall.patch()))
                * (inside - normal * (normal & inside));
    }
}

effectiveTensors cellProblems::solveOneFluid()
{
    const scalarField one(cell_.mesh().nCells(), 1);
    for (label fluid = 1; !aloneSolved_ && fluid <= (slip_.dependsOnFluid() ? 2 : 1);
         ++fluid)
    {
        const stokesMedium medium{one,     one,     slip_.lengths(fluid),
                                  nullptr, nullptr, slip_.lidDrag};
        List<stokesProblem> problems(unitForces());
        aloneConverged_ =
            solve("one fluid alone", medium, List<scalarField>(1, one), true, problems)
            && aloneConverged_;
        forAll(problems, j)
        {
            keep(
                alongAxis(aloneSuffix(fluid), directions_[j]), problems[j], dimArea,
                dimLength, medium);
        }
    }
    aloneSolved_ = true;
    return {cell_, pores_, aloneConverged_};
}

effectiveTensors cellProblems::solveTwoFluids(
    const volScalarField& alpha, const fluids& pair, const volumeCorrection correction,
    const bool findThroughFlow)
{
    model_ = pair.model;
    solvedFor_ = describeSolvedState(cell_, &alpha, &pair);
    if (model_ != interfaceModel::permeable)
    {
        return solveHeld(alpha, pair);
    }

    // If the two fluids are alike, their solution is also the one-fluid solution.
    const bool alike =
        pair.mu1 == pair.mu2 && pair.rho1 == pair.rho2 && !slip_.dependsOnFluid();
    if (!alike)
    {
        solveOneFluid();
    }
    if (twoFluids_.empty())
    {
        twoFluids_ = unitForces();
        twoFluids_.append(stokesProblem());
    }

    // Finding the force caches a faceGraph in the mesh. That is large, so it is deleted
    // again unless something else was using it.
    const bool inUse = cell_.mesh().foundObject<faceGraph>(faceGraph::typeName);
    const capillaryForce force(alpha, pair, correction);
    if (!inUse)
    {
        faceGraph::Delete(cell_.mesh());
    }
    stokesProblem& capillary = twoFluids_.last();
    capillary.work = -capillaryWork(alpha, force);

    const stokesMedium medium(mediumOf(alpha, pair));
    converged_ = solve("two fluids", medium, phaseShares(alpha), false, twoFluids_);

    capillary.pressure -= force.pressure;
    pores_.removeMeans(capillary.pressure, cell_.mesh().cellVolumes());
    keep("_0", capillary, dimVelocity, dimPressure, medium);

    forAll(directions_, j)
    {
        const direction axis = directions_[j];
        keep(alongAxis("", axis), twoFluids_[j], dimMobility(), dimLength, medium);
        if (alike && !aloneSolved_)
        {
            keep(
                alongAxis(aloneSuffix(1), axis), twoFluids_[j], dimArea, dimLength,
                medium, pair.mu1);
            aloneConverged_ = converged_;
        }
        if (findThroughFlow)
        {
            keep(
                alongAxis("throughFlow", axis),
                throughFlow(cell_, twoFluids_[j], medium, controls_.tolerance),
                dimless);
        }
        else
        {
            scalars_.erase(alongAxis("throughFlow", axis));
        }
    }
    aloneSolved_ = true;
    return {cell_, pores_, converged(), alpha, pair};
}

void cellProblems::write(const fileName& folder, const bool alphaConverged) const
{
    unlinkUniform(folder);

    // A run that is killed between two fields must not look converged.
    const auto record = [&](const bool complete)
    {
        writeText(
            folder / "uniform" / "cellProblems",
            foamHeader("dictionary", "cellProblems") + "converged "
                + (complete ? "true" : "false") + ";\n" + "slipPerFluid "
                + (slip_.dependsOnFluid() ? "true" : "false") + ";\ndirections "
                + directionsText(directions_)
                + (slip_.hasFriction() ? "" : ";\nwalls false") + ";\ninterfaceModel "
                + interfaceModelNames()[label(model_)] + ";\n" + solvedFor_);
    };
    record(false);
    for (const word& name : velocities_.sortedToc())
    {
        writeObject(*velocities_[name], folder / name);
    }
    for (const word& name : scalars_.sortedToc())
    {
        writeObject(*scalars_[name], folder / name);
    }
    record(converged() && alphaConverged);
}

} // namespace twoScale
} // namespace Foam
