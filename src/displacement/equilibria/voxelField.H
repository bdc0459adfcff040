// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelField_H
#define twoScale_voxelField_H

#include "invadingField.H"
#include "voxelBricks.H"

namespace Foam
{
namespace twoScale
{

/*
The invadingField of an image, with xi three voxels wide: a narrower interface sticks to
the grid. Voxels at the wall have the volumes and the openings of smoothWalls.H.

Each sweep takes an over-relaxed Newton step on the equation of each voxel, one colour
after the other. A voxel whose force is within the friction stays exactly as it is. So
leaving out the octets that sleep changes nothing, and nor does the number of ranks.
*/
class voxelField : public invadingField
{
public:
    //- The coefficients of one octet, as whole multiples of a unit. A lane with a well
    //  of 0 never moves.
    struct coefficients
    {
        //- Towards the other voxel of its pair along x, y and z, and away from it
        std::uint8_t opening[6][8];
        std::uint8_t volume[8], well[8];
        std::int16_t wetting[8];
    };

private:
    //- The pores with their ghosts, without, and those beside a wall
    const voxelMask& pores_;
    const voxelMask own_;
    voxelMask atWall_;

    std::vector<wallCosines> cosines_;
    voxelBricks u_;
    largeArray<coefficients> coefficients_;

    //- The wall of each voxel that has one, in the order of storage
    struct wall
    {
        std::uint16_t area;
        std::uint8_t depth, mineral;
    };
    std::vector<wall> walls_;
    double specificSurface_ = 0;

    //- The openings through a periodic side that an inlet has closed
    std::vector<std::pair<std::uint8_t*, std::uint8_t>> closed_;

    //- For each colour, a bit for each octet that another pressure could move
    std::vector<std::uint64_t> restless_[2];

    //- The bricks of the sweep in hand
    std::vector<int> queue_;

    float push_ = 0, friction_ = 0;

    //- The opening of a voxel's face on one side
    std::uint8_t& opening(const voxelPlace& place, voxelBricks::slot at, int side);

    void measure(const wettability& walls);
    void closePeriod(int axis);

    //- Update the octets of one colour that are awake
    template<int colour>
    void sweep(float overRelaxation, std::vector<voxelAddress>& taken);
    void sweepBoth(float overRelaxation, std::vector<voxelAddress>& taken);

public:
    //- The mask includes the ghosts, and must outlive the field.
    voxelField(const voxelMask& pores, const wettability& walls);

    double specificSurface() const override { return specificSurface_; }
    double pressureStep() const override;
    void begin(const start& from) override;
    void fill(const poreSet& set) override;
    void freeze(const poreSet& set) override;
    void press(double push, double friction) override;
    bool relax(int nSweeps, bool gently, std::vector<voxelAddress>& taken) override;
};

} // namespace twoScale
} // namespace Foam

#endif
