// SPDX-License-Identifier: GPL-3.0-or-later

#include "mixtureTransport.H"
#include "input.H"
#include "turbulentTransportModel.H"

namespace Foam
{
namespace twoScale
{

mixtureTransport::mixtureTransport(poreFlow& flow)
    : IOdictionary(
        IOobject(
            "transportProperties", flow.U.time().constant(), flow.mesh,
            IOobject::NO_READ, IOobject::NO_WRITE, false),
        readTransportProperties(flow.U.time())),
      nu_(flow.nu),
      models_(2)
{
    const volVectorField& U = flow.U;
    const fluids pair(flow.pair);
    forAll(models_, i)
    {
        const word number(Foam::name(i + 1));
        const dictionary entries(viscosityModelOf(*this, "fluid" + number));
        if (entries.getOrDefault<word>("transportModel", "Newtonian") != "Newtonian")
        {
            models_.set(i, viscosityModel::New("nu" + number, entries, U, flow.phi));
        }
    }
    if (models_.set(0) || models_.set(1))
    {
        flow.viscosityOf = [this, pair, &flow](const label i)
        {
            if (!models_.set(i))
            {
                return scalarField(flow.faces.nNodes(), i == 0 ? pair.mu1 : pair.mu2);
            }
            models_[i].correct();
            return scalarField(
                (i == 0 ? pair.rho1 : pair.rho2) * flow.faces.nodes(models_[i].nu()()));
        };
    }

    // OpenFOAM's model insists on reading a file, and our cases need no
    // turbulenceProperties. So it reads ours, and then takes its usual name.
    if (typeHeaderOk<IOdictionary>(false))
    {
        stress_.reset(new laminarModels::Stokes<incompressible::turbulenceModel>(
            geometricOneField(), geometricOneField(), U, flow.phi, flow.phi, *this,
            name()));
        stress_->readOpt() = IOobject::NO_READ;
        stress_->rename(turbulenceModel::propertiesName);
    }
    regIOobject::checkIn();
    flow.begin();
}

} // namespace twoScale
} // namespace Foam
