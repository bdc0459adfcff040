// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_meshRefiner_H
#define twoScale_meshRefiner_H

#include "Time.H"
#include "volFieldsFwd.H"

#include <memory>

namespace Foam
{
class fvMesh;
class hexRef8;
class polyTopoChange;

namespace twoScale
{

/*
constant/dynamicMeshDict, with the keywords of OpenFOAM's dynamicRefineFvMesh:

    dynamicFvMesh       dynamicRefineFvMesh;
    field               alpha;
    lowerRefineLevel    0.001;      // cells between these two values are refined
    upperRefineLevel    0.999;
    maxRefinement       2;          // each level halves the cells
    nBufferLayers       1;          // optional, as are the rest
    refineInterval      1;          // 0 keeps the mesh as it is
    unrefineLevel       10;         // only cells below this value are merged
    maxCells            200000;
    dumpLevel           false;
*/
struct refinementSettings
{
    dictionary dict;

    //- Whether the case asks for refinement. The rest is read only if it does.
    bool wanted = false;

    word field;
    scalar lower = 0, upper = 1, unrefineLevel = GREAT;
    label maxRefinement = 0, nBufferLayers = 1, interval = 1, maxCells = labelMax;
    bool dumpLevel = false;

    explicit refinementSettings(const Time& runTime);
};

//- The mesh's cellLevel or pointLevel, which is 0 if it has never been refined
labelList levelsOf(const fvMesh& mesh, const word& name);

/*
Refines the mesh as constant/dynamicMeshDict says, with OpenFOAM's hexRef8.

A change of the mesh costs as much as several time steps. So unlike dynamicRefineFvMesh
itself, this waits until a cell in the field's range is too coarse, and then refines the
buffer layers with it. The cells that it chooses do not depend on the ranks.
*/
class meshRefiner
{
    fvMesh& mesh_;
    const refinementSettings settings_;
    std::unique_ptr<hexRef8> cutter_;

    //- Whether each cell is a hexahedron, as only those can be split
    List<bool> splittable_;
    bool warnedOfShape_ = false, warnedOfSize_ = false;

    static void checkCyclics(const fvMesh& mesh);
    void findSplittable();
    const volScalarField& field() const;

    //- The cells in the field's range, and so many layers around them
    List<bool> marked(label nLayers) const;

    //- Those cells that can and should be split, with any that the 2:1 rule adds
    labelList toSplit(const List<bool>& marks);

    //- The middle points of the families of cells that may be merged
    labelList toMerge() const;

    void change(polyTopoChange& changes, scalar width, bool splitting);
    bool tooCoarse();
    void refine(scalar width);

    //- Merge cells, if that saves more than this share of them
    bool coarsen(scalar width, scalar leastSaving);

public:
    explicit meshRefiner(fvMesh& mesh);
    ~meshRefiner();

    bool active() const { return bool(cutter_); }
    const refinementSettings& settings() const { return settings_; }

    //- Before a step, refine and coarsen where that is needed, and map the registered
    //  fields. Returns whether the mesh has changed. A long step does not wait for
    //  refineInterval.
    bool update(scalar width, bool longStep);

    //- The same for a new field, by one level at most. Even a few cells are merged.
    bool fit(scalar width);

    //- Write the mesh with its levels into a time folder, or into the draft of one
    void write(const fileName& folder) const;
};

} // namespace twoScale
} // namespace Foam

#endif
