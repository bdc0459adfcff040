// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_diffusionProblems_H
#define twoScale_diffusionProblems_H

#include "effectiveTensors.H"
#include "stokesControls.H"
#include "volFieldsFwd.H"
#include "HashPtrTable.H"

namespace Foam
{
namespace twoScale
{

class sharpInterface;

/*
The diffusion cell problems of a mesh, as meshDiffusion.H states them: in the pores, and
in each fluid. The solutions are registered with the mesh as chi_x [m] and j_x, which is
grad(chi_x) + e_x, and for the fluids as chi1_x, j1_x and so on.
*/
class diffusionProblems
{
    const periodicCell& cell_;
    const pores& pores_;
    HashPtrTable<regIOobject> fields_;

    //- The entries of the record, but for 'converged'
    std::string record_;
    bool poresConverged_ = true, converged_ = true;

public:
    //- The file in a time's folder uniform that says what its solutions are
    static constexpr const char* recordName = "diffusionProblems";

    diffusionProblems(const periodicCell& cell, const pores& space)
        : cell_(cell),
          pores_(space)
    {
    }

    //- Solve, and add the diffusivities to a result. alpha is null for the pores alone.
    void solve(
        const volScalarField* alpha, const UList<direction>& axes,
        const stokesControls& controls, effectiveTensors& result);

    bool isSolved() const { return !fields_.empty(); }

    //- Write the solutions and their record to a time folder
    void write(const fileName& folder) const;

    //- The name of j for the pores (0) or a fluid, without its axis
    static std::string fluxName(label region);

    //- Whether a file of a time folder is one of those
    static bool writes(const word& name);

    //- Add the integrals of the registered solutions to a result
    static void integrate(
        const periodicCell& cell, const pores& space, const sharpInterface* interface,
        const UList<direction>& axes, effectiveTensors& result);
};

} // namespace twoScale
} // namespace Foam

#endif
