// SPDX-License-Identifier: GPL-3.0-or-later

#include "rockModel.H"
#include "openCase.H"
#include "input.H"
#include "parallel.H"
#include "IFstream.H"
#include "labelIOList.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A field of the folder constant, or else of 0. decomposePar leaves constant alone, so
//  each rank takes its cells from the whole.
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
        const fileName first(runTime.path() / "0" / name);
        return isFile(whole)                           ? whole
            : isFile(own)                              ? own
            : isFile(first) && !keepsEarlierDefaults() ? first
                                                       : fileName::null;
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
    if (table.ownPorosity() <= 0 || tr(table.ownPermeability()) <= 0)
    {
        refuse(
            dict, "leverett",
            "needs the rock that " + table.file()
                + " is for. Write: leverett { permeability 1e-13; porosity 0.2; }");
    }
    return sqrt(3 * table.ownPorosity() / tr(table.ownPermeability()));
}

//- Warn of the entries of a zone that the fields override, and of a permeability that
//  does not act as it may be meant to
void nameOverridden(
    const darcyZone& zone, const rockTable& table, const fileName& porosities,
    const fileName& permeabilities)
{
    const dictionary& dict = zone.dict;
    const auto nameBeside = [&](const word& keyword, const fileName& field)
    {
        if (!field.empty() && table.isRelative() && dict.found(keyword)
            && !zone.own.found(keyword))
        {
            warn(
                dict.name() + ": '" + keyword + "' has no effect beside " + field
                + '.');
        }
    };
    nameBeside("porosity", porosities);
    nameBeside("permeability", permeabilities);
    if (!permeabilities.empty() && !table.isRelative())
    {
        refuseIfNew(
            permeabilities,
            "cannot act on the mobilities of " + table.file()
                + ". A table of kr takes it, with 'mu' for each fluid.");
    }
    const bool differs = zone.own.found("permeability")
        || (!permeabilities.empty() && table.isRelative());
    if (differs && !zone.own.found("file") && dict.getOrDefault("capillarity", false)
        && leverettReference(dict, table) == 0)
    {
        warn(
            dict.name()
            + ": Pc is the table's whatever the permeability. 'leverett' scales it.");
    }
}

} // namespace

std::string shownCell(const fvMesh& mesh, const label cell)
{
    const point& centre = mesh.cellCentres()[cell];
    return "cell " + std::to_string(cell)
        + (Pstream::parRun() ? " of rank " + std::to_string(myRank()) : "") + ", at ("
        + asText(centre.x()) + ' ' + asText(centre.y()) + ' ' + asText(centre.z())
        + ')';
}

bool rockModel::hasFields(const Time& runTime)
{
    return onAnyRank(
        !constantField::find(runTime, "K").empty()
        || !constantField::find(runTime, "porosity").empty());
}

rockModel::rockModel(const darcySettings& settings)
{
    const fvMesh& mesh = settings.mesh;
    const constantField porosityFile(mesh, "porosity", dimless),
        permeabilityFile(mesh, "K", dimArea);
    porosity =
        porosityFile.file.empty() ? scalarField() : porosityFile.values<scalar>();
    permeability = permeabilityFile.tensors();
    porosity.resize(mesh.nCells());
    permeability.resize(mesh.nCells());
    pressureScale.resize(mesh.nCells());
    zone.resize(mesh.nCells());

    for (const darcyZone& one : settings.zones)
    {
        const rockTable table(one.dict, mesh.time().globalPath());
        table.printNotes();
        curves_.push_back(table.curves());
        rotations_.push_back(readRotation(one.dict));
        files_.append(table.file());
        nAxes = max(nAxes, curves_.back().nAxes);
        nameOverridden(one, table, porosityFile.file, permeabilityFile.file);

        if (porosityFile.file.empty() || one.own.found("porosity"))
        {
            UIndirectList<scalar>(porosity, one.cells) = table.porosity();
        }
        const bool fromField = !permeabilityFile.file.empty() && table.isRelative()
            && !one.own.found("permeability");
        if (!fromField)
        {
            const tensor& rotation = rotations_.back();
            UIndirectList<symmTensor>(permeability, one.cells) =
                symm(rotation & table.permeability() & rotation.T());
        }

        const scalar reference = leverettReference(one.dict, table);
        scalar largest = 0;
        for (const label cell : one.cells)
        {
            zone[cell] = files_.size() - 1;
            if (!(porosity[cell] > 0 && porosity[cell] <= 1))
            {
                refuse(
                    porosityFile.file,
                    "is " + asText(porosity[cell]) + " in " + shownCell(mesh, cell)
                        + ". Give fractions above 0.");
            }
            if (!std::isfinite(cmptSum(permeability[cell]))
                || !isPositiveDefinite(permeability[cell]))
            {
                refuse(
                    fromField ? permeabilityFile.file : table.file(),
                    "the permeability is not positive definite in "
                        + shownCell(mesh, cell)
                        + ". Correct it, or give 'permeability'; take cells that "
                          "nothing can pass out of the mesh.");
            }
            pressureScale[cell] = reference > 0
                ? sqrt(3 * porosity[cell] / tr(permeability[cell])) / reference
                : 1;
            largest = max(largest, cmptMax(permeability[cell]));
        }
        doubtUnits(
            one.dict, fromField ? permeabilityFile.file : one.dict.name(),
            maxOverRanks(largest));
    }
    for (saturationCurves& one : curves_)
    {
        one.nAxes = nAxes;
    }

    const faceGraph& faces = faceGraph::New(mesh);
    porosity = faces.nodes(porosity);
    permeability = faces.nodes(permeability);
    pressureScale = faces.nodes(pressureScale);
    zone = faces.labelsAtNodes(zone);
}

bool rockModel::hasHysteresis() const
{
    return std::any_of(
        curves_.begin(), curves_.end(),
        [](const saturationCurves& one) { return one.hasHysteresis(); });
}

} // namespace twoScale
} // namespace Foam
