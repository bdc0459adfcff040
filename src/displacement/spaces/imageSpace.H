// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageSpace_H
#define twoScale_imageSpace_H

#include "poreSpace.H"

namespace Foam
{
namespace twoScale
{

//- An image's pore voxels as a poreSpace
class imageSpace : public poreSpace
{
    const voxelNumbering pores_;
    const voxelMask own_;

public:
    //- The space must outlive its orders. Collective.
    explicit imageSpace(const voxelMask& pores)
        : pores_(voxelNumbering::withGhosts(pores)),
          own_(pores)
    {
    }

    //- The numbers of the pore voxels and their ghosts
    const voxelNumbering& numbering() const { return pores_; }

    int dimension() const override { return own_.slab().dimension(); }
    bool isPeriodic(const int axis) const override { return own_.slab().wraps(axis); }
    int size() const override { return pores_.size(); }
    int numberOf(const voxelAddress at) const override { return pores_.from(at); }
    const poreSet& all() const override { return own_; }
    double volumeOf(voxelAddress) const override { return 1; }
    double volumeOf(const poreSet& set) const override;

    poreSet onSide(const int side) const override
    {
        return own_.onSide(side / 2, side % 2);
    }

    poreSet halfAt(int side) const override;
    poreSet spanning(const poreSet& set, int axis) const override;
    poreSet connectedTo(const poreSet& set, const poreSet& seeds) const override;

    largeArray<arrival> spread(
        const fillStage* stage, const poreSet& seeds,
        const int closedAxis) const override
    {
        return floodFillFrom(pores_, seeds, closedAxis, {stage, nullptr, nullptr});
    }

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
