// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_cellField_H
#define twoScale_cellField_H

#include "invadingField.H"
#include "meshSpace.H"
#include "quad.H"

#include <array>

namespace Foam
{
namespace twoScale
{

/*
The invadingField of a mesh, with the case's interfaceWidth. The Laplacian is the
two-point one, corrected by least-squares gradients where the mesh is not orthogonal.

All cells take each step together, with momentum, so the result does not depend on their
numbering or the ranks. A cell sleeps until it or a neighbour moves. The correction is
dear and small, so it is renewed only every few steps.
*/
class cellField : public invadingField
{
    const meshSpace& space_;
    const cellGraph& graph_;

    //- A cell's links fill whole groups, the last of them with idle ones to itself, so
    //  that loops over a group have no branches. Its first group has the cell's number.
    static const int linksPerGroup = 6;
    struct linkGroup
    {
        label node[linksPerGroup];
        float conductance[linksPerGroup];

        //- The cell's next group, or 0
        label next;
    };
    std::vector<linkGroup> links_;

    //- The node that stands for each of the graph's ghosts. Only other ranks' cells are
    //  copied, and each copy wakes the cell that links to it, or else a spare node.
    DynamicList<label> nodeOfGhost_, besideRemote_;
    halo remote_;

    //- For each link, what multiplies the sum of both gradients in the flux, and the
    //  difference in u in its cell's gradient.
    using vectorGroup = std::array<quad, linksPerGroup>;
    std::vector<vectorGroup> skews_, weights_;
    bool orthogonal_ = true;

    //- A face of a wall or an inlet, with the volume between it and its cell's centre
    struct wallFace
    {
        label cell;
        scalar area, depth;
        wallCosines cosines;
    };
    std::vector<wallFace> walls_;

    struct cellState
    {
        float volume, well, wetting, lastStep, conductance, correction;
        bool frozen;
    };
    std::vector<cellState> cells_;

    //- These have the ghosts too.
    std::vector<float> u_, ghostsBefore_;
    std::vector<quad> gradient_;

    std::vector<std::uint8_t> awake_;

    //- The cells of the sweep in hand
    std::vector<label> queue_;

    float push_ = 0, friction_ = 0;

    //- The visitor gets each link's group, and its place there.
    template<class Visitor>
    void forEachLink(label cell, const Visitor& visit) const;

    wallFace measure(label face, const wallCosines& cosines) const;

    //- Make the links, but for those through the period of one axis, or -1
    void connect(int closedAxis);

    //- Bring u to the ghosts, and wake the cells beside those that have changed
    void exchange();

    //- Move the cells that are awake to the queue, and return their number
    label enqueue();

    void wakeAll();
    void correct(label nAwake);
    void sweep(label nAwake, float momentum, std::vector<voxelAddress>& taken);

public:
    cellField(const meshSpace& space, const wettability& walls);

    double specificSurface() const override;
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
