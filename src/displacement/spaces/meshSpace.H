// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_meshSpace_H
#define twoScale_meshSpace_H

#include "cellSides.H"
#include "poreSpace.H"

namespace Foam
{
namespace twoScale
{

//- A mesh's cells as a poreSpace, with its smooth walls and any periods
class meshSpace : public poreSpace
{
    const imageSlab& slab_;
    poreSet all_;
    scalarField volumes_;

    //- 1 for each cell and ghost that is a member, and else 0
    labelList flagsOf(const poreSet& set) const;

    //- Each cell's number before the mesh was decomposed. If that is not known, the
    //  cells are numbered by rank. Collective.
    labelList undecomposedNumbers() const;

public:
    const periodicCell& cell;
    const cellSides sides;

    //- The side of a voxel [m], and the interface's width in voxels
    const scalar unit, width;

    //- The slab and the voxel's size are those of the mesh's sample. They give the
    //  axes' numbers and the unit of length. The interface's width is in metres.
    meshSpace(
        const periodicCell& ofMesh, const imageSlab& slab, scalar voxelSize,
        scalar interfaceWidth);

    direction caseAxis(const int axis) const { return slab_.caseAxis(axis); }

    //- This rank's faces on a side
    labelList facesOn(const int side) const
    {
        return sides.facesOn(2 * caseAxis(side / 2) + side % 2);
    }

    //- What turns a volume in cubic metres into voxels. In 2-D the mesh is one voxel
    //  thick.
    scalar perVolume() const;

    int dimension() const override { return int(cell.axes().size()); }
    bool isPeriodic(const int axis) const override
    {
        return sides.isPeriodic(caseAxis(axis));
    }
    int size() const override { return int(volumes_.size()); }
    int numberOf(const voxelAddress at) const override { return int(at); }
    const poreSet& all() const override { return all_; }
    double volumeOf(const voxelAddress at) const override
    {
        return volumes_[label(at)];
    }
    double volumeOf(const poreSet& set) const override;
    poreSet onSide(int side) const override;
    poreSet halfAt(int side) const override;
    poreSet spanning(const poreSet& set, int axis) const override;
    poreSet connectedTo(const poreSet& set, const poreSet& seeds) const override;
    largeArray<arrival>
    spread(const fillStage* stage, const poreSet& seeds, int closedAxis) const override;
    std::unique_ptr<poreOrder>
    order(int side, largeArray<arrival> arrivals) const override;
    void write(const poreOrder& order, orderEncoder& out) const override;
    largeArray<arrival> read(orderDecoder& in) const override;
    std::string signature() const override;
    spheres inscribed() const override;
    vector placeOf(voxelAddress at) const override;
    vector wrapped(vector offset) const override;
    std::unique_ptr<invadingField> field(const wettability& walls) const override;
};

} // namespace twoScale
} // namespace Foam

#endif
