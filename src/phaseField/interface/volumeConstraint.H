// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_volumeConstraint_H
#define twoScale_volumeConstraint_H

#include "capillaryForce.H"
#include "periodicCell.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

/*
The volumes that the Allen-Cahn equation keeps: each fluid's as a whole, or with

    volumeCorrection  cluster;

that of each connected cluster. Each interface between a cluster of fluid 1 and one of
fluid 2 then has a multiplier of its own, which holds in the cells that are nearest to
it. So no drop grows at another's cost.
*/
class volumeConstraint
{
    const fvMesh& mesh_;

    //- These are null unless each cluster's volume is kept.
    std::unique_ptr<cellGraph> graph_;
    std::unique_ptr<periodicCell> cell_;

    //- Each cell's zone, numbered from 1; 0 in a pore that has no interface
    labelList zoneOf_;
    label nZones_ = 0;

public:
    volumeConstraint(const fvMesh& mesh, volumeCorrection kind);

    //- Find the clusters, by alpha = 1/2. Collective.
    void update(const scalarField& alpha);

    bool byCluster() const { return bool(graph_); }

    //- The cells that share a multiplier form a zone. Some numbers may be unused.
    label nZones() const { return byCluster() ? nZones_ : 1; }
    label zoneOf(const label cell) const { return byCluster() ? zoneOf_[cell] : 0; }

    //- For each cell, the factor c for which c shape has the same mean as the values
    //  over the cell's zone; 0 if the shape's mean vanishes there. Collective.
    scalarField multiples(const scalarField& shape, const scalarField& values) const;
};

} // namespace twoScale
} // namespace Foam

#endif
