// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_wallSlip_H
#define twoScale_wallSlip_H

#include "cellGraph.H"

namespace Foam
{
namespace twoScale
{

//- The walls' slip lengths in each fluid, from the optional field U
class wallSlip
{
    const cellGraph& graph_;

    //- Per patch [m]
    scalarField length1_, length2_;

    bool hasFriction_;

public:
    explicit wallSlip(const cellGraph& graph);

    //- Whether the walls can hold the fluid back. The second refuses a mesh whose walls
    //  cannot, and blames the third.
    bool hasFriction() const { return hasFriction_; }
    void checkFriction() const;
    fileName boundaryFile() const;

    scalar length(const label fluid, const label patchi) const
    {
        return (fluid == 1 ? length1_ : length2_)[patchi];
    }

    bool dependsOnFluid() const { return length1_ != length2_; }

    //- Per patch and face, with only fluid 1 or 2 present
    List<scalarField> lengths(label fluid) const;

    List<scalarField> lengths(const volScalarField& alpha) const;
};

} // namespace twoScale
} // namespace Foam

#endif
