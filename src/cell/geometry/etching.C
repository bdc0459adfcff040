// SPDX-License-Identifier: GPL-3.0-or-later

#include "etching.H"
#include "input.H"
#include "dimensionSets.H"
#include "polyMesh.H"
#include "Time.H"
#include "unitConversion.H"

namespace Foam
{
namespace twoScale
{

etching::etching(const fileName& caseFolder, const bool isFlat)
{
    const fileName file(caseFolder / "constant/transportProperties");
    const dictionary dict(
        isFile(file) ? readDictionary(file, "the fluids") : dictionary());
    if (!dict.found("depth"))
    {
        return;
    }
    if (!isFlat)
    {
        refuse(
            dict, "depth",
            "is for a 2-D case, and this one has walls of its own in all three "
            "directions. Remove it.");
    }
    depth = readPositive(dict, "depth", dimLength);
    const scalar angle =
        dict.found("depthAngle") ? readNonNegative(dict, "depthAngle", dimless) : 90;
    if (angle > 180)
    {
        refuse(dict, "depthAngle", "is above 180. Give degrees through fluid 1.");
    }
    cosine_ = std::sin(degToRad(90 - angle));
}

etching::etching(const polyMesh& mesh)
    : etching(mesh.time().globalPath(), mesh.nSolutionD() < 3)
{
}

} // namespace twoScale
} // namespace Foam
