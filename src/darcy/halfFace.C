// SPDX-License-Identifier: GPL-3.0-or-later

#include "halfFace.H"
#include "input.H"
#include "cyclicAMIFvPatch.H"

namespace Foam
{
namespace twoScale
{

bool setsPressure(const volScalarField& p, const label patchi)
{
    const fvPatchScalarField& patch = p.boundaryField()[patchi];
    if (isA<cyclicAMIFvPatch>(patch.patch()) || patch.type() == "calculated")
    {
        refuse(
            p.objectPath(),
            "patch '" + patch.patch().name() + "' has 'type " + patch.type()
                + "', which gives no conservative flux. Use cyclic, fixedValue, "
                  "fixedRate or zeroGradient.");
    }
    return patch.fixesValue();
}

symmTensor invertMoment(const symmTensor& moment, const fvMesh& mesh)
{
    const Vector<label>& solved = mesh.solutionD();
    const symmTensor emptyAxes(
        solved.x() < 0 ? 1 : 0, 0, 0, solved.y() < 0 ? 1 : 0, 0,
        solved.z() < 0 ? 1 : 0);
    return inv(moment + emptyAxes) - emptyAxes;
}

} // namespace twoScale
} // namespace Foam
