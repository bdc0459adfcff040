// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_onePressureFlow_H
#define twoScale_onePressureFlow_H

#include "closure.H"
#include "darcyFlow.H"
#include "darcyPressure.H"
#include "saturationFlux.H"

namespace Foam
{
namespace twoScale
{

/*
The Darcy-scale model with one pressure,

    u_k = -porosity (K_k grad(p) + M_k),

with an implicit pressure and an explicit saturation. A closure gives K and M.
*/
class onePressureFlow : public darcyFlow
{
    darcyPressure pressure_;
    PtrList<closure> closures_;

    //- Each node's closure, and its curve there
    labelList closureOf_, curveOf_;

    //- The span of time whose rates the flows were solved for
    timeSpan solvedFor_{0, 0};

    //- How fast a change of saturation crosses each cell, and the fastest [1/s]
    scalarField rates_;
    scalar rate_ = 0;

    //- The pressure gradient at the nodes
    vectorField gradient_;

    const mobilityCurve& curveAt(const label node) const
    {
        return closures_[closureOf_[node]].curve(curveOf_[node]);
    }
    void findCurves();
    void checkRange() const;

    //- Warn if the capillary drift M swamps the flow
    void checkDrift() const;

    phaseFlux fluxBetween(label face, scalar behind, scalar ahead) const;
    void findPhaseFluxes();

    //- Fluid 1's flux with second-order, limited face values of the saturation
    scalarField sharpenedFlux(scalar deltaT) const;

    void solvePressure();
    void solve(const timeSpan& span);

    //- The longest equal part of a span of time that the explicit transport allows
    scalar stablePart(scalar span) const;

    void recordAt(scalar time);
    void transport(scalar deltaT);
    void writeOwn(const fileName& folder) const override;

public:
    explicit onePressureFlow(const darcySettings& settings);

    scalar longestStep() const override;
    void advance() override;
    void record() override { recordAt(mesh_.time().value()); }

    //- Write the pore state of the cell at a point, as a case of its own
    void writePoreState(const point& place);
};

} // namespace twoScale
} // namespace Foam

#endif
