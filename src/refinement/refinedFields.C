// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinedFields.H"
#include "faceGraph.H"
#include "logOdds.H"
#include "phaseFieldContactAngle.H"

namespace Foam
{
namespace twoScale
{

refinedFields::refinedFields(
    volScalarField& alpha, const scalar width, const bool splitting)
    : alpha_(alpha),
      width_(width),
      centres_(alpha.mesh().cellCentres()),
      volume_(gSumProd(alpha.primitiveField(), alpha.mesh().cellVolumes()))
{
    if (!splitting)
    {
        return;
    }
    const fvMesh& mesh = alpha.mesh();
    const faceGraph& faces = faceGraph::New(mesh);
    const auto slopeOf = [&](const scalarField& nodes)
    { return faces.leastSquaresGradient(faces.differences(nodes)); };
    scalarField odds(faces.nodes(alpha));
    std::transform(odds.begin(), odds.end(), odds.begin(), logOdds::of);
    logOddsSlope_ = slopeOf(odds);
    if (mesh.foundObject<volScalarField>("p_rgh")
        && mesh.foundObject<volVectorField>("U"))
    {
        pressureSlope_ =
            slopeOf(faces.nodes(mesh.lookupObject<volScalarField>("p_rgh")));
        const vectorField U(faces.nodes(mesh.lookupObject<volVectorField>("U")));
        for (direction axis = 0; axis < 3; ++axis)
        {
            velocitySlopes_.push_back(slopeOf(U.component(axis)));
        }
    }
}

// The log-odds are linear across an interface. The parts of a cell then share what that
// takes from its volume of fluid.
void refinedFields::shapeProfile(const labelList& parent, const vectorField& offset)
{
    const scalarField& volume = alpha_.mesh().cellVolumes();
    scalarField& alpha = alpha_.primitiveFieldRef();
    scalarField missing(centres_.size(), 0), room(centres_.size(), 0);
    forAll(alpha, i)
    {
        const scalar mapped = alpha[i];
        alpha[i] = logOdds::toAlpha(
            logOdds::of(mapped) + (offset[i] & logOddsSlope_[parent[i]]));
        missing[parent[i]] += volume[i] * (mapped - alpha[i]);
        room[parent[i]] += volume[i] * logOdds::slope(alpha[i]);
    }
    forAll(alpha, i)
    {
        alpha[i] += logOdds::slope(alpha[i]) * missing[parent[i]] / room[parent[i]];
    }
}

void refinedFields::finish(const labelList& parent)
{
    const fvMesh& mesh = alpha_.mesh();
    if (!logOddsSlope_.empty())
    {
        const vectorField offset(mesh.cellCentres() - vectorField(centres_, parent));
        shapeProfile(parent, offset);
        for (std::size_t axis = 0; axis < velocitySlopes_.size(); ++axis)
        {
            vectorField& U =
                mesh.lookupObjectRef<volVectorField>("U").primitiveFieldRef();
            U.replace(
                axis,
                U.component(axis)
                    + (offset & vectorField(velocitySlopes_[axis], parent)));
        }
        if (!pressureSlope_.empty())
        {
            mesh.lookupObjectRef<volScalarField>("p_rgh").primitiveFieldRef() +=
                offset & vectorField(pressureSlope_, parent);
        }
    }

    // The parts of a cell with warped faces have not quite its volume. A slight shift
    // of the interface makes up for that.
    const scalar largestShift = 1e-2;
    scalarField& alpha = alpha_.primitiveFieldRef();
    const scalarField shape(max(alpha * (1 - alpha), scalar(0)));
    const scalar shift = (volume_ - gSumProd(alpha, mesh.cellVolumes()))
        / (gSumProd(shape, mesh.cellVolumes()) + ROOTVSMALL);
    if (mag(shift) < largestShift)
    {
        alpha += shift * shape;
    }
    phaseFieldContactAngle::prepare(alpha_, width_);
}

} // namespace twoScale
} // namespace Foam
