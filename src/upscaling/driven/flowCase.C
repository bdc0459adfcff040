// SPDX-License-Identifier: GPL-3.0-or-later

#include "flowCase.H"
#include "atomicFile.H"
#include "fields.H"
#include "noSlipFvPatchVectorField.H"
#include "slipFvPatchFields.H"
#include <cstdlib>

namespace Foam
{
namespace twoScale
{

namespace
{

//- The density is chosen for this Reynolds number over the whole cell.
const scalar reynoldsNumber = 1e-4;

//- A new folder for temporary files, which goes with this object
struct scratchFolder
{
    fileName path;

    scratchFolder()
    {
        std::string name = (getEnv("TMPDIR").empty() ? "/tmp" : getEnv("TMPDIR"))
            + "/twoScaleFoam.XXXXXX";
        if (mkdtemp(&name[0]) == nullptr)
        {
            refuse(name, "cannot be made. Set TMPDIR to a folder that can be written.");
        }
        path = fileName(name, false);
    }
    scratchFolder(const scratchFolder&) = delete;
    void operator=(const scratchFolder&) = delete;
    ~scratchFolder() { Foam::rmDir(path, true); }

    void write(const fileName& name, const std::string& entries) const
    {
        writeText(path / name, foamHeader("dictionary", name.name()) + entries);
    }
};

std::string propertiesText(
    const dictionary& properties, const fluids& pair, const scalar rho,
    const vector& gradient)
{
    // With their dimensions, the values are not taken for a laboratory's units.
    const auto fluid = [&](const scalar mu)
    {
        return " { rho [1 -3 0 0 0 0 0] " + asText(rho, 17) + "; mu [1 -1 -1 0 0 0 0] "
            + asText(mu, 17) + "; }\n";
    };
    OStringStream others;
    others.precision(17);
    others << "pressureGradient " << gradient << ';' << nl;
    for (const word keyword : {"depth", "depthAngle", "volumeCorrection"})
    {
        // A cell problem always keeps the volume.
        if (properties.found(keyword)
            && properties.lookup(keyword).last() != word("none"))
        {
            others << properties.lookupEntry(keyword, keyType::LITERAL);
        }
    }
    return "fluid1" + fluid(pair.mu1) + "fluid2" + fluid(pair.mu2)
        + "sigma [1 0 -2 0 0 0 0] " + asText(pair.sigma, 17) + ";\ninterfaceWidth "
        + asText(pair.width, 17) + ";\nmobility 0;\n" + others.str();
}

//- The cell's walls have the conditions of its U, or else no slip.
void writeFields(
    const periodicCell& cell, const volScalarField& alpha, const fileName& folder)
{
    const fvMesh& mesh = cell.mesh();
    const bool given = fieldExists("U", mesh);
    autoPtr<volVectorField> U(
        given ? readField<volVectorField>("U", mesh, dimVelocity)
              : newField<vector>("U", mesh, dimVelocity));
    forAll(mesh.boundary(), patchi)
    {
        const fvPatch& patch = mesh.boundary()[patchi];
        if (cell.graph().roles().mirror[patchi])
        {
            U->boundaryFieldRef().set(patchi, new slipFvPatchVectorField(patch, *U));
        }
        else if (!given && cell.graph().wallPatches().found(patchi))
        {
            U->boundaryFieldRef().set(patchi, new noSlipFvPatchVectorField(patch, *U));
        }
    }
    *U == dimensionedVector("zero", dimVelocity, Zero);
    writeObject(*U, folder / "U");
    writeObject(alpha, folder / "alpha");
    writeObject(
        *autoPtr<volScalarField>(newField<scalar>("p_rgh", mesh, dimPressure)),
        folder / "p_rgh");
}

fvMesh* copyOf(const fvMesh& mesh, const Time& clock)
{
    auto* copy = new fvMesh(
        IOobject(
            polyMesh::defaultRegion, clock.constant(), clock,
            IOobject::READ_IF_PRESENT),
        pointField(mesh.points()), faceList(mesh.faces()), labelList(mesh.faceOwner()),
        labelList(mesh.faceNeighbour()), false);
    List<polyPatch*> patches(mesh.boundaryMesh().size());
    forAll(patches, i)
    {
        patches[i] = mesh.boundaryMesh()[i].clone(copy->boundaryMesh()).ptr();
    }
    copy->addFvPatches(patches);
    return copy;
}

} // namespace

flowCase::flowCase(
    const periodicCell& cell, const volScalarField& alpha, const dictionary& properties,
    const fluids& pair, const vector& gradient, const scalar speed)
{
    // OpenFOAM takes a mesh's schemes and solvers only from files. Each rank has its
    // own, until they have been read.
    const scratchFolder folder;
    const scalar firstStep = 0.01 * pair.width / speed;
    folder.write(
        "system/controlDict",
        "startFrom startTime; startTime 0; stopAt endTime; endTime 1e30; deltaT "
            + asText(firstStep)
            + "; adjustTimeStep yes; writeControl timeStep; writeInterval 2000000000; "
              "runTimeModifiable false; maxAlphaError 0.05;");
    folder.write(
        "system/fvSchemes",
        "ddtSchemes { default Euler; } gradSchemes { default Gauss linear; } "
        "divSchemes { default Gauss linear; }\n"
        "laplacianSchemes { default Gauss linear corrected; } interpolationSchemes { "
        "default linear; } snGradSchemes { default corrected; }\n");

    // These tolerances change a travelling plug's mean flow by under 1 %.
    folder.write(
        "system/fvSolution",
        R"(solvers {
            "alpha.*" { solver PBiCGStab; preconditioner DILU; tolerance 1e-7; relTol 0.01; }
            "U.*" { solver PBiCGStab; preconditioner DILU; tolerance 1e-7; relTol 0.1; }
            "p_rgh.*" { solver GAMG; smoother DIC; tolerance 1e-7; relTol 0.05; } }
        PIMPLE { correctorTolerance 0.01; })");
    folder.write(
        "constant/transportProperties",
        propertiesText(
            properties, pair,
            reynoldsNumber * min(pair.mu1, pair.mu2) / (speed * cell.length()),
            gradient));
    writeFields(cell, alpha, folder.path / "0");

    clock.reset(new Time(
        Time::controlDictName, folder.path.path(), folder.path.name(), "system",
        "constant", false, false));
    mesh_.reset(copyOf(cell.mesh(), *clock));
    pimple_.reset(new pimpleControl(*mesh_));
    flow.reset(new poreFlow(*mesh_, *pimple_));
    flow->begin();
}

flowCase::~flowCase()
{
    flow.clear();
    pimple_.clear();
    mesh_.clear();
}

} // namespace twoScale
} // namespace Foam
