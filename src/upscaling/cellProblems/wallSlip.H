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

    //- The slip lengths in fluids 1 and 2, for each patch [m]
    scalarField length1_, length2_;

    bool hasFriction_;

public:
    //- The drag of a floor and a lid, which a 2-D case may have [1/m^2]
    const scalar lidDrag;

    explicit wallSlip(const cellGraph& graph);

    //- Whether any wall has friction, and so can hold the fluid back
    bool hasFriction() const { return hasFriction_; }

    //- Refuse a mesh whose walls have no friction
    void checkFriction() const;

    //- The file that such a refusal names
    fileName boundaryFile() const;

    scalar length(const label fluid, const label patchi) const
    {
        return (fluid == 1 ? length1_ : length2_)[patchi];
    }

    bool dependsOnFluid() const { return length1_ != length2_; }

    //- The slip length of each patch's faces: with fluid 1 or 2 alone, or for an alpha
    List<scalarField> lengths(label fluid) const;

    List<scalarField> lengths(const volScalarField& alpha) const;
};

} // namespace twoScale
} // namespace Foam

#endif
