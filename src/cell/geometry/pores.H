// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_pores_H
#define twoScale_pores_H

#include "periodicCell.H"

namespace Foam
{
namespace twoScale
{

//- The connected parts of the pore space, and the directions in which each
//  runs through the periodic cell
class pores
{
    labelList poreOfCell_;
    vectorField position_;
    List<subspace> open_;
    scalarField volumes_;
    subspace percolating_;

public:
    explicit pores(const periodicCell& cell);

    //- Find the connected clusters of two fluids in place of the pores, from the fluid
    //  of each cell and ghost
    pores(const periodicCell& cell, const labelUList& fluid);

    //- The number of pores, on all ranks
    label size() const { return open_.size(); }

    const labelList& poreOfCell() const { return poreOfCell_; }
    const scalarField& volumes() const { return volumes_; }

    //- The cell centres, moved by whole periods so that they are continuous
    //  in each pore's closed directions
    const vectorField& position() const { return position_; }

    //- Shift a pressure so that its mean is zero in each pore
    void removeMeans(scalarField& pressure, const scalarField& cellVolumes) const;

    //- The directions in which one pore percolates
    const subspace& open(const label pore) const { return open_[pore]; }

    //- The directions in which any pore percolates
    const subspace& percolating() const { return percolating_; }
};

} // namespace twoScale
} // namespace Foam

#endif
