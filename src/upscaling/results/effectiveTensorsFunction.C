// SPDX-License-Identifier: GPL-3.0-or-later

#include "tensorReport.H"
#include "cellFluids.H"
#include "diffuseInterface.H"
#include "diffusionProblems.H"
#include "directions.H"
#include "storedSolutions.H"
#include "fields.H"
#include "phaseFieldContactAngle.H"
#include "sharpInterface.H"
#include "addToRunTimeSelectionTable.H"
#include "fvMeshFunctionObject.H"

namespace Foam
{
namespace twoScale
{

/*
The function object effectiveTensors. It integrates the solutions of the flow
and diffusion cell problems, in memory or stored, and writes
postProcessing/<name>/<time>/effectiveTensors.json.

    functions { #includeFunc effectiveTensors }
    postProcess -func effectiveTensors

With <.> the mean over the pore space, alpha_k the share of fluid k, and the solutions w
of cellProblems.H,

    (K_k)_ij = <alpha_k (w_j)_i>    [m^2/(Pa s)]
    M_k = <alpha_k w_0>             [m/s]
    permeability = porosity kappa   [m^2], with kappa = mu K for one fluid alone
    kr_k = mu_k K_k kappa^-1
    D_ij = porosity <(j_j)_i>       for the pores, and likewise for each fluid
*/
class effectiveTensorsFunction : public functionObjects::fvMeshFunctionObject
{
    //- Read a stored field, unless it is in memory
    template<class FieldType>
    void load(const word& name, PtrList<regIOobject>& loaded) const
    {
        if (!mesh_.foundObject<FieldType>(name))
        {
            if (!fieldExists(name, mesh_))
            {
                refuse(
                    time_.timePath() / name,
                    "is missing. Solve this time's cell problems again.");
            }
            loaded.append(
                new FieldType(fieldObject(name, mesh_, IOobject::MUST_READ), mesh_));
        }
    }

    void loadTwoFluids(
        const interfaceModel model, const UList<direction>& axes,
        PtrList<regIOobject>& loaded) const
    {
        for (const direction axis : axes)
        {
            if (model == interfaceModel::permeable)
            {
                load<volVectorField>("w_0", loaded);
                load<volVectorField>(alongAxis("w", axis), loaded);
                if (fieldExists(alongAxis("throughFlow", axis), mesh_))
                {
                    load<volScalarField>(alongAxis("throughFlow", axis), loaded);
                }
                continue;
            }
            for (label fluid = 1; fluid <= 2; ++fluid)
            {
                load<volVectorField>(
                    alongAxis("w" + std::to_string(fluid), axis), loaded);
                load<volVectorField>(alongAxis(firstFluidsPart(fluid), axis), loaded);
            }
        }
    }

    effectiveTensors integrate(
        const periodicCell& cell, const pores& space, const dictionary& record) const
    {
        PtrList<regIOobject> loaded;
        const List<direction> axes(readDirections(record, cell.axes()));
        const label nAlone = !record.getOrDefault("walls", true) ? 0
            : record.get<bool>("slipPerFluid")                   ? 2
                                                                 : 1;
        for (const direction axis : axes)
        {
            for (label fluid = 1; fluid <= nAlone; ++fluid)
            {
                load<volVectorField>(alongAxis("w" + aloneSuffix(fluid), axis), loaded);
            }
        }
        const bool converged = !onAnyRank(!record.get<bool>("converged"));
        if (!fieldExists("alpha", mesh_))
        {
            checkSolvedState(record, cell, nullptr, nullptr);
            return {cell, space, converged};
        }

        const dictionary properties(readCellFluids(time_));
        const fluids pair(properties);
        if (pair.model != readInterfaceModel(record))
        {
            refuse(
                properties, "interfaceModel",
                "is not the one that time " + time_.timeName()
                    + " was solved with. Run cellStokesFoam again.");
        }
        if (mesh_.foundObject<volScalarField>("alpha"))
        {
            phaseFieldContactAngle::prepare(
                mesh_.lookupObjectRef<volScalarField>("alpha"), pair.width);
        }
        else
        {
            loaded.append(readAlpha(mesh_, pair.width));
        }
        checkSolvedState(
            record, cell, &mesh_.lookupObject<volScalarField>("alpha"), &pair);
        loadTwoFluids(pair.model, axes, loaded);
        return {
            cell, space, converged, mesh_.lookupObject<volScalarField>("alpha"), pair};
    }

    void addDiffusivity(
        const periodicCell& cell, const pores& space, const dictionary& record,
        effectiveTensors& result) const
    {
        PtrList<regIOobject> loaded;
        const volScalarField* alpha = mesh_.findObject<volScalarField>("alpha");
        if (alpha == nullptr && fieldExists("alpha", mesh_))
        {
            loaded.append(readAlpha(mesh_, readInterfaceWidth(readCellFluids(time_))));
            alpha = mesh_.findObject<volScalarField>("alpha");
        }
        checkSolvedState(record, cell, alpha, nullptr);
        const List<direction> axes(readDirections(record, cell.axes()));
        for (label region = 0; region < (alpha != nullptr ? 3 : 1); ++region)
        {
            for (const direction axis : axes)
            {
                load<volVectorField>(
                    alongAxis(diffusionProblems::fluxName(region), axis), loaded);
            }
        }
        autoPtr<sharpInterface> interface;
        if (alpha != nullptr)
        {
            interface.reset(new sharpInterface(cell, *alpha));
            result.twoFluids = true;
            result.saturation = poreMean(mesh_, *alpha);
        }
        diffusionProblems::integrate(cell, space, interface.get(), axes, result);
        result.converged =
            result.converged && !onAnyRank(!record.get<bool>("converged"));
    }

public:
    TypeName("effectiveTensors");

    effectiveTensorsFunction(
        const word& name, const Time& runTime, const dictionary& dict)
        : fvMeshFunctionObject(name, runTime, dict)
    {
    }

    bool execute() override { return true; }

    bool write() override
    {
        const fileName record(time_.timePath() / "uniform" / "cellProblems");
        const fileName ofDiffusion(record.path() / diffusionProblems::recordName);
        const bool flows = !onAnyRank(!isFile(record)),
                   diffuses = !onAnyRank(!isFile(ofDiffusion));
        if (!flows && !diffuses)
        {
            warn(
                "time " + time_.timeName()
                + " holds no solutions of the cell problems. Run cellStokesFoam or "
                  "cellDiffusionFoam on it first.");
            return false;
        }
        const cellGraph graph(mesh_, patchRoles::ofCell(mesh_));
        const periodicCell cell(graph);
        const pores space(cell);
        const std::string purpose = "the state of the cell problems";
        effectiveTensors result(
            flows ? integrate(cell, space, readDictionary(record, purpose))
                  : effectiveTensors(cell, space, true));
        if (diffuses)
        {
            addDiffusivity(cell, space, readDictionary(ofDiffusion, purpose), result);
        }
        writeJson(result, resultFile(time_, name()));
        Info << type() << ": wrote " << resultFile(time_, name()).c_str() << endl;
        return true;
    }
};

defineTypeNameAndDebug(effectiveTensorsFunction, 0);
addToRunTimeSelectionTable(functionObject, effectiveTensorsFunction, dictionary);

} // namespace twoScale
} // namespace Foam
