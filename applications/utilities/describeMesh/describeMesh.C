// SPDX-License-Identifier: GPL-3.0-or-later

// Says in a line of JSON what meshToRelPerm needs to know of a case's mesh.

#include "application.H"
#include "openCase.H"
#include "input.H"
#include "pores.H"

#include "fvMesh.H"
#include "SHA1.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

//- The distance between neighbouring cells, in the mean over the pores' volume [m]
scalar meanSpacing(const fvMesh& mesh)
{
    scalar volume = 0, sum = 0;
    forAll(mesh.faceNeighbour(), face)
    {
        const scalar distance =
            mag(mesh.cellCentres()[mesh.faceOwner()[face]]
                - mesh.cellCentres()[mesh.faceNeighbour()[face]]);
        volume += distance * mag(mesh.faceAreas()[face]);
        sum += sqr(distance) * mag(mesh.faceAreas()[face]);
    }
    if (sum == 0)
    {
        refuse(
            mesh.time().path() / "constant/polyMesh",
            "has no neighbouring cells. Refine it.");
    }
    return sum / volume;
}

std::string digestOf(const fvMesh& mesh)
{
    SHA1 sum(std::to_string(mesh.nCells()) + ' ' + listed(mesh.boundaryMesh().types()));
    sum.append(
        reinterpret_cast<const char*>(mesh.points().cdata()), mesh.points().byteSize());
    return SHA1(sum.digest().str()).digest().str().substr(0, 12);
}

int run(const argList& args)
{
    openCase theCase(args.path());
    const fvMesh& mesh = theCase.mesh();
    const cellGraph graph(mesh, patchRoles::ofCell(mesh));
    const periodicCell cell(graph);
    cell.checkRepeats();
    const scalar spacing = meanSpacing(mesh);
    const pores space(cell);

    std::string percolates, mirrored, dims, walls;
    for (direction axis = 0; axis < 3; ++axis)
    {
        percolates +=
            space.percolating().reaches(axis) ? vector::componentNames[axis] : "";
        mirrored += cell.mirrored()[axis] ? vector::componentNames[axis] : "";
        dims += (axis > 0 ? ", " : "")
            + std::to_string(
                    cell.axes().found(axis)
                        ? 2 + label(cell.bounds().span()[axis] / spacing)
                        : 1);
    }
    for (const label patch : graph.wallPatches())
    {
        walls +=
            (walls.empty() ? "\"" : ", \"") + mesh.boundaryMesh()[patch].name() + '"';
    }
    if (percolates.empty())
    {
        refuse(
            args.path() / "constant/polyMesh",
            "has no pore that runs through the cell. Make two opposite sides cyclic or "
            "symmetryPlane patches, or an inlet and an outlet.");
    }
    scalar nRegions = 0, connected = 0;
    for (label pore = 0; pore < space.size(); ++pore)
    {
        const bool spans = tr(space.open(pore).projector()) > 0.5;
        nRegions += spans ? 1 : 0;
        connected +=
            spans ? space.volumes()[pore] * cell.porosity() / cell.poreVolume() : 0;
    }
    const label inlet = graph.roles().inlet;
    const std::string facts = "{\"cells\": " + std::to_string(mesh.nCells())
        + ", \"spacing\": " + asText(spacing, 15) + ", \"regions\": " + asText(nRegions)
        + ", \"connected\": " + asText(connected) + R"(, "inlet": ")"
        + (inlet < 0 ? ""
                     : vector::componentNames[inlet / 2]
                   + std::string(inlet % 2 == 0 ? "Min" : "Max"))
        + R"(", "porosity": )" + asText(cell.porosity()) + ", \"dims\": [" + dims
        + "], \"walls\": [" + walls + R"(], "percolates": ")" + percolates
        + R"(", "mirrored": ")" + mirrored + R"(", "digest": ")" + digestOf(mesh)
        + "\"}";
    Info << facts.c_str() << endl;
    return 0;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote(
        "Describe the mesh of a cell: its size, its walls and its open axes.");
    argList::noParallel();
    return runApplication(argc, argv, run);
}
