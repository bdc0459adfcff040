// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stokesOperator_H
#define twoScale_stokesOperator_H

#include "stokesCoefficients.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

/*
The collocated Stokes operator, without a matrix:

    momentum    -div(tau(u)) + grad(p) - f     integrated over each cell
    mass         div(rho u)                    with Rhie-Chow fluxes

The force enters as its work along each link, beside the pressure difference,
so a force that a pressure can balance moves nothing. The stress is split as

    div(tau) = div(mu grad(u)) + grad(mu div(u))/3 + div(mu T),
    T = grad(u)^T - div(u) I.

The gradient is left to the pressure. As div(T) = 0, only the variation of mu
around a cell acts on T, and one fluid alone gives the plain Laplacian.

Arrays of unknowns have room for the ghosts, which the operator fills. In arrays over
the links, the faces that a pinned interface cuts come last.
*/
class stokesOperator
{
public:
    static std::unique_ptr<stokesOperator>
    New(const stokesCoefficients& coefficients, const laneLayout& layout);

    virtual ~stokesOperator() = default;

    //- The momentum imbalance. The work, as [link][lane], may be null.
    virtual void
    momentum(double* u, double* p, const double* work, double* imbalance) = 0;

    //- The mass imbalance of the state that momentum() was last given, once a
    //  correction (null for none) is taken off its velocity. Unless flux is null, it
    //  gets each link's volume flux.
    virtual void mass(double* correction, double* imbalance, double* flux) = 0;
};

} // namespace twoScale
} // namespace Foam

#endif
