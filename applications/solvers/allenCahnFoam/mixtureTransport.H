// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_mixtureTransport_H
#define twoScale_mixtureTransport_H

#include "poreFlow.H"
#include "IOdictionary.H"
#include "transportModel.H"
#include "viscosityModel.H"

namespace Foam
{
namespace twoScale
{

/*
The mixture as OpenFOAM's own conditions, sources and function objects look it up: as
transportProperties, and as a laminar turbulenceProperties. Like interFoam's, both give
the kinematic viscosity [m^2/s].

Each fluid may have one of OpenFOAM's viscosity models, in constant/transportProperties:

    fluid1
    {
        rho             1000;
        transportModel  powerLaw;
        powerLawCoeffs  { k 1e-5; n 0.5; nuMin 1e-6; nuMax 1e-3; }
    }
*/
class mixtureTransport : public IOdictionary, public transportModel
{
    const volScalarField& nu_;
    PtrList<viscosityModel> models_;
    autoPtr<regIOobject> stress_;

public:
    //- Construct for a flow, and give it the viscosity models
    explicit mixtureTransport(poreFlow& flow);

    tmp<volScalarField> nu() const override { return nu_; }
    tmp<scalarField> nu(const label patchi) const override
    {
        return nu_.boundaryField()[patchi];
    }

    //- The flow keeps nu up to date, and its properties are read only once.
    void correct() override {}
    bool read() override { return true; }
};

} // namespace twoScale
} // namespace Foam

#endif
