// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_poreFlow_H
#define twoScale_poreFlow_H

#include "allenCahn.H"
#include "projection.H"
#include "uniformDimensionedFields.H"

namespace Foam
{
class pimpleControl;

namespace twoScale
{

/*
Two fluids in a pore space: their fields, and the equations that poreEquations.C states.
A short step or an implicit one advances them. Beside the entries of fluids.H,
constant/transportProperties has:

    mobility          0.1;          // m/s
    volumeCorrection  interface;    // optional, as are the rest
    continuity        solenoidal;   // or quasiCompressible
    pressureGradient  (-1e3 0 0);   // Pa/m; drives a periodic flow
    frozenAlpha       false;
*/
class poreFlow
{
    const pimpleControl& pimple_;
    const dictionary properties_;

    //- The fields that the references below stand for
    std::vector<std::unique_ptr<regIOobject>> fields_;

public:
    const fvMesh& mesh;
    const faceGraph& faces;
    fluids pair;
    const volumeCorrection correction;
    const bool frozen;
    scalar mobility;

    //- The flux comes before alpha, whose conditions may look it up.
    volVectorField& U;
    surfaceScalarField phi, rhoPhi;
    volScalarField &alpha, &p_rgh, &rho, &nu, &p;

    //- The viscosity at the nodes, and on the faces
    scalarField mu;
    surfaceScalarField faceMu;

    //- If set, it gives the viscosity of fluid 0 or 1 at the nodes, for the present U
    std::function<scalarField(label fluid)> viscosityOf;

    allenCahn phaseField;
    const uniformDimensionedVectorField& g;
    const uniformDimensionedScalarField hRef;

    //- g.x for the non-periodic part of gravity, at the nodes [m^2/s^2]
    scalarField gh;

    //- The floor and the lid's drag over mu U [1/m^2], and their part of p2 - p1 [Pa]
    const scalar lidDrag, lidPressure;

    //- The totalWork() of updateProperties(), which a short step holds fixed
    scalarField explicitWork;

    projection projector;
    fv::options& sources;

private:
    //- The part of gravity along the periodic directions, in which no hydrostatic
    //  pressure can carry the weight, and the driving gradient [Pa/m]
    const vector periodicGravity_, pressureGradient_;

    //- The pressureJumps() and the capillaryForce::integral that p_rgh has last taken
    scalarField jumps_, integral_;

    //- The boundary faces on which the pressure is given, and the flux is not
    DynamicList<label> openFaces_;

    template<class FieldType>
    FieldType& own(FieldType* field)
    {
        fields_.emplace_back(field);
        return *field;
    }

    void readContinuity();

    //- Find all that follows from the mesh and the fields, and if asked the flux too
    void start(bool withFlux);
    void startFlux();

    //- div(mu T) with T = grad(U)^T - div(U) I, integrated over each cell. As
    //  div(T) = 0, only the variation of mu around a cell counts.
    vectorField transposedStress() const;

    //- The div(U) that continuity demands of each cell [1/s]
    scalarField expansionRate() const;

public:
    poreFlow(const fvMesh& poreMesh, const pimpleControl& pimple);

    //- Adopt a mesh whose cells have changed, with the fields mapped to it
    void updateMesh();

    void setMobility(const scalar value) { phaseField.setMobility(mobility = value); }

    bool hasSources() const { return phaseField.sources != nullptr; }

    //- The work of all the forces across each face, given that of surface tension [Pa]
    scalarField totalWork(const scalarField& surfaceTension) const;

    //- The part of p_rgh that moves with the interface, given its capillary part [Pa]
    scalarField pressureJumps(const scalarField& laplacePressure) const;

    //- The difference of p_rgh across each face, less the work of the forces there
    scalarField netPressureDifferences(const scalarField& work) const;

    //- The momentum equation, with the given time derivative and grad(p) - rho g - f
    tmp<fvVectorMatrix>
    momentum(const tmp<fvVectorMatrix>& inertia, const vectorField& netGradient);

    //- The force of the floor and the lid on each cell, over its velocity [kg/s]
    scalarField lidResistance() const;

    //- Find phi from U, and return continuity(). Against a chequerboard pressure, the
    //  faces conduct the part of the netPressureDifferences() that a smooth gradient in
    //  the cells does not account for.
    scalarField pressureEquation(
        const scalarField& conductance, const scalarField& netDifferences,
        const vectorField& smoothGradient);

    //- Each cell's surplus of outflow [m^3/s]
    scalarField continuity() const;

    //- The faces' viscous conductance between cells [kg/s]
    scalarField friction() const;

    //- A field's linear solver; in the last outer iteration its Final one, if given
    const dictionary& solverFor(const word& name, bool last = false) const;

    //- Find the density and the viscosity from alpha
    void updateMixture();

    //- Update the mixture and the forces, and move the jumps of p_rgh with the
    //  interface
    void updateProperties();

    //- Evaluate the first state. Boundary conditions may then ask for the viscosity and
    //  the turbulence model, which must have been registered.
    void begin();

    //- Shift values of p_rgh in sealed pores. As in interFoam, pRefValue is that of p.
    void setPressureLevel(scalarField& pressure) const;

    //- Find p from p_rgh
    void updatePressure();

    void updateMassFlux();
    void updatePressureBoundaries();

    //- Let fvOptions correct U, which answers a force with this local mobility
    void correctBySources(const scalarField& localMobility);
};

//- Solve the clock's present step by PIMPLE, with explicit surface tension. Returns why
//  it has failed; empty if it has not.
std::string solveShortStep(poreFlow& flow, pimpleControl& pimple);

} // namespace twoScale
} // namespace Foam

#endif
