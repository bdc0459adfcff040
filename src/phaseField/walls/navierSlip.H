// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_navierSlip_H
#define twoScale_navierSlip_H

#include "faceOperators.H"
#include "patchFieldClones.H"
#include "transformFvPatchFields.H"
#include "volFieldsFwd.H"

namespace Foam
{
namespace twoScale
{

/*
A wall at rest on which the fluid slips: U.n = 0 and U_t = -lambda dU_t/dn.

    walls { type navierSlip; slipLength 1e-7; }                    // m
    walls { type navierSlip; slipLength1 0; slipLength2 1e-7; }    // per fluid

lambda is the slip length, and n points out of the fluid. With one length for each
fluid, lambda is linear in alpha.
*/
class navierSlip : public transformFvPatchVectorField
{
    using Internal = DimensionedField<vector, volMesh>;

    scalar length1_ = 0;
    scalar length2_ = 0;

    //- The wall's tangential velocity over that of the cell beside it
    tmp<scalarField> slipFraction() const;
    tmp<vectorField> wallVelocity() const;

public:
    TypeName("navierSlip");

    navierSlip(const fvPatch& patch, const Internal& field);
    navierSlip(const fvPatch& patch, const Internal& field, const dictionary& dict);
    navierSlip(
        const navierSlip& other, const fvPatch& patch, const Internal& field,
        const fvPatchFieldMapper& mapper);
    navierSlip(const navierSlip& other, const Internal& field);

    twoScalePatchFieldClones(navierSlip, vector)

    scalar length1() const { return length1_; }
    scalar length2() const { return length2_; }

    bool assignable() const override { return false; }
    tmp<vectorField> snGrad() const override;
    tmp<vectorField> snGradTransformDiag() const override;
    void evaluate(Pstream::commsTypes comms) override;
    void write(Ostream& os) const override;
};

} // namespace twoScale
} // namespace Foam

#endif
