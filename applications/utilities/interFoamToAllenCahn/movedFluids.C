// SPDX-License-Identifier: GPL-3.0-or-later

// The part of movedCase.H that writes alpha and transportProperties

#include "movedCase.H"
#include "atomicFile.H"
#include "diffuseProfile.H"
#include "fields.H"
#include "fluids.H"
#include "meshRefiner.H"
#include "morphology.H"
#include "surfaceFields.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The share of each cell's size that is left once it is refined at the interface
scalarField refinedShares(const fvMesh& mesh, const word& alphaName)
{
    scalarField shares(mesh.nCells(), 1);
    const refinementSettings refinement(mesh.time());
    if (!refinement.wanted || refinement.field != alphaName || refinement.interval == 0)
    {
        return shares;
    }
    const labelList levels(levelsOf(mesh, "cellLevel"));
    forAll(shares, i)
    {
        shares[i] = std::exp2(min(levels[i] - refinement.maxRefinement, label(0)));
    }
    return shares;
}

//- The mean distance between two cells; in the interface, if it is larger there
scalar spacingOf(const volScalarField& alpha, const scalarField& shares)
{
    const fvMesh& mesh = alpha.mesh();
    const scalarField distance(
        mag(vectorField(mesh.cellCentres(), mesh.neighbour())
            - vectorField(mesh.cellCentres(), mesh.owner()))
        * min(
            scalarField(shares, mesh.neighbour()), scalarField(shares, mesh.owner())));
    const auto mean = [&](const scalarField& weight)
    { return sum(weight * distance) / (sum(weight) + VSMALL); };
    return max(
        mean(distance * mesh.magSf().primitiveField()),
        mean(mag(
            scalarField(alpha, mesh.neighbour()) - scalarField(alpha, mesh.owner()))));
}

//- A diffuse profile round the same fluid, with the same volume
scalarField widened(const volScalarField& alpha, const scalar width)
{
    List<bool> inside(alpha.size());
    forAll(inside, i)
    {
        inside[i] = alpha[i] > 0.5;
    }
    if (!inside.found(true) || !inside.found(false))
    {
        return alpha.primitiveField();
    }
    const scalarField distance(signedDistance(cellGraph(alpha.mesh()), inside));
    const scalar saturation = poreMean(alpha.mesh(), alpha);
    scalar low = -2 * width, high = 2 * width;
    while (high - low > 1e-12 * width)
    {
        const scalar growth = (low + high) / 2;
        (poreMean(alpha.mesh(), diffuse(distance, growth, width / 4)) < saturation
             ? low
             : high) = growth;
    }
    return diffuse(distance, low, width / 4);
}

} // namespace

void movedCase::convertWall(dictionary& condition, const word& patch)
{
    const word type = condition.get<word>("type");
    if (type.find("AlphaContactAngle") == std::string::npos)
    {
        return;
    }
    const scalar given = readNumber(
        condition, condition.found("thetaT0") ? "thetaT0" : "theta0", dimless);
    const scalar angle = min(max(given, scalar(1)), scalar(179));
    chosen.push_back(
        "phaseFieldContactAngle of " + shown(angle) + " degrees on " + patch);
    if (type != "constantAlphaContactAngle")
    {
        left.push_back(type + " on " + patch + ": the angle is constant now.");
    }
    condition.clear();
    condition.set("type", word("phaseFieldContactAngle"));
    setExactly(condition, "theta0", angle);
}

scalar movedCase::writeAlpha()
{
    dictionary entries(fieldEntries(alphaName_));
    for (entry& condition : entries.subDict("boundaryField"))
    {
        if (condition.isDict())
        {
            convertWall(condition.dict(), condition.keyword());
        }
    }
    volScalarField alpha(fieldObject("alpha", mesh_), mesh_, entries);

    const scalar cellsPerWidth = 4;
    const scalarField shares(refinedShares(mesh_, alphaName_));
    const scalar width = std::stod(shown(cellsPerWidth * spacingOf(alpha, shares), 3));
    chosen.push_back(
        "interfaceWidth " + shown(width) + " m, which is four cells"
        + (min(shares) < 1 ? " of the finest level. " : ". ") + alphaName_
        + " is now alpha, with a profile of that width and the same volume.");
    alpha.primitiveFieldRef() = widened(alpha, width);
    makeFolder(to_ / mesh_.time().timeName());
    writeObject(alpha, to_ / mesh_.time().timeName() / "alpha");
    return width;
}

//- A guess at the interface's speed, from the given velocities and from gravity
scalar movedCase::speedScale(const scalar densityContrast) const
{
    const dictionary entries(fieldEntries("U"));
    scalar speed = max(mag(vectorField("internalField", entries, mesh_.nCells())));
    for (const fvPatch& patch : mesh_.boundary())
    {
        const dictionary* condition =
            entries.subDict("boundaryField").findDict(patch.name());
        if (condition != nullptr && condition->found("value") && !patch.coupled()
            && patch.size() > 0)
        {
            speed =
                max(speed, max(mag(vectorField("value", *condition, patch.size()))));
        }
    }

    // Friction and the other fluid keep a flow well below the speed of free fall.
    const scalar shareOfFreeFall = 0.1;
    const vector gravity =
        readConstant<vector>("g", dimAcceleration, mesh_.time()).value();
    return max(
        speed,
        shareOfFreeFall
            * sqrt(densityContrast * (cmptMag(gravity) & mesh_.bounds().span())));
}

void movedCase::writeProperties(const scalar width)
{
    dictionary result;
    forAll(phases_, i)
    {
        dictionary fluid(readBlock(
            properties_, phases_[i], "transportModel Newtonian; nu 1e-6; rho 1000;"));
        const scalar rho = readPositive(fluid, "rho", dimDensity);
        if (fluid.getOrDefault<word>("transportModel", "Newtonian") == "Newtonian")
        {
            const scalar nu = readPositive(fluid, "nu", dimViscosity);
            fluid.clear();
            setExactly(fluid, "rho", rho);
            setExactly(fluid, "mu", rho * nu);
        }
        else
        {
            fluid.remove("nu");
        }
        result.set(word("fluid" + Foam::name(i + 1)), fluid);
    }
    chosen.push_back("fluid1 is " + phases_[0] + ", and fluid2 is " + phases_[1]);
    if (properties_.isDict("sigma")
        && properties_.subDict("sigma").get<word>("type") != "constant")
    {
        refuse(
            properties_, "sigma",
            "varies, which allenCahnFoam cannot follow. Give one number.");
    }
    setExactly(
        result, "sigma",
        readNonNegative(
            properties_.isDict("sigma") ? properties_.subDict("sigma") : properties_,
            "sigma", dimForce / dimLength));
    setExactly(result, "interfaceWidth", width);

    // This follows the advice of docs/displacement.md, for a slow flow or for a fast
    // one.
    const fluids pair(result);
    const scalar slow = 0.01 * pair.sigma / (0.5 * (pair.mu1 + pair.mu2));
    const scalar fast =
        0.3 * speedScale(mag(pair.rho1 - pair.rho2) / max(pair.rho1, pair.rho2));
    const scalar mobility = std::stod(shown(max(slow, fast), 2));
    setExactly(result, "mobility", mobility);
    chosen.push_back(
        "mobility " + shown(mobility) + " m/s, which is "
        + (slow >= fast ? "a hundredth of sigma/mu" : "0.3 of the expected speed"));
    result.set("volumeCorrection", word("cluster"));
    chosen.emplace_back("volumeCorrection cluster, so that each drop keeps its volume");
    write("constant/transportProperties", result);
}

} // namespace twoScale
} // namespace Foam
