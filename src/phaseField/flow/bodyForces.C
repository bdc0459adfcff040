// SPDX-License-Identifier: GPL-3.0-or-later

#include "bodyForces.H"
#include "application.H"
#include "input.H"
#include "periodicCell.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The value in an optional file of the folder constant
template<class Type>
UniformDimensionedField<Type>
optionalConstant(const word& name, const dimensionSet& dimensions, const fvMesh& mesh)
{
    const fileName file(caseFile(mesh.time(), "constant" / name));
    dimensioned<Type> value(name, dimensions, pTraits<Type>::zero);
    if (isFile(file))
    {
        const dictionary dict(readDictionary(file, "dimensions and value"));
        if (dimensionSet(dict.lookup("dimensions")) != dimensions)
        {
            refuse(
                dict, "dimensions",
                "is wrong. g is in m/s^2, [0 1 -2 0 0 0 0], and hRef in m.");
        }
        value.value() = dict.get<Type>("value");
    }
    return {
        IOobject(
            name, mesh.time().constant(),
            name == "g" ? static_cast<const objectRegistry&>(mesh.time())
                        : mesh.thisDb()),
        value};
}

} // namespace

bodyForces::bodyForces(const fvMesh& mesh, const dictionary& properties)
    : faces_(faceGraph::New(mesh)),
      g_(optionalConstant<vector>("g", dimAcceleration, mesh)),
      hRef_(optionalConstant<scalar>("hRef", dimLength, mesh)),
      pressureGradient_(
          readVector(properties, "pressureGradient", dimPressure / dimLength, Zero))
{
    const cellGraph graph(mesh);
    const periodicCell cell(graph);
    subspace periodic;
    for (const vector& period : cell.periods())
    {
        periodic.add(period);
    }
    periodicGravity_ = periodic.projector() & g_.value();

    const vector gravity = g_.value() - periodicGravity_;
    gh_ = faces_.nodes(
        scalarField((mesh.cellCentres() & gravity) + mag(g_.value()) * hRef_.value()));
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

void bodyForces::update(
    const volScalarField& alpha, const volScalarField& rho,
    const capillaryForce& capillary)
{
    work_ = capillary.faceWork(alpha) + weightWork(faces_.nodes(rho));
    potential_ =
        capillary.pressure - rho.primitiveField() * SubList<scalar>(gh_, faces_.nCells);
}

} // namespace twoScale
} // namespace Foam
