// SPDX-License-Identifier: GPL-3.0-or-later

#include "rockModel.H"
#include "application.H"
#include "input.H"
#include "parallel.H"
#include "rockTable.H"
#include "IFstream.H"
#include "labelIOList.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A field of the folder constant. decomposePar leaves that alone, so each rank takes
//  its cells from the whole.
class constantField
{
    const fvMesh& mesh_;
    dictionary entries_;
    word kind_;
    labelList addressing_;

public:
    fileName file;

    static fileName find(const Time& runTime, const word& name)
    {
        const fileName whole(caseFile(runTime, "constant" / name)),
            own(runTime.path() / "constant" / name);
        return isFile(whole) ? whole : isFile(own) ? own : fileName::null;
    }

    constantField(const fvMesh& mesh, const word& name, const dimensionSet& dimensions)
        : mesh_(mesh),
          file(find(mesh.time(), name))
    {
        if (file.empty())
        {
            return;
        }
        checkEncoding(file);
        IFstream stream(file);
        IOobject header(name, mesh.time().constant(), mesh);
        header.readHeader(stream);
        kind_ = header.headerClassName();
        entries_.name() = file;
        entries_.read(stream);
        if (!entries_.found("internalField")
            || dimensionSet(entries_.lookup("dimensions")) != dimensions)
        {
            refuse(
                file,
                "must be a field with an 'internalField', and with 'dimensions' [0 2 0 "
                "0 0 0 0] for K or none for the porosity.");
        }
        if (Pstream::parRun() && file == caseFile(mesh.time(), "constant" / name))
        {
            addressing_ = labelIOList(IOobject(
                "cellProcAddressing", mesh.facesInstance(), polyMesh::meshSubDir, mesh,
                IOobject::MUST_READ, IOobject::NO_WRITE, false));
        }
    }

    template<class Type>
    Field<Type> values() const
    {
        const bool shared = onAnyRank(!addressing_.empty());
        const Field<Type> all(
            "internalField", entries_,
            shared ? sumOverRanks(mesh_.nCells()) : mesh_.nCells());
        return shared ? Field<Type>(all, addressing_) : all;
    }

    symmTensorField tensors() const
    {
        if (kind_ == "volVectorField")
        {
            const vectorField sides(values<vector>());
            return symmTensorField(
                sides.component(0) * sqr(vector(1, 0, 0))
                + sides.component(1) * sqr(vector(0, 1, 0))
                + sides.component(2) * sqr(vector(0, 0, 1)));
        }
        return file.empty()                 ? symmTensorField()
            : kind_ == "volSymmTensorField" ? values<symmTensor>()
            : kind_ == "volTensorField"
            ? symmTensorField(symm(values<tensor>()))
            : symmTensorField(values<scalar>() * symmTensor::I);
    }
};

//- sqrt(porosity / permeability) of the rock that the table is for; 0 if Pc is not
//  scaled
scalar leverettReference(const dictionary& dict, const rockTable& table)
{
    if (dict.isDict("leverett"))
    {
        const dictionary& own = dict.subDict("leverett");
        checkKeywords(own, {"permeability", "porosity"});
        return sqrt(
            readPositive(own, "porosity", dimless)
            / readPositive(own, "permeability", dimArea));
    }
    if (!dict.getOrDefault("leverett", false))
    {
        return 0;
    }
    if (table.porosity <= 0 || tr(table.permeability) <= 0)
    {
        refuse(
            dict, "leverett",
            "needs the rock that " + table.file()
                + " is for. Write: leverett { permeability 1e-13; porosity 0.2; }");
    }
    return sqrt(3 * table.porosity / tr(table.permeability));
}

//- A zone's porosity, permeability and Leverett reference, and whether fields take the
//  place of the first two
struct zoneRock
{
    bool porosityFromField, permeabilityFromField;
    scalar porosity = 0, reference;
    symmTensor permeability = Zero;

    zoneRock(
        const darcyZone& zone, const rockTable& table, const constantField& porosities,
        const constantField& permeabilities)
        : porosityFromField(!porosities.file.empty() && !zone.own.found("porosity")),
          permeabilityFromField(
              !permeabilities.file.empty() && !zone.own.found("permeability")
              && table.isRelative()),
          reference(leverettReference(zone.dict, table))
    {
        const dictionary& dict = zone.dict;
        if (!porosityFromField)
        {
            porosity = dict.found("porosity") || table.porosity <= 0 ? min(
                           readPositive(dict, "porosity", dimless),
                           readFraction(dict, "porosity"))
                                                                     : table.porosity;
        }
        if (!permeabilityFromField)
        {
            const bool given = table.isRelative()
                && (dict.found("permeability") || tr(table.permeability) <= 0);
            permeability = symm(
                zone.rotation() & (given ? readPermeability(dict) : table.permeability)
                & zone.rotation().T());
        }
        if (porosityFromField && dict.found("porosity") && table.isRelative())
        {
            warn(
                dict.name() + ": 'porosity' has no effect beside " + porosities.file
                + '.');
        }
        if (permeabilityFromField && dict.found("permeability"))
        {
            warn(
                dict.name() + ": 'permeability' has no effect beside "
                + permeabilities.file + '.');
        }
        if (!permeabilities.file.empty() && !table.isRelative())
        {
            warn(
                permeabilities.file + " has no effect on the mobilities of "
                + table.file() + ". A table of kr takes it, with 'mu' for each fluid.");
        }
        const bool capillary = dict.getOrDefault("capillarity", false);
        if (capillary ? reference == 0
                    && (permeabilityFromField || zone.own.found("permeability"))
                    && !zone.own.found("file")
                      : reference > 0)
        {
            warn(
                dict.name()
                + (capillary
                       ? ": Pc is the table's whatever the permeability. 'leverett' "
                         "scales it."
                       : ": 'leverett' has no effect without 'capillarity true;'."));
        }
    }
};

} // namespace

std::string shownCell(const fvMesh& mesh, const label cell)
{
    const point& centre = mesh.cellCentres()[cell];
    return "cell " + std::to_string(cell)
        + (Pstream::parRun() ? " of rank " + std::to_string(myRank()) : "") + ", at ("
        + shown(centre.x()) + ' ' + shown(centre.y()) + ' ' + shown(centre.z()) + ')';
}

bool rockModel::hasFields(const Time& runTime)
{
    return onAnyRank(
        !constantField::find(runTime, "K").empty()
        || !constantField::find(runTime, "porosity").empty());
}

rockModel::rockModel(const fvMesh& mesh)
{
    const constantField porosityFile(mesh, "porosity", dimless),
        permeabilityFile(mesh, "K", dimArea);
    porosity =
        porosityFile.file.empty() ? scalarField() : porosityFile.values<scalar>();
    permeability = permeabilityFile.tensors();
    porosity.resize(mesh.nCells());
    permeability.resize(mesh.nCells());
    pressureScale.resize(mesh.nCells());

    const std::vector<darcyZone> zones(readZones(mesh));
    std::vector<rockTable> tables;
    for (const darcyZone& one : zones)
    {
        tables.emplace_back(one.dict, mesh.time().globalPath());
        nAxes = max(nAxes, tables.back().nAxes);
    }
    scalarField number(mesh.nCells());
    for (std::size_t i = 0; i < zones.size(); ++i)
    {
        tables[i].printNotes();
        curves_.push_back(tables[i].curves(nAxes));
        rotations_.push_back(zones[i].rotation());
        files_.append(tables[i].file());
        const zoneRock rock(zones[i], tables[i], porosityFile, permeabilityFile);
        scalar largest = 0;
        for (const label cell : zones[i].cells)
        {
            number[cell] = scalar(i);
            porosity[cell] = rock.porosityFromField ? porosity[cell] : rock.porosity;
            permeability[cell] =
                rock.permeabilityFromField ? permeability[cell] : rock.permeability;
            if (!(porosity[cell] > 0 && porosity[cell] <= 1))
            {
                refuse(
                    porosityFile.file,
                    "is " + shown(porosity[cell]) + " in " + shownCell(mesh, cell)
                        + ". Give fractions above 0.");
            }
            if (!std::isfinite(cmptSum(permeability[cell]))
                || !isPositiveDefinite(permeability[cell]))
            {
                refuse(
                    rock.permeabilityFromField ? permeabilityFile.file
                                               : tables[i].file(),
                    "the permeability is not positive definite in "
                        + shownCell(mesh, cell)
                        + ". Correct it, or give 'permeability'; take cells that "
                          "nothing can pass out of the mesh.");
            }
            pressureScale[cell] = rock.reference > 0
                ? sqrt(3 * porosity[cell] / tr(permeability[cell])) / rock.reference
                : 1;
            largest = max(largest, cmptMax(permeability[cell]));
        }
        doubtUnits(
            zones[i].dict,
            rock.permeabilityFromField ? permeabilityFile.file : zones[i].dict.name(),
            maxOverRanks(largest));
    }

    const faceGraph& faces = faceGraph::New(mesh);
    porosity = faces.nodes(porosity);
    permeability = faces.nodes(permeability);
    pressureScale = faces.nodes(pressureScale);
    number = faces.nodes(number);
    zone.resize(number.size());
    forAll(zone, node)
    {
        zone[node] = label(std::lround(number[node]));
    }
}

bool rockModel::hasHysteresis() const
{
    return std::any_of(
        curves_.begin(), curves_.end(),
        [](const saturationCurves& one) { return one.hasHysteresis(); });
}

} // namespace twoScale
} // namespace Foam
