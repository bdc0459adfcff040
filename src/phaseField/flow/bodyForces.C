// SPDX-License-Identifier: GPL-3.0-or-later

#include "bodyForces.H"
#include "etching.H"
#include "fields.H"
#include "periodicCell.H"

namespace Foam
{
namespace twoScale
{

bodyForces::bodyForces(const fvMesh& mesh, const dictionary& properties)
    : faces_(faceGraph::New(mesh)),
      g_(IOobject("g", mesh.time().constant(), mesh.time()),
         readConstant<vector>("g", dimAcceleration, mesh.time())),
      hRef_(
          IOobject("hRef", mesh.time().constant(), mesh),
          readConstant<scalar>("hRef", dimLength, mesh.time())),
      pressureGradient_(
          readVector(properties, "pressureGradient", dimPressure / dimLength, Zero)),
      lidDrag(etching(mesh).drag()),
      lidPressure(
          etching(mesh).curvature()
          * readNonNegative(properties, "sigma", dimForce / dimLength))
{
    const cellGraph graph(mesh);
    const periodicCell cell(graph);
    subspace periodic;
    for (const vector& period : cell.periods())
    {
        periodic.add(period);
    }
    periodicGravity_ = periodic.projector() & g_.value();
    updateMesh();
}

void bodyForces::updateMesh()
{
    potential_.clear();
    const vector gravity = g_.value() - periodicGravity_;
    gh_ = faces_.nodes(scalarField(
        (faces_.mesh().cellCentres() & gravity) + mag(g_.value()) * hRef_.value()));
    for (label face = faces_.nInner; face < faces_.size(); ++face)
    {
        gh_[faces_.neighbour[face]] =
            gh_[faces_.owner[face]] + (gravity & faces_.delta[face]);
    }
}

scalarField bodyForces::weightWork(const scalarField& density) const
{
    scalarField work(faces_.size());
    forAll(work, face)
    {
        const label own = faces_.owner[face];
        const label other = faces_.neighbour[face];
        work[face] = ((0.5 * (density[own] + density[other]) * periodicGravity_
                       - pressureGradient_)
                      & faces_.delta[face])
            - 0.5 * (gh_[own] + gh_[other]) * faces_.difference(face, density);
    }
    return work;
}

scalarField bodyForces::lidWork(const scalarField& alpha) const
{
    return scalarField(-lidPressure * faces_.differences(alpha));
}

void bodyForces::update(
    const volScalarField& alpha, const volScalarField& rho,
    const capillaryForce& capillary)
{
    work_ = capillary.faceWork(alpha) + weightWork(faces_.nodes(rho));
    potential_ =
        capillary.pressure - rho.primitiveField() * SubList<scalar>(gh_, faces_.nCells);
    if (lidPressure != 0)
    {
        work_ += lidWork(faces_.nodes(alpha));
        potential_ -= lidPressure * alpha.primitiveField();
    }
}

} // namespace twoScale
} // namespace Foam
