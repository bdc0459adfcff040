// SPDX-License-Identifier: GPL-3.0-or-later

#include "cellSolver.H"
#include "input.H"
#include "imageDistribution.H"
#include "fluids.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(cellSolver, 0);
defineRunTimeSelectionTable(cellSolver, dictionary);

void cellOptions::declare()
{
    argList::addOption("directions", "axes", "Solve only along these, such as x or xz");
    argList::addBoolOption(
        "writeFields", "Write the fields too: an image's as .vti files");
}

cellOptions::cellOptions(const argList& args)
    : directions(args.found("directions") ? args["directions"] : ""),
      writeFields(args.found("writeFields"))
{
}

autoPtr<cellSolver> cellSolver::New(openCase& theCase, const cellOptions& options)
{
    const dictionary fvSolution(readDictionary(
        caseFile(theCase.time(), "system/fvSolution"), "the solvers' settings"));
    const word name(readChoice(
        fvSolution.subOrEmptyDict("cellStokes"), "solver",
        dictionaryConstructorTablePtr_->sortedToc(),
        theCase.hasMesh() ? "mesh" : "image"));
    return (*dictionaryConstructorTablePtr_->cfind(name))(theCase, options);
}

stateResult cellSolver::solveState(
    const dictionary& distribution, const fluids& pair, const scalar saturation,
    const vector* gradient, const bool keepsFields)
{
    using part = imageDistribution::part;
    place(distribution);
    std::vector<part> parts(
        displacement() != nullptr ? displacement()->mixture(distribution)
                                  : std::vector<part>());
    if (parts.empty())
    {
        return solve(pair, saturation, gradient);
    }
    const displacementResult whole(displacement()->result());
    std::sort(
        parts.begin(), parts.end(),
        [](const part& a, const part& b) { return a.share < b.share; });

    decltype(parts_) known;
    known.swap(parts_);
    stateResult mean;
    scalar shares = 0;
    for (const part& end : parts)
    {
        const auto own = end.distribution.get<scalar>("saturation");
        const std::array<scalar, 5> key{
            {own, scalar(end.distribution.found("flood")), pair.mu1, pair.mu2,
             pair.rho1 / pair.rho2}};
        if (known.count(key) == 0 || gradient != nullptr
            || (keepsFields && &end == &parts.back()))
        {
            place(end.distribution);
            known[key] = solve(pair, saturation < 0 ? -1 : own, gradient);
        }
        const stateResult& one = parts_[key] = known[key];
        mean = shares == 0 ? one : mean;
        const scalar way = end.share / (shares += end.share);
        const auto move = [&](scalar& value, const scalar target)
        { value += way * (target - value); };
        mean.tensors.blend(one.tensors, way);
        move(mean.tensors.saturation, one.tensors.saturation);
        move(mean.trappedSaturation, one.trappedSaturation);
        move(mean.cornerKr, one.cornerKr);
        mean.middle = one.middle;
        mean.failure = mean.failure.empty() ? one.failure : mean.failure;
        mean.steady = mean.steady && one.steady;
        mean.iterations = max(mean.iterations, one.iterations);
    }
    mean.branch = whole.branch;
    mean.slice = whole.slice;
    mean.inJump = whole.inJump;
    mean.tensors.capillaryPressure = mean.entryPressure = pair.sigma * whole.curvature;
    return mean;
}

void stateResult::describe(const imageDistribution& displacement, const fluids& pair)
{
    const displacementResult state(displacement.result());
    branch = state.branch;
    trappedSaturation = state.trappedSaturation;
    slice = state.slice;
    middle = state.middle;
    tellsJumps = state.tellsJumps;
    inJump = state.inJump;
    cornerKr = displacement.addCornerFlow(tensors, pair);
    tensors.capillaryPressure = pair.sigma * state.curvature;
}

} // namespace twoScale
} // namespace Foam
