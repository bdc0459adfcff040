// SPDX-License-Identifier: GPL-3.0-or-later

#include "wallSlip.H"
#include "etching.H"
#include "fields.H"
#include "fluids.H"
#include "navierSlip.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- This slip length [m] is long enough to stand for free slip at any scale.
const scalar freeSlipLength = 1e30;

} // namespace

wallSlip::wallSlip(const cellGraph& graph)
    : graph_(graph),
      length1_(graph.mesh().boundary().size(), 0),
      length2_(length1_),
      lidDrag(etching(graph.mesh()).drag())
{
    const fvMesh& mesh = graph.mesh();
    autoPtr<volVectorField> U;
    if (fieldExists("U", mesh))
    {
        U.reset(readField<volVectorField>("U", mesh, dimVelocity));
    }

    bool friction = lidDrag > 0;
    for (const label patchi : graph.wallPatches())
    {
        if (U)
        {
            const fvPatchVectorField& condition = U->boundaryField()[patchi];
            if (isA<navierSlip>(condition))
            {
                length1_[patchi] = refCast<const navierSlip>(condition).length1();
                length2_[patchi] = refCast<const navierSlip>(condition).length2();
            }
            else if (condition.type() == "slip")
            {
                length1_[patchi] = length2_[patchi] = freeSlipLength;
            }
            else if (
                !condition.empty()
                && (!condition.fixesValue() || max(mag(condition)) > 0))
            {
                refuse(
                    U->objectPath(),
                    "patch '" + condition.patch().name() + "' has 'type "
                        + condition.type()
                        + "'. A cell's walls are at rest: use noSlip, navierSlip or "
                          "slip.");
            }
        }
        friction = friction
            || (mesh.boundary()[patchi].size() > 0
                && length1_[patchi] < freeSlipLength);
    }
    hasFriction_ = onAnyRank(friction);
}

fileName wallSlip::boundaryFile() const
{
    return graph_.mesh().time().path() / "constant/polyMesh/boundary";
}

void wallSlip::checkFriction() const
{
    if (!hasFriction_)
    {
        refuse(
            boundaryFile(),
            "has no walls with friction, which the cell problems need. Give the "
            "solid's surface a patch of 'type wall', with noSlip or navierSlip.");
    }
}

List<scalarField> wallSlip::lengths(const label fluid) const
{
    List<scalarField> result(length1_.size());
    for (const label patchi : graph_.wallPatches())
    {
        result[patchi].resize(
            graph_.mesh().boundary()[patchi].size(), length(fluid, patchi));
    }
    return result;
}

List<scalarField> wallSlip::lengths(const volScalarField& alpha) const
{
    List<scalarField> result(length1_.size());
    for (const label patchi : graph_.wallPatches())
    {
        result[patchi] =
            mix(alpha.boundaryField()[patchi], length1_[patchi], length2_[patchi]);
    }
    return result;
}

} // namespace twoScale
} // namespace Foam
