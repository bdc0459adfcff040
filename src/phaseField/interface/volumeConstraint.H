// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_volumeConstraint_H
#define twoScale_volumeConstraint_H

#include "periodicCell.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

//- How the Allen-Cahn equation keeps each fluid's volume
enum class volumeCorrection
{
    interface,
    uniform,
    none,

    //- As interface, for each cluster by itself
    cluster
};

volumeCorrection readVolumeCorrection(const dictionary& properties);

//- b(alpha), the shape of the term that the correction adds
scalarField correctionShape(volumeCorrection kind, const scalarField& alpha);

//- b'(alpha)
inline scalar correctionSlope(const volumeCorrection kind, const scalar alpha)
{
    return kind == volumeCorrection::uniform ? 0 : 4 * (1 - 2 * alpha);
}

//- B(alpha), the integral of b from 0
scalarField correctionIntegral(volumeCorrection kind, const scalarField& alpha);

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

    //- Each cell's zone. The interfaces between clusters are numbered from 1, and all
    //  other cells are in zone 0.
    labelList zoneOf_;
    label nZones_ = 1;

public:
    volumeConstraint(const fvMesh& mesh, volumeCorrection kind);

    //- Find the clusters, by alpha = 1/2. Collective.
    void update(const scalarField& alpha);

    bool byCluster() const { return bool(graph_); }

    //- The cells that share a multiplier form a zone. Some numbers may be unused.
    label nZones() const { return nZones_; }
    const labelList& zoneOf() const { return zoneOf_; }

    //- For each zone, the factor c for which c shape has the same mean there as the
    //  values; 0 if the shape's mean vanishes. Collective.
    scalarField
    zoneMultiples(const scalarField& shape, const scalarField& values) const;

    //- The same for each cell
    scalarField multiples(const scalarField& shape, const scalarField& values) const;
};

} // namespace twoScale
} // namespace Foam

#endif
