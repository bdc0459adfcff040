// SPDX-License-Identifier: GPL-3.0-or-later

#include "firstRefinement.H"
#include "atomicFile.H"
#include "input.H"
#include "meshRefiner.H"
#include "parallel.H"
#include "unusedInput.H"

#include "IFstream.H"
#include "IOobjectList.H"
#include "volFields.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Whether a field's file lists values for cells or faces. Any other suits every mesh,
//  and stays as the user has written it.
bool listsValues(const IOobject& field)
{
    if (fileHandler().type() != "uncollated")
    {
        return true;
    }
    IFstream file(field.objectPath());
    const std::string text(std::istreambuf_iterator<char>(file.stdStream()), {});
    return onAnyRank(text.find("nonuniform") != std::string::npos);
}

template<class FieldType>
regIOobject* readAs(const IOobject& field, const fvMesh& mesh)
{
    return field.headerClassName() == FieldType::typeName ? new FieldType(field, mesh)
                                                          : nullptr;
}

//- Read the fields that must follow the mesh
PtrList<regIOobject> readOtherFields(const fvMesh& mesh)
{
    PtrList<regIOobject> fields;
    const IOobjectList stored(mesh, mesh.time().timeName());
    for (const word& name : stored.sortedNames())
    {
        const IOobject& field = *stored[name];
        if (name == "alpha" || name == "cellLevel"
            || !field.headerClassName().ends_with("Field") || !listsValues(field))
        {
            continue;
        }
        const label before = fields.size();
        for (const auto read :
             {readAs<volScalarField>, readAs<volVectorField>,
              readAs<volSymmTensorField>, readAs<volTensorField>})
        {
            if (regIOobject* found = read(field, mesh))
            {
                fields.append(found);
            }
        }
        if (fields.size() == before)
        {
            refuse(
                field.objectPath(),
                "is a " + field.headerClassName()
                    + ", which cannot follow the refinement that "
                      "constant/dynamicMeshDict asks for. Remove it: the solver finds "
                      "its fluxes anew.");
        }
    }
    return fields;
}

} // namespace

void refineFirstInterface(
    fvMesh& mesh, const scalar width, const std::function<void()>& place)
{
    const Time& runTime = mesh.time();
    meshRefiner refiner(mesh);
    if (!refiner.active())
    {
        return;
    }
    if (refiner.settings().field != "alpha")
    {
        nameIgnored(
            "constant/dynamicMeshDict",
            "its field is not alpha, so only the solver refines");
        return;
    }
    const PtrList<regIOobject> fields(readOtherFields(mesh));

    // Each level may have to be merged at an earlier interface, and split at this one.
    label passes = 0;
    for (; passes < 2 * refiner.settings().maxRefinement + 2 && refiner.fit(width);
         ++passes)
    {
        place();
    }
    if (passes == 0)
    {
        return;
    }
    const bool plainFiles = fileHandler().type() == "uncollated";
    const fileName draft(runTime.path() / ".writing");
    const auto store = [&](const regIOobject& field)
    { plainFiles ? writeObject(field, draft / field.name()) : writeObject(field); };
    rmDir(draft, true);
    refiner.write(draft);
    store(mesh.lookupObject<volScalarField>("alpha"));
    for (const regIOobject& field : fields)
    {
        store(field);
    }
    if (plainFiles)
    {
        publishFolder(draft, runTime.timePath());
    }
    Info << "Wrote the refined mesh to " << runTime.timeName()
         << "/polyMesh. Remove that folder before you make another mesh." << nl;
}

} // namespace twoScale
} // namespace Foam
