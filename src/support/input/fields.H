// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fields_H
#define twoScale_fields_H

// Reading and creating fields.

#include "input.H"
#include "parallel.H"
#include "volFields.H"
#include "Time.H"

namespace Foam
{
namespace twoScale
{

//- A field's place in the current time folder
inline IOobject fieldObject(
    const word& name, const fvMesh& mesh,
    const IOobject::readOption read = IOobject::NO_READ,
    const IOobject::writeOption write = IOobject::NO_WRITE)
{
    return IOobject(name, mesh.time().timeName(), mesh, read, write);
}

//- Whether the current time folder holds a file of that name
inline bool fieldExists(const word& name, const fvMesh& mesh)
{
    return onAnyRank(
        !fileHandler().filePath(mesh.time().timePath() / mesh.dbDir() / name).empty());
}

//- Read a field that must exist, with these dimensions and finite values
template<class FieldType>
FieldType*
readField(const word& name, const fvMesh& mesh, const dimensionSet& dimensions)
{
    const fileName file(mesh.time().timePath() / name);
    if (!fieldExists(name, mesh))
    {
        refuse(
            file, "is missing. Create it, or copy it from a tutorial's 0.orig folder.");
    }
    checkEncoding(file);

    autoPtr<FieldType> field;
    try
    {
        field.reset(new FieldType(
            fieldObject(name, mesh, IOobject::MUST_READ, IOobject::AUTO_WRITE), mesh));
    }
    catch (const IOerror& problem)
    {
        refuse(
            file,
            "the field '" + name + "' cannot be read, at line "
                + std::to_string(problem.ioStartLineNumber())
                + ". It needs finite numbers (no NaN), one for each cell, and a "
                  "condition for each patch.\n"
                + problem.message());
    }

    if (field->dimensions() != dimensions)
    {
        OStringStream text;
        text << "'dimensions' is " << field->dimensions() << ". Write: dimensions "
             << dimensions << ";";
        refuse(file, text.str());
    }
    for (const auto& value : field->primitiveField())
    {
        if (!std::isfinite(cmptAv(value)))
        {
            refuse(
                file, "'internalField' holds NaN or infinity. Write the field again.");
        }
    }
    return field.ptr();
}

//- The value in an optional file of the folder constant, such as g; else 0
template<class Type>
dimensioned<Type>
readConstant(const word& name, const dimensionSet& dimensions, const Time& runTime)
{
    const fileName file(runTime.globalPath() / "constant" / name);
    dimensioned<Type> value(name, dimensions, pTraits<Type>::zero);
    if (isFile(file))
    {
        const dictionary dict(readDictionary(file, "dimensions and value"));
        if (dict.found("dimensions")
            && dimensionSet(dict.lookup("dimensions")) != dimensions)
        {
            refuse(
                dict, "dimensions",
                "is wrong. g is in m/s^2, [0 1 -2 0 0 0 0], and hRef in m.");
        }
        value = dimensioned<Type>("value", dimensions, dict);
        value.name() = name;
    }
    return value;
}

//- A field of zeros whose boundary values follow the cells beside them
template<class Type>
GeometricField<Type, fvPatchField, volMesh>* newField(
    const word& name, const fvMesh& mesh, const dimensionSet& dimensions,
    const word& patchType = "zeroGradient")
{
    return new GeometricField<Type, fvPatchField, volMesh>(
        fieldObject(name, mesh), mesh,
        dimensioned<Type>("zero", dimensions, pTraits<Type>::zero), patchType);
}

} // namespace twoScale
} // namespace Foam

#endif
