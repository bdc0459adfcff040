// SPDX-License-Identifier: GPL-3.0-or-later

#include "phaseFieldContactAngle.H"
#include "diffuseInterface.H"
#include "input.H"
#include "addToRunTimeSelectionTable.H"
#include "fvPatchFieldMapper.H"
#include "syncTools.H"
#include "unitConversion.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(phaseFieldContactAngle, 0);
addToPatchFieldRunTimeSelection(fvPatchScalarField, phaseFieldContactAngle);

namespace
{

//- The cosine between each face and the surface that the staircase stands
//  for. Normals are averaged along the wall, never across a narrow throat.
tmp<scalarField> projectedShares(const polyPatch& patch)
{
    const polyMesh& mesh = patch.boundaryMesh().mesh();
    vectorField smooth(patch.faceAreas());

    // Each pass spreads the average by one face. More passes hide the steps better, but
    // also round off real corners of the wall.
    const label nSmoothingPasses = 6;
    for (label pass = 0; pass < nSmoothingPasses; ++pass)
    {
        vectorField sum(mesh.nPoints(), Zero);
        scalarField count(mesh.nPoints(), 0);
        forAll(patch, i)
        {
            for (const label point : patch[i])
            {
                sum[point] += smooth[i];
                count[point] += 1;
            }
        }
        syncTools::syncPointList(mesh, sum, plusEqOp<vector>(), vector::zero);
        syncTools::syncPointList(mesh, count, plusEqOp<scalar>(), scalar(0));
        forAll(patch, i)
        {
            smooth[i] = Zero;
            for (const label point : patch[i])
            {
                smooth[i] += sum[point] / (count[point] * patch[i].size());
            }
        }
    }
    const vectorField areas(patch.faceAreas());
    return max((smooth & areas) / (mag(smooth) * mag(areas) + VSMALL), scalar(0));
}

} // namespace

phaseFieldContactAngle::phaseFieldContactAngle(
    const fvPatch& patch, const Internal& field)
    : fixedGradientFvPatchScalarField(patch, field)
{
}

phaseFieldContactAngle::phaseFieldContactAngle(
    const fvPatch& patch, const Internal& field, const dictionary& dict)
    : fixedGradientFvPatchScalarField(patch, field),
      staircase_(dict.getOrDefault("staircase", patch.patch().inGroup("voxelWalls")))
{
    checkSpelling(dict, {"theta0", "staircase"});
    theta_ = readNumber(dict, "theta0", dimless);
    if (theta_ <= 0 || theta_ >= 180)
    {
        refuse(
            dict, "theta0",
            "is " + asText(theta_)
                + ". Give the contact angle in degrees, above 0 and below 180.");
    }
    scalarField::operator=(patchInternalField());
}

phaseFieldContactAngle::phaseFieldContactAngle(
    const phaseFieldContactAngle& other, const fvPatch& patch, const Internal& field,
    const fvPatchFieldMapper& mapper)
    : fixedGradientFvPatchScalarField(other, patch, field, mapper),
      theta_(other.theta_),
      staircase_(other.staircase_)
{
}

phaseFieldContactAngle::phaseFieldContactAngle(
    const phaseFieldContactAngle& other, const Internal& field)
    : fixedGradientFvPatchScalarField(other, field),
      theta_(other.theta_),
      staircase_(other.staircase_),
      wetting_(other.wetting_)
{
}

void phaseFieldContactAngle::prepare(volScalarField& alpha, const scalar width)
{
    for (fvPatchScalarField& patch : alpha.boundaryFieldRef())
    {
        auto* wall = dynamic_cast<phaseFieldContactAngle*>(&patch);
        if (wall != nullptr)
        {
            wall->wetting_ =
                scalarField(wall->size(), cos(degToRad(wall->theta_)) / width);
            if (wall->staircase_)
            {
                wall->wetting_ *= projectedShares(wall->patch().patch());
            }
        }
    }
    alpha.correctBoundaryConditions();
}

scalar phaseFieldContactAngle::energy(const scalar width) const
{
    scalar sum = 0;
    forAll(wetting_, i)
    {
        sum -= 1.5 * width * patch().magSf()[i] * wetting_[i]
            * interfaceBumpIntegral(min(max((*this)[i], scalar(0)), scalar(1)));
    }
    return sum;
}

tmp<scalarField> phaseFieldContactAngle::gradientSlope() const
{
    const scalarField slope(
        4 * wetting_ * (1 - 2 * (*this)) * pos(*this * (1 - *this)));

    // The wall's value depends on the gradient in turn, which gives the denominator.
    // Its floor bounds the derivative on a mesh that is too coarse.
    const scalar leastDenominator = 0.1;
    return slope / max(1 - slope / patch().deltaCoeffs(), leastDenominator);
}

void phaseFieldContactAngle::updateCoeffs()
{
    if (updated())
    {
        return;
    }
    const scalarField inside(patchInternalField());
    const scalarField& inverseDistance = patch().deltaCoeffs();

    // This keeps 1 - b and 1 + b positive, so that the root below stays within (0, 1).
    const scalar largestCoefficient = 0.95;
    forAll(wetting_, i)
    {
        // Outside [0, 1] the wall would feed an overshoot, so it is neutral.
        if (inside[i] <= 0 || inside[i] >= 1)
        {
            gradient()[i] = 0;
            continue;
        }
        // The value on the wall solves a = inside + b a (1 - a). The limit on
        // b only acts on interfaces that are narrower than two cells.
        const scalar b =
            min(max(4 * wetting_[i] / inverseDistance[i], -largestCoefficient),
                largestCoefficient);
        const scalar root = sqrt(max(sqr(1 - b) + 4 * b * inside[i], scalar(0)));
        const scalar onWall = 2 * inside[i] / (1 - b + root);
        gradient()[i] = (onWall - inside[i]) * inverseDistance[i];
    }
    fixedGradientFvPatchScalarField::updateCoeffs();
}

void phaseFieldContactAngle::write(Ostream& os) const
{
    // The gradient follows from the cells, so the parent's entry is not needed.
    fvPatchScalarField::write(os); // NOLINT(bugprone-parent-virtual-call)
    os.writeEntry("theta0", theta_);
    os.writeEntryIfDifferent<Switch>(
        "staircase", patch().patch().inGroup("voxelWalls"), staircase_);
    writeEntry("value", os);
}

} // namespace twoScale
} // namespace Foam
