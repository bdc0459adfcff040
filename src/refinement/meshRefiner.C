// SPDX-License-Identifier: GPL-3.0-or-later

#include "meshRefiner.H"
#include "openCase.H"
#include "atomicFile.H"
#include "faceGraph.H"
#include "input.H"
#include "memoryLimit.H"
#include "memoryNeeds.H"
#include "parallel.H"
#include "refinedFields.H"
#include "unusedInput.H"

#include "hexRef8.H"
#include "mapPolyMesh.H"
#include "polyTopoChange.H"

#include <numeric>

namespace Foam
{
namespace twoScale
{

refinementSettings::refinementSettings(const Time& runTime)
{
    const fileName file(caseFile(runTime, "constant/dynamicMeshDict"));
    const dictionary whole(isFile(file) ? readDictionary(file, "") : dictionary());
    const word kind = whole.getOrDefault<word>("dynamicFvMesh", "staticFvMesh");
    wanted = kind == "dynamicRefineFvMesh";
    if (!wanted)
    {
        return;
    }
    const dictionary& given = whole.optionalSubDict(kind + "Coeffs");
    dict = given;
    dict.name() = given.name();
    for (const char* keyword : {"field", "maxRefinement"})
    {
        if (!dict.found(keyword))
        {
            refuse(
                dict, keyword,
                "is missing. Write, say, 'field alpha;' and 'maxRefinement 2;'.");
        }
    }
    field = dict.get<word>("field");
    lower = readNumber(dict, "lowerRefineLevel", dimless);
    upper = readNumber(dict, "upperRefineLevel", dimless);
    if (lower >= upper)
    {
        refuse(
            dict, "lowerRefineLevel",
            "must be below upperRefineLevel. For alpha, write 0.001 and 0.999.");
    }
    maxRefinement = readCount(dict, "maxRefinement", 1);
    maxCells = readCount(dict, "maxCells", maxCells);
    const auto countOrZero = [&](const word& keyword)
    {
        return dict.getOrDefault<scalar>(keyword, 1) == 0 ? 0
                                                          : readCount(dict, keyword, 1);
    };
    interval = countOrZero("refineInterval");

    // Without a buffer, cells at the edge of the range would be split and merged in
    // turn.
    nBufferLayers = max(countOrZero("nBufferLayers"), label(1));
    dict.readIfPresent("unrefineLevel", unrefineLevel);
    dict.readIfPresent("dumpLevel", dumpLevel);

    nameOtherEntries(
        dict,
        "dynamicFvMesh field lowerRefineLevel upperRefineLevel unrefineLevel "
        "maxRefinement maxCells refineInterval nBufferLayers dumpLevel correctFluxes");
    if (dict.found("correctFluxes"))
    {
        nameIgnored(
            "constant/dynamicMeshDict: correctFluxes",
            "phi is always found anew, and made solenoidal");
    }
}

labelList levelsOf(const fvMesh& mesh, const word& name)
{
    const label size = name == "cellLevel" ? mesh.nCells() : mesh.nPoints();
    const labelIOList levels(
        IOobject(
            name, mesh.facesInstance(), polyMesh::meshSubDir, mesh,
            IOobject::READ_IF_PRESENT, IOobject::NO_WRITE, false),
        labelList(size, 0));
    if (onAnyRank(levels.size() != size))
    {
        refuse(
            levels.objectPath(),
            "belongs to an earlier mesh. Remove cellLevel, pointLevel, level0Edge and "
            "refinementHistory from that folder.");
    }
    return labelList(levels);
}

// OpenFOAM misorders the new faces of a cyclic pair that lies on two ranks, where they
// meet a second pair.
void meshRefiner::checkCyclics(const fvMesh& mesh)
{
    wordList names;
    bool parted = false;
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        parted = parted || patch.type() == "processorCyclic";
        if (patch.type() == "cyclic")
        {
            names.append(patch.name());
        }
    }
    if (onAnyRank(parted) && names.size() > 2)
    {
        refuse(
            mesh.time().globalPath() / "system/decomposeParDict",
            "puts the two sides of a cyclic pair on different ranks, where they cannot "
            "be refined. Add 'preservePatches ("
                + string(listed(names)).replaceAll(",", "")
                + ");', and run decomposePar -force.");
    }
}

meshRefiner::meshRefiner(fvMesh& mesh) : mesh_(mesh), settings_(mesh.time())
{
    if (settings_.wanted)
    {
        // hexRef8 would stop with a stack trace at the levels of another mesh.
        levelsOf(mesh, "cellLevel");
        levelsOf(mesh, "pointLevel");
        checkCyclics(mesh);
        cutter_.reset(new hexRef8(mesh));
        findSplittable();
        if (mesh.nSolutionD() < 3)
        {
            Info << "Refinement splits the cells through the thickness of a 2-D mesh "
                    "too."
                 << endl;
        }
    }
}

meshRefiner::~meshRefiner() = default;

// A cell's corners are its points of no higher level than its own. It needs eight, and
// each of its faces four.
void meshRefiner::findSplittable()
{
    const labelList& pointLevel = cutter_->pointLevel();
    const labelList& cellLevel = cutter_->cellLevel();
    const auto nCorners = [&](const labelUList& points, const label level)
    {
        return std::count_if(
            points.begin(), points.end(),
            [&](const label point) { return pointLevel[point] <= level; });
    };
    splittable_.resize(mesh_.nCells());
    forAll(splittable_, i)
    {
        splittable_[i] = mesh_.cells()[i].size() >= 6
            && nCorners(mesh_.cellPoints(i), cellLevel[i]) == 8;
    }
    const faceGraph& faces = faceGraph::New(mesh_);
    const labelList levels(faces.labelsAtNodes(cellLevel));
    scalarField numbers(mesh_.nFaces());
    std::iota(numbers.begin(), numbers.end(), 0);
    numbers = faces.flat(numbers);
    forAll(numbers, face)
    {
        const label own = faces.owner[face], other = faces.neighbour[face];
        if (nCorners(
                mesh_.faces()[label(numbers[face])], max(levels[own], levels[other]))
            != 4)
        {
            splittable_[own] = splittable_[face < faces.nInner ? other : own] = false;
        }
    }
}

const volScalarField& meshRefiner::field() const
{
    if (!mesh_.foundObject<volScalarField>(settings_.field))
    {
        refuse(
            settings_.dict, "field",
            "is " + settings_.field
                + ", but there is no such scalar field. Write alpha.");
    }
    return mesh_.lookupObject<volScalarField>(settings_.field);
}

List<bool> meshRefiner::marked(const label nLayers) const
{
    const faceGraph& faces = faceGraph::New(mesh_);
    const scalarField values(faces.nodes(field()));

    // -1 below the range, 0 within it, and 1 above
    const auto side = [&](const label node) {
        return int(values[node] >= settings_.upper)
            - int(values[node] <= settings_.lower);
    };
    scalarField marks(faces.nNodes());
    forAll(marks, node)
    {
        marks[node] = side(node) == 0 ? 1 : 0;
    }
    forAll(faces.owner, face)
    {
        if (side(faces.owner[face]) * side(faces.neighbour[face]) < 0)
        {
            marks[faces.owner[face]] = marks[faces.neighbour[face]] = 1;
        }
    }
    for (label layer = 0; layer < nLayers; ++layer)
    {
        const scalarField inner(faces.nodes(marks));
        forAll(faces.owner, face)
        {
            if (faces.difference(face, inner) != 0)
            {
                marks[faces.owner[face]] = marks[faces.neighbour[face]] = 1;
            }
        }
    }
    List<bool> result(faces.nCells);
    std::copy_n(marks.begin(), faces.nCells, result.begin());
    return result;
}

labelList meshRefiner::toSplit(const List<bool>& marks)
{
    DynamicList<label> wanted, possible;
    forAll(marks, i)
    {
        if (marks[i] && cutter_->cellLevel()[i] < settings_.maxRefinement)
        {
            wanted.append(i);
        }
    }
    if (!onAnyRank(!wanted.empty()))
    {
        return {};
    }

    // Add the coarser neighbours. Then drop the cells that cannot be split, and those
    // that would need one of them to be.
    const labelList consistent(cutter_->consistentRefinement(wanted, true));
    for (const label cell : consistent)
    {
        if (splittable_[cell])
        {
            possible.append(cell);
        }
    }
    if (!warnedOfShape_ && onAnyRank(possible.size() < consistent.size()))
    {
        warn("the interface has reached cells that are no hexahedra. They cannot be "
             "refined, and it is not accurate there. In snappyHexMeshDict, write "
             "'mergePatchFaces false;'.");
        warnedOfShape_ = true;
    }
    labelList chosen(cutter_->consistentRefinement(possible, false));
    if (mesh_.globalData().nTotalCells() + 7.0 * sumOverRanks(chosen.size())
        > settings_.maxCells)
    {
        if (!warnedOfSize_)
        {
            refuseIfNew(
                settings_.dict.name(),
                "the mesh would exceed 'maxCells', and leave the interface on coarse "
                "cells, where it is not accurate. Raise that number, and go on from "
                "the last time.");
        }
        warnedOfSize_ = true;
        return {};
    }
    return chosen;
}

labelList meshRefiner::toMerge() const
{
    const List<bool> marks(marked(settings_.nBufferLayers));
    const scalarField& values = field();
    DynamicList<label> points;
    for (const label point : cutter_->getSplitPoints())
    {
        const labelList& family = mesh_.pointCells()[point];
        if (std::none_of(
                family.begin(), family.end(),
                [&](const label cell)
                { return marks[cell] || values[cell] >= settings_.unrefineLevel; }))
        {
            points.append(point);
        }
    }
    return cutter_->consistentUnrefinement(points, false);
}

void meshRefiner::change(
    polyTopoChange& changes, const scalar width, const bool splitting)
{
    const label before = mesh_.globalData().nTotalCells();
    refinedFields fields(
        mesh_.lookupObjectRef<volScalarField>("alpha"), width, splitting);
    const autoPtr<mapPolyMesh> map(changes.changeMesh(mesh_, false));
    mesh_.updateMesh(*map);
    cutter_->updateMesh(*map);
    splittable_ = List<bool>(splittable_, map->cellMap());
    fields.finish(map->cellMap());
    Info << (splitting ? "Refined" : "Unrefined") << " from " << before << " to "
         << mesh_.globalData().nTotalCells() << " cells." << endl;
}

bool meshRefiner::tooCoarse()
{
    return onAnyRank(!toSplit(marked(0)).empty());
}

void meshRefiner::refine(const scalar width)
{
    // maxCells may leave no room for the buffer.
    labelList cells(toSplit(marked(settings_.nBufferLayers)));
    if (!onAnyRank(!cells.empty()))
    {
        cells = toSplit(marked(0));
    }
    checkMemory(
        settings_.dict.name(), "the refined mesh", 7.0 * cells.size() * bytesOfPoreFlow,
        "Lower 'maxRefinement' or 'maxCells'.");
    polyTopoChange changes(mesh_);
    cutter_->setRefinement(cells, changes);
    change(changes, width, true);
}

bool meshRefiner::coarsen(const scalar width, const scalar leastSaving)
{
    const labelList points(toMerge());
    if (7 * sumOverRanks(points.size())
        <= leastSaving * mesh_.globalData().nTotalCells())
    {
        return false;
    }
    polyTopoChange changes(mesh_);
    cutter_->setUnrefinement(points, changes);
    change(changes, width, false);
    const_cast<refinementHistory&>(cutter_->history()).compact();
    return true;
}

bool meshRefiner::fit(const scalar width)
{
    const bool merged = coarsen(width, 0), splits = tooCoarse();
    if (splits)
    {
        refine(width);
    }
    return merged || splits;
}

bool meshRefiner::update(const scalar width, const bool longStep)
{
    // fvOptions choose their cells anew while this is set, as it is by a change.
    mesh_.topoChanging(false);
    const label index = mesh_.time().timeIndex(), interval = settings_.interval;
    if (!active() || interval == 0 || (!longStep && index % interval != 0))
    {
        return false;
    }

    // Cells are merged once that saves this share of them. Where nothing is to be
    // refined, that is looked into only once in so many intervals.
    const scalar leastSaving = 0.1;
    const label idleIntervals = 20;
    bool splits = tooCoarse();
    if (splits || index / interval % idleIntervals == 0)
    {
        coarsen(width, leastSaving);
    }
    for (label pass = 0; splits && pass < settings_.maxRefinement; ++pass)
    {
        refine(width);
        splits = tooCoarse();
    }
    return mesh_.topoChanging();
}

void meshRefiner::write(const fileName& folder) const
{
    if (!active())
    {
        return;
    }
    const bool plainFiles = fileHandler().type() == "uncollated";
    const auto store = [&](const regIOobject& object)
    {
        plainFiles ? writeObject(object, folder / object.local() / object.name())
                   : writeObject(object);
    };
    mesh_.setInstance(mesh_.time().timeName());
    cutter_->setInstance(mesh_.time().timeName());
    for (const word& name : mesh_.thisDb().sortedToc())
    {
        const regIOobject& object = *mesh_.thisDb()[name];
        if (name == "faces" && mesh_.time().writeFormat() == IOstream::ASCII)
        {
            // The mesh's own list of faces is of a class that only binary files have.
            IOobject plain(object);
            plain.readOpt() = IOobject::NO_READ;
            plain.registerObject() = false;
            store(faceIOList(plain, mesh_.faces()));
        }
        else if (object.local() == polyMesh::meshSubDir && name != "tetBasePtIs")
        {
            store(object);
        }
    }
    if (settings_.dumpLevel)
    {
        volScalarField levels(
            IOobject(
                "cellLevel", mesh_.time().timeName(), mesh_, IOobject::NO_READ,
                IOobject::NO_WRITE, false),
            mesh_, dimensionedScalar("zero", dimless, 0), "zeroGradient");
        std::copy(
            cutter_->cellLevel().begin(), cutter_->cellLevel().end(), levels.begin());
        levels.correctBoundaryConditions();
        store(levels);
    }
}

} // namespace twoScale
} // namespace Foam
