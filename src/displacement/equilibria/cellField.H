// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_cellField_H
#define twoScale_cellField_H

#include "invadingField.H"
#include "meshSpace.H"
#include "floatVector.H"

namespace Foam
{
namespace twoScale
{

/*
The invadingField of a mesh, with the case's interfaceWidth. The Laplacian is the
two-point one, corrected by least-squares gradients where the mesh is not orthogonal.

All cells take each step together, with momentum, so the result does not depend on their
numbering or the ranks. A cell sleeps until it or a neighbour moves.
*/
class cellField : public invadingField
{
    const meshSpace& space_;
    const cellGraph& graph_;

    struct link
    {
        label node;
        float conductance;

        //- What multiplies the sum of both gradients in the flux, and the difference in
        //  u in this cell's gradient
        floatVector skew, weight;
    };
    std::vector<link> links_;
    labelList firstLink_;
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
        float volume, well, wetting, lastStep;
        bool frozen;
    };
    std::vector<cellState> cells_;

    //- These have the ghosts too.
    std::vector<float> u_, ghostsBefore_;
    std::vector<floatVector> gradient_;

    poreSet awake_;
    float push_ = 0, friction_ = 0;

    wallFace measure(label face, const wallCosines& cosines) const;

    //- Make the links, but for those through the period of one axis, or -1
    void connect(int closedAxis);

    //- Bring u to the ghosts, and wake the cells beside those that have changed
    void exchange();

    void sweep(float momentum, std::vector<voxelAddress>& taken);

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
