// SPDX-License-Identifier: GPL-3.0-or-later

#include "diffusionProblems.H"
#include "atomicFile.H"
#include "diffuseInterface.H"
#include "directions.H"
#include "fields.H"
#include "meshDiffusion.H"
#include "storedSolutions.H"
#include "tensorReport.H"

namespace Foam
{
namespace twoScale
{

std::string diffusionProblems::fluxName(const label region)
{
    return region == 0 ? "j" : 'j' + std::to_string(region);
}

bool diffusionProblems::writes(const word& name)
{
    const std::string stem = name.substr(0, name.find_first_of("12_"));
    return name == recordName || stem == "j" || stem == "chi";
}

void diffusionProblems::solve(
    const volScalarField* alpha, const UList<direction>& axes,
    const stokesControls& controls, effectiveTensors& result)
{
    const fvMesh& mesh = cell_.mesh();
    const autoPtr<sharpInterface> interface(
        alpha != nullptr ? new sharpInterface(cell_, *alpha) : nullptr);
    converged_ = poresConverged_;
    for (label region = isSolved() ? 1 : 0; region < (interface ? 3 : 1); ++region)
    {
        const meshDiffusion solution(
            cell_, region == 0 ? pores_ : interface->clusters,
            region == 0 ? nullptr : interface.get(), region - 1, axes, controls);
        reportDiffusion(region, solution.performance, controls);
        converged_ = converged_ && solution.performance.converged;
        poresConverged_ = region == 0 ? converged_ : poresConverged_;
        forAll(axes, j)
        {
            const word flux(alongAxis(fluxName(region), axes[j])),
                chi("chi" + flux.substr(1));
            if (!fields_.found(flux))
            {
                fields_.set(flux, newField<vector>(flux, mesh, dimless));
                fields_.set(chi, newField<scalar>(chi, mesh, dimLength));
            }
            mesh.lookupObjectRef<volVectorField>(flux).primitiveFieldRef() =
                solution.flux[j];
            mesh.lookupObjectRef<volVectorField>(flux).correctBoundaryConditions();
            mesh.lookupObjectRef<volScalarField>(chi).primitiveFieldRef() =
                solution.chi[j];
            mesh.lookupObjectRef<volScalarField>(chi).correctBoundaryConditions();
        }
    }
    record_ = "directions " + directionsText(axes) + ";\n"
        + describeSolvedState(cell_, alpha, nullptr);
    integrate(cell_, pores_, interface.get(), axes, result);
    result.converged = result.converged && converged_;
}

void diffusionProblems::integrate(
    const periodicCell& cell, const pores& space, const sharpInterface* interface,
    const UList<direction>& axes, effectiveTensors& result)
{
    if (!result.hasFlow)
    {
        result.setSolved(axes);
    }
    for (label region = 0; region < (interface != nullptr ? 3 : 1); ++region)
    {
        result.setDiffusivity(
            region, cell.porosity() * symm(meanOfColumns(cell, axes, fluxName(region))),
            region == 0 ? space.percolating() : interface->spanned()[region - 1]);
    }
}

void diffusionProblems::write(const fileName& folder) const
{
    // A run that is killed between two fields must not look converged.
    const auto record = [&](const bool complete)
    {
        writeText(
            folder / "uniform" / recordName,
            foamHeader("dictionary", recordName) + "converged " + json(complete) + ";\n"
                + record_);
    };
    unlinkUniform(folder);
    record(false);
    for (const word& name : fields_.sortedToc())
    {
        writeObject(*fields_[name], folder / name);
    }
    record(converged_);
}

} // namespace twoScale
} // namespace Foam
