// SPDX-License-Identifier: GPL-3.0-or-later

#include "patchRoles.H"
#include "parallel.H"
#include "text.H"
#include "IFstream.H"
#include "SubField.H"
#include "Time.H"
#include "wallPolyPatch.H"

#include <regex>

namespace Foam
{
namespace twoScale
{

namespace
{

enum class use
{
    solid,
    open,
    unknown
};

//- The boundary conditions of U at the start; none if there is no such field
dictionary startConditions(const polyMesh& mesh)
{
    const Time& runTime = mesh.time();
    for (const fileName& file :
         {runTime.globalPath() / "0/U", runTime.path() / "0/U",
          runTime.globalPath() / "0.orig/U"})
    {
        if (isFile(file))
        {
            checkEncoding(file);
            IFstream stream(file);
            IOobject("U", "0", mesh).readHeader(stream);
            return dictionary(stream).subOrEmptyDict("boundaryField");
        }
    }
    return {};
}

bool isNamed(const polyPatch& patch, const char* pattern)
{
    return std::regex_search(lowerCase(patch.name()), std::regex(pattern));
}

use useOf(const polyPatch& patch, const dictionary& conditions)
{
    const dictionary* given = conditions.findDict(patch.name(), keyType::REGEX);
    const word type = given != nullptr ? given->getOrDefault<word>("type", "") : "";
    if (std::regex_search(type, std::regex("[sS]lip|Wall")))
    {
        return use::solid;
    }
    if (isNamed(patch, "(in|out)(let|flow)|^(in|out)$|stream$|atmosphere")
        || (!type.empty() && type != "fixedValue"))
    {
        return use::open;
    }
    if (!type.empty() && given->found("value"))
    {
        ITstream& value = given->lookup("value");
        return word(value) == "uniform" && vector(value) == vector::zero ? use::solid
                                                                         : use::open;
    }
    return isNamed(patch, "wall|solid|grain|plate") ? use::solid : use::unknown;
}

//- A bit for each side of the bounds that a patch lies in; 0 if it leaves the sides
unsigned sidesOf(const polyPatch& patch)
{
    // A mesher may have moved some faces out of the plane, by this share of the side.
    const scalar leastCosine = 0.99, furthest = 0.01, strayShare = 0.05;
    const boundBox& bounds = patch.boundaryMesh().mesh().bounds();
    scalarField areas(7, 0);
    forAll(patch, i)
    {
        const vector& area = patch.faceAreas()[i];
        const label axis =
            findMax(List<scalar>{mag(area[0]), mag(area[1]), mag(area[2])});
        const point& end = area[axis] > 0 ? bounds.max() : bounds.min();
        const bool inSide = mag(area[axis]) > leastCosine * mag(area)
            && mag(patch.faceCentres()[i][axis] - end[axis])
                < furthest * bounds.span()[axis];
        areas[inSide ? 2 * axis + label(area[axis] > 0) : 6] += mag(area);
    }
    sumEntriesOverRanks(areas);
    unsigned sides = 0;
    for (label side = 0; side < 6 && areas[6] < strayShare * sum(areas); ++side)
    {
        sides |= unsigned(areas[side] > 0) << unsigned(side);
    }
    return sides;
}

//- Those of the sides whose opposite one is among them too
unsigned inPairs(const unsigned sides)
{
    return 3 * (sides & sides >> 1U & 0x15U);
}

} // namespace

patchRoles patchRoles::asTyped(const polyMesh& mesh)
{
    patchRoles roles;
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        roles.solid.append(isA<wallPolyPatch>(patch));
        roles.mirror.append(false);
    }
    return roles;
}

patchRoles patchRoles::ofCell(const polyMesh& mesh)
{
    patchRoles roles(asTyped(mesh));
    const polyBoundaryMesh& patches = mesh.boundaryMesh();
    DynamicList<label> plain;
    bool hasWalls = false, repeats = false;
    for (label i = 0; i < patches.nNonProcessor(); ++i)
    {
        const word& type = patches[i].type();
        if (onAnyRank(!patches[i].empty()) && type != "empty")
        {
            hasWalls = hasWalls || roles.solid[i];
            repeats = repeats || polyPatch::constraintType(type);
            if (!roles.solid[i] && !polyPatch::constraintType(type))
            {
                plain.append(i);
            }
        }
    }
    const dictionary conditions(plain.empty() ? dictionary() : startConditions(mesh));
    List<use> uses(patches.size());
    List<unsigned> sides(patches.size());
    unsigned open = 0, doubtful = 0;
    for (const label i : plain)
    {
        // A rank without faces of the patch knows no value on it.
        uses[i] = use(-maxOverRanks(-scalar(useOf(patches[i], conditions))));
        sides[i] = sidesOf(patches[i]);

        // Beside patches of 'type wall', one that is just a side may be an opening.
        const bool isOneSide = sides[i] != 0 && (sides[i] & (sides[i] - 1)) == 0;
        uses[i] =
            uses[i] == use::unknown && !(isOneSide && hasWalls) ? use::solid : uses[i];
        open |= uses[i] == use::open ? sides[i] : 0;
        doubtful |= uses[i] == use::unknown ? sides[i] : 0;
    }
    const unsigned ends = inPairs(open | doubtful);
    for (const label i : plain)
    {
        const std::string named = "patch '" + patches[i].name() + "' ";
        roles.mirror[i] = uses[i] != use::solid && (sides[i] & ends) != 0;
        roles.solid[i] = uses[i] != use::open && !roles.mirror[i];
        if (uses[i] == use::open && !roles.mirror[i])
        {
            roles.fault = named
                + "is an opening, but has none on the opposite side of the mesh. The "
                  "cell problems need an inlet and an outlet that face each other "
                  "along "
                  "x, y or z. If it is solid, give it 'type wall'.";
        }
        else if (
            repeats && (sides[i] & inPairs(doubtful)) != 0 && uses[i] != use::solid)
        {
            roles.fault = named
                + "has 'type patch', and may be a wall or an opening. Give it and the "
                  "opposite one 'type wall', or name them inlet and outlet.";
        }
        if (roles.mirror[i]
            && (roles.inlet < 0 || isNamed(patches[i], "in(let|flow)|^in$|upstream")))
        {
            roles.inlet = __builtin_ctz(sides[i] & ends);
        }
    }
    return roles;
}

} // namespace twoScale
} // namespace Foam
