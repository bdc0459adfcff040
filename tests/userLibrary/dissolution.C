// SPDX-License-Identifier: GPL-3.0-or-later

// A source from a library of the user's own, which allenCahnFoam takes in both its
// kinds of step.

#include "addToRunTimeSelectionTable.H"
#include "fvMatrices.H"
#include "fvmSup.H"
#include "fvOption.H"

namespace Foam
{

/*
Fluid 1 turns into fluid 2 at the interface, and drags on the flow. In
constant/fvOptions:

    loss { type dissolution; rate 2; drag 1e3; }

alpha gets the source -rate alpha (1 - alpha), and U the force -drag rho alpha U. Both
constants are in 1/s.
*/
class dissolution : public fv::option
{
    const dimensionedScalar rate_, drag_;

public:
    TypeName("dissolution");

    dissolution(
        const word& name, const word& type, const dictionary& dict, const fvMesh& mesh)
        : option(name, type, dict, mesh),
          rate_("rate", dimless / dimTime, dict),
          drag_("drag", dimless / dimTime, dict)
    {
        fieldNames_ = wordList({"alpha", "U"});
        applied_.resize(2, false);
    }

    void addSup(fvMatrix<scalar>& alphaEqn, label) override
    {
        alphaEqn -= rate_ * alphaEqn.psi() * (1 - alphaEqn.psi());
    }

    void addSup(const volScalarField& rho, fvMatrix<vector>& UEqn, label) override
    {
        UEqn -= fvm::Sp(
            drag_ * rho * mesh_.lookupObject<volScalarField>("alpha"), UEqn.psi());
    }
};

defineTypeNameAndDebug(dissolution, 0);
using fv::option;
addToRunTimeSelectionTable(option, dissolution, dictionary);

} // namespace Foam
