// SPDX-License-Identifier: GPL-3.0-or-later

#include "diffuseInterface.H"
#include "faceGraph.H"
#include "fields.H"
#include "phaseFieldContactAngle.H"
#include "transformFvPatchFields.H"

namespace Foam
{
namespace twoScale
{

scalar poreMean(const fvMesh& mesh, const scalarField& values)
{
    return gSumProd(values, mesh.cellVolumes()) / gSum(mesh.cellVolumes());
}

scalar interfacialArea(const volScalarField& alpha, const scalar width)
{
    const scalarField& values = alpha;
    return poreMean(alpha.mesh(), 4 * values * (1 - values)) / width;
}

vector
weightedMean(const fvMesh& mesh, const scalarField& weight, const vectorField& field)
{
    return gSum(mesh.cellVolumes() * weight * field) / gSum(mesh.cellVolumes());
}

tmp<scalarField> laplacianOf(const volScalarField& alpha)
{
    const fvMesh& mesh = alpha.mesh();
    const faceGraph& faces = faceGraph::New(mesh);
    const scalarField differences(faces.differences(faces.nodes(alpha)));
    scalarField flux(faces.conductance * differences);
    forAll(faces.patchStart, patchi)
    {
        const fvPatchScalarField& patch = alpha.boundaryField()[patchi];
        if (!patch.coupled())
        {
            SubList<scalar>(flux, patch.size(), faces.patchStart[patchi]) =
                (patch.snGrad() * patch.patch().magSf())();
        }
    }
    if (!faces.orthogonal())
    {
        const vectorField gradient(
            faces.nodes(faces.leastSquaresGradient(differences)));
        flux += faces.obliqueArea & faces.interpolate(gradient);
    }
    return faces.outflow(flux) / mesh.cellVolumes();
}

scalarField gradientSlopes(const volScalarField& alpha)
{
    const faceGraph& faces = faceGraph::New(alpha.mesh());
    scalarField slopes(faces.size(), 0);
    forAll(faces.patchStart, patchi)
    {
        // A mirror's coefficients are meant for vectors.
        const fvPatchScalarField& patch = alpha.boundaryField()[patchi];
        if (!patch.coupled() && !isA<transformFvPatchScalarField>(patch))
        {
            const auto* wall = dynamic_cast<const phaseFieldContactAngle*>(&patch);
            SubList<scalar>(slopes, patch.size(), faces.patchStart[patchi]) =
                (wall != nullptr ? wall->gradientSlope()
                                 : patch.gradientInternalCoeffs())();
        }
    }
    return slopes;
}

scalar freeEnergy(const volScalarField& alpha, const scalar width)
{
    // The gradient energy is integrated by parts, so that it is the discrete energy
    // which this Laplacian lowers.
    const scalarField laplacian(laplacianOf(alpha));
    const scalarField& volume = alpha.mesh().cellVolumes();
    scalar energy = 0;
    forAll(volume, i)
    {
        energy += 1.5 * volume[i]
            * (doubleWell(alpha[i]) / width - 0.5 * width * alpha[i] * laplacian[i]);
    }
    for (const fvPatchScalarField& patch : alpha.boundaryField())
    {
        if (!patch.coupled())
        {
            energy +=
                0.75 * width * sum(patch * patch.snGrad() * patch.patch().magSf());
        }
        if (isA<phaseFieldContactAngle>(patch))
        {
            energy += refCast<const phaseFieldContactAngle>(patch).energy(width);
        }
    }
    return sumOverRanks(energy);
}

scalarField fourthOrderValues(const faceGraph& faces, const scalarField& nodes)
{
    scalarField values(faces.differences(nodes));
    const vectorField slope(faces.nodes(faces.gradient(values)));
    forAll(values, face)
    {
        const vector gradientChange =
            slope[faces.owner[face]] - slope[faces.neighbour[face]];
        values[face] = faces.interpolate(face, nodes)
            + (faces.joined[face] ? (faces.delta[face] & gradientChange) / 6 : 0);
    }
    return values;
}

volScalarField* readAlpha(const fvMesh& mesh, const scalar width)
{
    autoPtr<volScalarField> alpha(readField<volScalarField>("alpha", mesh, dimless));
    const scalar low = gMin(alpha->primitiveField());
    const scalar high = gMax(alpha->primitiveField());

    // A solver's own output may overshoot [0, 1] a little, and must still be read.
    const scalar allowedOvershoot = 0.1;
    if (low < -allowedOvershoot || high > 1 + allowedOvershoot)
    {
        refuse(
            alpha->objectPath(),
            "'internalField' runs from " + asText(low) + " to " + asText(high)
                + ", far outside [0, 1]. alpha is 1 in fluid 1 and 0 in fluid 2: write "
                  "it with setPhaseField.");
    }
    phaseFieldContactAngle::prepare(*alpha, width);
    return alpha.ptr();
}

void checkResolution(const volScalarField& alpha, const scalar width, const bool moves)
{
    // Weigh each face by its jump in alpha, so that only the direction across
    // the interface counts.
    const fvMesh& mesh = alpha.mesh();
    const vectorField& centres = mesh.cellCentres();
    scalar totalJump = 0;
    scalar spacing = 0;
    scalar totalSquaredJump = 0;
    forAll(mesh.faceNeighbour(), face)
    {
        const label a = mesh.faceOwner()[face];
        const label b = mesh.faceNeighbour()[face];
        const scalar jump = mag(alpha[a] - alpha[b]);
        totalJump += jump;
        spacing += jump * mag(centres[a] - centres[b]);
        totalSquaredJump += sqr(jump);
    }
    totalJump = sumOverRanks(totalJump);

    // A field that varies less than this has no interface to check.
    const scalar negligibleJump = 1e-3;
    if (totalJump < negligibleJump)
    {
        return;
    }
    const scalar cells = width * totalJump / sumOverRanks(spacing);

    // The limit is three cells, less a margin so that exactly three pass.
    const scalar leastCells = 2.99;

    // The weighted mean jump across a face is 1 for a sharp step, and about 2/(3 n) for
    // a profile of n cells. This limit separates the two.
    const scalar largestMeanJump = 0.5;

    // Below this many, the pressure in a drop is off by more than a few per cent.
    const scalar leastToMove = 2.5;
    const std::string finding = "interfaceWidth " + asText(width) + " spans only "
        + asText(cells, 2)
        + " cells. The interface needs at least 3, better 4: widen it or refine the "
          "mesh.";
    if (moves && cells < leastToMove)
    {
        refuseIfNew(mesh.time().globalPath() / "constant/transportProperties", finding);
    }
    else if (cells < leastCells)
    {
        warn(finding);
    }
    else if (sumOverRanks(totalSquaredJump) > largestMeanJump * totalJump)
    {
        warn("alpha jumps within a cell or two, which is narrower than interfaceWidth. "
             "Surface tension needs a diffuse interface: write alpha with "
             "setPhaseField.");
    }
}

} // namespace twoScale
} // namespace Foam
