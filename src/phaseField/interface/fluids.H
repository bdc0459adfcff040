// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fluids_H
#define twoScale_fluids_H

#include "faceOperators.H"

#include "dictionary.H"
#include "scalarField.H"
#include "wordList.H"

namespace Foam
{
class Time;
}

namespace Foam
{
namespace twoScale
{

//- constant/transportProperties, checked for misspelt keywords
dictionary readTransportProperties(const Time& runTime);

//- What an interface does to the flow in the cell problems
enum class interfaceModel
{
    //- The interface does not hinder the flow: fluid passes through it.
    permeable,
    //- It is a wall for both fluids
    noSlip,

    //- No fluid crosses it, but both move along it together
    pinned
};

//- The models' keywords, in the order of the enumeration
wordList interfaceModelNames();

//- Read 'interfaceModel', which is permeable by default
interfaceModel readInterfaceModel(const dictionary& properties);

//- Read 'interfaceWidth' [m]
scalar readInterfaceWidth(const dictionary& properties);

//- A property that is linear in alpha. Overshoots of alpha are ignored, as
//  they would make a light fluid's property negative.
tmp<scalarField> mix(const scalarField& alpha, scalar inFluid1, scalar inFluid2);

//- The entries for a fluid's transportModel: its own, and else those for both fluids
dictionary viscosityModelOf(const dictionary& properties, const word& fluid);

/*
Two fluids and their interface, from constant/transportProperties:

    fluid1 { rho 1000; mu 1e-3; }   // alpha = 1; kg/m^3 and Pa s
    fluid2 { rho 800;  mu 5e-3; }   // alpha = 0
    sigma           0.03;           // N/m
    interfaceWidth  2e-6;           // m
    interfaceModel  permeable;      // optional; or pinned, noSlip
*/
struct fluids
{
    scalar rho1, mu1;
    scalar rho2, mu2;
    scalar sigma;
    scalar width;
    interfaceModel model;

    explicit fluids(const dictionary& properties);

    tmp<scalarField> density(const scalarField& alpha) const
    {
        return mix(alpha, rho1, rho2);
    }
    tmp<scalarField> viscosity(const scalarField& alpha) const
    {
        return mix(alpha, mu1, mu2);
    }
};

} // namespace twoScale
} // namespace Foam

#endif
