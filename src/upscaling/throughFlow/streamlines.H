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
    //- What becomes of a line: it is undecided so far, it passes through the periodic
    //  cell, or it stays in an eddy
    enum class fate
    {
        open,
        passes,
        circles
    };

    //- A function that is told the fate of a line, for each cell that the line has
    //  crossed
    using visitor = std::function<void(label cell, fate outcome)>;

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
        //- Indices in outlets_: where the cell's outlets begin, where those of its
        //  mirror image begin, and where they end
        label outlets[3];
    };

    const cellGraph& graph_;
    std::vector<cellFlow> flows_;
    std::vector<outlet> outlets_;

    //- A line that gets this far from its start passes through the cell
    scalar reach_;

    //- Move to the cell's edge. Returns null if the line finds no way out.
    const outlet* leaveCell(particle& p) const;
    //- Go on until the line ends or leaves the rank, and list the cells on the way
    void follow(particle& p, const UList<bool>& safe, std::vector<label>& path) const;

public:
    streamlines(const periodicCell& cell, const scalarField& flux);

    //- The fates of the lines from the centres of the seed cells. A line that reaches a
    //  cell marked 'safe' is known to pass, and is followed no further. Collective.
    List<fate>
    trace(const labelUList& seeds, const UList<bool>& safe, const visitor& visit) const;
};

} // namespace twoScale
} // namespace Foam

#endif
