// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_cellGraph_H
#define twoScale_cellGraph_H

#include "halo.H"
#include "fvMesh.H"
#include "volFieldsFwd.H"
#include "faceLink.H"
#include "patchRoles.H"

namespace Foam
{
namespace twoScale
{

//- A mesh as cells and the links between them. Beyond every processor, cyclic,
//  cyclicAMI and symmetry face lies a ghost cell, numbered after the real ones, so that
//  one loop over the links serves all of them. Such an outer link exists once on each
//  side, and a cyclicAMI face has one for each face that it overlaps.
class cellGraph
{
public:
    using link = faceLink;

    struct ghost
    {
        link connection;
        //- The periodic translation from the cell that is copied to the ghost
        vector shift;
        //- Whether the ghost is the owner's reflection in a symmetry plane
        bool mirrored;
        //- The rank and the number of the cell that is copied
        label rank;
        label cell;
        //- The mesh's face that the link crosses
        label face;
    };

private:
    const fvMesh& mesh_;
    const labelUList& owner_;
    const labelUList& neighbour_;
    const vectorField& areas_;
    const vectorField& faceCentres_;
    const vectorField& centres_;
    const patchRoles roles_;

    DynamicList<ghost> ghosts_;
    halo halo_;
    labelList wallPatches_;
    word rotationalPatch_;

    //- Each cell's links, in compressed rows, made on demand
    mutable labelList linkStart_;
    mutable labelList cellLinks_;

    void addMatchedGhosts();
    void addOverlapGhosts(label patchi);
    void addMirrorGhosts(const polyPatch& patch);

public:
    //- For a flow, whose inlets and outlets stay boundaries
    explicit cellGraph(const fvMesh& mesh) : cellGraph(mesh, patchRoles::asTyped(mesh))
    {
    }
    cellGraph(const fvMesh& mesh, patchRoles roles);
    cellGraph(const cellGraph&) = delete;
    void operator=(const cellGraph&) = delete;

    const fvMesh& mesh() const { return mesh_; }
    label nCells() const { return mesh_.nCells(); }

    //- Cells and ghosts
    label nNodes() const { return nCells() + ghosts_.size(); }

    //- The inner links, numbered as the mesh's faces, then one for each ghost
    label nLinks() const { return neighbour_.size() + ghosts_.size(); }

    link operator[](const label i) const
    {
        if (i >= neighbour_.size())
        {
            return ghosts_[i - neighbour_.size()].connection;
        }
        const point& centre = centres_[owner_[i]];
        return {
            owner_[i], neighbour_[i], areas_[i], centres_[neighbour_[i]] - centre,
            faceCentres_[i] - centre};
    }

    const UList<ghost>& ghosts() const { return ghosts_; }
    const halo& exchange() const { return halo_; }

    const patchRoles& roles() const { return roles_; }

    //- Patches that are neither coupled, mirror planes nor empty
    const labelList& wallPatches() const { return wallPatches_; }

    //- The name of a wedge or rotational cyclic patch, which has no links
    const word& rotationalPatch() const { return rotationalPatch_; }

    //- The links of one cell
    SubList<label> linksOf(label cell) const;

    //- The cell or ghost at the other end of one of a cell's links
    label across(const label i, const label cell) const
    {
        if (i >= neighbour_.size())
        {
            return nCells() + i - neighbour_.size();
        }
        return owner_[i] + neighbour_[i] - cell;
    }

    //- Convert a flux on the links to a flux on the mesh's faces
    scalarField onFaces(const scalarField& flux) const;

    //- Cell values, followed by the ghosts' copies. Collective.
    template<class Type>
    Field<Type> extended(const UList<Type>& values) const
    {
        Field<Type> all(nNodes());
        std::copy_n(values.begin(), nCells(), all.begin());
        halo_.fill(all.data());
        return all;
    }
};

} // namespace twoScale
} // namespace Foam

#endif
