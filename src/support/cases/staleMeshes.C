// SPDX-License-Identifier: GPL-3.0-or-later

#include "staleMeshes.H"
#include "input.H"
#include "parallel.H"
#include "IFstream.H"
#include "Time.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Whether the mesh has the points of another one, as far as a sample of them shows
bool hasPointsOf(const polyMesh& mesh, const fileName& other)
{
    const label nSamples = 32;
    const scalar tolerance = 1e-5 * mesh.bounds().mag();
    DynamicList<point> own;
    if (myRank() == 0)
    {
        IFstream stream(other / "points");
        IOobject("points", "constant", mesh).readHeader(stream);
        const pointField all(stream);
        for (label i = 0; i < nSamples && !all.empty(); ++i)
        {
            own.append(all[label((all.size() - 1.0) * i / (nSamples - 1))]);
        }
    }
    const List<point> samples(joinOverRanks(own));
    scalarField found(samples.size(), 0);
    forAll(samples, i)
    {
        found[i] = scalar(std::any_of(
            mesh.points().begin(), mesh.points().end(),
            [&](const point& p) { return magSqr(p - samples[i]) < sqr(tolerance); }));
    }
    sumEntriesOverRanks(found);
    return !found.found(0);
}

} // namespace

double listLength(const fileName& file)
{
    IFstream stream(file);
    std::string start(4096, ' ');
    if (stream.good())
    {
        stream.stdStream().read(&start[0], std::streamsize(start.size()));
    }
    const std::size_t first = start.find_first_of("0123456789", start.find('}'));
    return first == std::string::npos ? 0 : std::strtod(&start[first], nullptr);
}

void checkIsCurrent(const polyMesh& mesh)
{
    const fileName whole(mesh.time().globalPath() / "constant/polyMesh");
    const fileName own(mesh.time().path() / mesh.facesInstance() / "polyMesh");
    const auto has = [](const fileName& file)
    { return onAnyRank(!fileHandler().filePath(file).empty()); };

    // A mesher that runs on the ranks removes their addressing, and its mesh stands for
    // itself.
    const bool decomposed = Pstream::parRun() && has(own / "cellProcAddressing");
    const bool refined = mesh.facesInstance() != "constant"
        && has(own / "refinementHistory")
        && isFile(mesh.time().globalPath() / "constant/dynamicMeshDict");
    if (!(decomposed || refined) || listLength(whole / "owner") == 0
        || fileHandler().type() != "uncollated")
    {
        return;
    }

    // A face between two ranks lies on both.
    double nFaces = mesh.nFaces();
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        nFaces -= patch.type() == "processor" ? patch.size() / 2.0 : 0;
    }
    if ((mesh.facesInstance() == "constant"
         && sumOverRanks(scalar(nFaces)) != listLength(whole / "owner"))
        || !hasPointsOf(mesh, whole))
    {
        refuse(
            own,
            "has not been made from the mesh that " + whole + " now holds. "
                + (refined ? "To use that one, remove this folder and the fields "
                             "beside it, and place the fluids again."
                           : "To use that one, run decomposePar -force. If you have "
                             "changed the ranks' mesh on purpose, do the same to that "
                             "one."));
    }
}

} // namespace twoScale
} // namespace Foam
