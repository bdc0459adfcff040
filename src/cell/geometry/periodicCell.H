// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_periodicCell_H
#define twoScale_periodicCell_H

#include "cellGraph.H"
#include "subspace.H"
#include "boundBox.H"

namespace Foam
{
namespace twoScale
{

//- The box that a mesh repeats: its periods, mirror planes and size
class periodicCell
{
    const cellGraph& graph_;
    boundBox bounds_;
    DynamicList<vector> periods_;
    DynamicList<direction> axes_;
    Vector<bool> mirrored_{false, false, false};
    scalar volume_ = 1;
    scalar poreVolume_;
    vector size_;
    scalar sampleShare_ = 1;

    void findMirrors();
    scalar fixedSide(direction axis) const;
    void readSize(const dictionary& given);
    scalar extentAlong(const vector& direction) const;

public:
    //- The size is measured, unless cellSize in constant/cellProperties gives it
    explicit periodicCell(const cellGraph& graph);

    //- Refuse a mesh that cannot be the cell of a periodic medium
    void checkRepeats() const;

    const cellGraph& graph() const { return graph_; }
    const fvMesh& mesh() const { return graph_.mesh(); }
    const boundBox& bounds() const { return bounds_; }

    //- Independent translations of the cyclic patches
    const UList<vector>& periods() const { return periods_; }

    //- The two or three axes that are not empty
    const UList<direction>& axes() const { return axes_; }

    //- Whether there is a symmetry plane normal to each axis
    const Vector<bool>& mirrored() const { return mirrored_; }

    //- The axis normal to a mirrored ghost's plane
    static direction mirrorAxis(const cellGraph::ghost& ghost);

    //- The sides that cellSize gives, or else those of the bounds
    const vector& size() const { return size_; }

    //- The share of the cell that lies inside the sample, to which the porosity refers
    scalar sampleShare() const { return sampleShare_; }

    scalar poreVolume() const { return poreVolume_; }
    scalar porosity() const { return poreVolume_ / volume_; }

    //- The longest side, not counting the thickness of a 2-D mesh
    scalar length() const;

    //- The vector without its component in the empty direction
    vector inPlane(const vector& v) const;

    //- The offset less the whole periods that bring it closest to zero
    vector wrapped(const vector& offset) const;
};

} // namespace twoScale
} // namespace Foam

#endif
