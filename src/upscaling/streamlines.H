// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_streamlines_H
#define twoScale_streamlines_H

#include "periodicCell.H"

namespace Foam
{
namespace twoScale
{

//- Follows streamlines of a field of link fluxes from cell to cell, across
//  periodic faces, mirror planes and ranks. Within a cell the velocity is
//  linear, which on boxes is Pollock's field: it conserves mass, so an eddy's
//  streamlines close.
class streamlines
{
public:
    enum class fate
    {
        open,
        passes,
        circles
    };

    //- Called for each cell on the way. Anything but 'open' ends the line.
    using visitor = std::function<fate(label cell)>;

    struct seed
    {
        label cell;
        //- Stop after visiting this many cells
        label steps;
        fate outcome;
    };

private:
    struct particle;

    const cellGraph& graph_;
    const scalarField flux_;
    vectorField velocity_;
    symmTensorField stretching_;

    //- A line that gets this far from its start passes through the cell
    scalar reach_;

    label leaveCell(particle& p) const;
    bool follow(particle& p, const visitor& visit) const;

public:
    streamlines(const periodicCell& cell, scalarField&& flux);

    //- Trace from each seed's centre, and record its outcome and its length
    //  in cells. Collective.
    void trace(UList<seed>& seeds, const visitor& visit) const;
};

} // namespace twoScale
} // namespace Foam

#endif
