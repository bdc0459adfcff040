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

    //- A face through which a cell drains, as a plane about the cell's centre
    struct outlet
    {
        vector area;
        scalar height;
        //- The node beyond, and the way to its centre
        label node;
        vector delta;
    };

    //- All that a line needs of a cell, in one place. Only directions matter,
    //  so the velocity and its gradient are left multiplied by the volume.
    struct cellFlow
    {
        vector velocity;
        symmTensor stretching;
        scalar longestStep;
        //- Where its outlets begin, then those of its mirror image, and the end
        label outlets[3];
    };

    const cellGraph& graph_;
    std::vector<cellFlow> flows_;
    std::vector<outlet> outlets_;

    //- A line that gets this far from its start passes through the cell
    scalar reach_;

    //- Move to the cell's edge. Returns null if the line finds no way out.
    const outlet* leaveCell(particle& p) const;
    bool follow(particle& p, const visitor& visit) const;

public:
    streamlines(const periodicCell& cell, const scalarField& flux);

    //- Trace from each seed's centre, and record its outcome and its length
    //  in cells. Collective.
    void trace(UList<seed>& seeds, const visitor& visit) const;
};

} // namespace twoScale
} // namespace Foam

#endif
