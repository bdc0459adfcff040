// SPDX-License-Identifier: GPL-3.0-or-later

#include "capillaryForce.H"
#include "diffuseInterface.H"
#include "fields.H"
#include "historyFile.H"
#include "addToRunTimeSelectionTable.H"
#include "fvMeshFunctionObject.H"
#include "linear.H"
#include "etching.H"
#include "coreFloodGauges.H"

namespace Foam
{
namespace twoScale
{

/*
The function object phaseFieldHistory. Each call adds a row to
postProcessing/<name>/<start time>/history.csv: saturation, interfacial area,
energies, capillary pressure (p2 - p1), and each fluid's volume, centroid and
mean velocity. Between an inlet and an outlet it adds the columns of coreFloodGauges.H.

    functions { #includeFunc phaseFieldHistory }
    functions { flood { type phaseFieldHistory; stopAtBreakthrough true; } }
    postProcess -func phaseFieldHistory

With <.> the mean over the pore space and xi the interface's width, the saturation is
<alpha>, and the interfacial area <4 alpha (1 - alpha)>/xi [1/m]. Energies are in J,
and all other columns in SI units too.
*/
class phaseFieldHistory : public functionObjects::fvMeshFunctionObject
{
    const dictionary properties_;
    const fluids pair_;
    const scalar lidPressure_;
    historyFile file_;
    const dictionary settings_;
    const bool stopAtBreakthrough_;
    std::unique_ptr<coreFloodGauges> gauges_;

    //- The time folder of the mesh that the gauges are made for
    fileName gaugedMesh_;

    tableRow measure(const volScalarField& alpha, const vectorField& U) const
    {
        const scalar volume = gSum(mesh_.cellVolumes());
        const scalar saturation = poreMean(mesh_, alpha);
        tableRow row;
        row.add("time", time_.value());
        row.add("saturation", saturation);
        row.add("interfacialArea", interfacialArea(alpha, pair_.width));
        row.add("freeEnergy", pair_.sigma * freeEnergy(alpha, pair_.width));
        row.add(
            "kineticEnergy",
            0.5 * volume * poreMean(mesh_, pair_.density(alpha) * magSqr(U)));
        row.add(
            "capillaryPressure",
            lidPressure_
                - capillaryForce(alpha, pair_, readVolumeCorrection(properties_)).jump);
        row.add("maxSpeed", gMax(mag(U)));
        row.add("minAlpha", gMin(alpha.primitiveField()));
        row.add("maxAlpha", gMax(alpha.primitiveField()));
        const List<scalarField> shares(phaseShares(alpha));
        for (const std::string fluid : {"1", "2"})
        {
            const scalarField& share = shares[fluid == "1" ? 0 : 1];
            const scalar fraction = fluid == "1" ? saturation : 1 - saturation;
            const auto meanOf = [&](const vectorField& field)
            {
                return fraction > 1e-12 ? weightedMean(mesh_, share, field) / fraction
                                        : vector::uniform(noValue());
            };
            row.add("volume" + fluid, fraction * volume);
            row.add("centroid" + fluid, meanOf(mesh_.cellCentres()));
            row.add("velocity" + fluid, meanOf(U));
        }
        return row;
    }

    void addFlood(
        tableRow& row, const volScalarField& alpha, const volVectorField& U,
        const volScalarField& pressure)
    {
        if (!gauges_ || gaugedMesh_ != mesh_.facesInstance())
        {
            gauges_.reset(new coreFloodGauges(U, pressure, pair_, settings_));
            if (gaugedMesh_.empty() && stopAtBreakthrough_ && !gauges_->hasEnds())
            {
                warn("'stopAtBreakthrough' has no effect, as no inlet and outlet are "
                     "found. Name their patches with 'inlet' and 'outlet'.");
            }
            gaugedMesh_ = mesh_.facesInstance();
        }
        if (gauges_->read(row, alpha, U, pressure) && stopAtBreakthrough_
            && !postProcess && time_.stopAt(Time::saWriteNow))
        {
            Info << "The injected fluid has broken through at time " << time_.timeName()
                 << endl;
        }
    }

public:
    TypeName("phaseFieldHistory");

    phaseFieldHistory(const word& name, const Time& runTime, const dictionary& dict)
        : fvMeshFunctionObject(name, runTime, dict),
          properties_(readTransportProperties(runTime)),
          pair_(properties_),
          lidPressure_(pair_.sigma * etching(mesh_).curvature()),
          file_(runTime, name, "SI units; capillaryPressure is p2 - p1"),
          settings_(dict),
          stopAtBreakthrough_(dict.getOrDefault("stopAtBreakthrough", false))
    {
    }

    bool execute() override { return true; }
    void updateMesh(const mapPolyMesh&) override { gauges_.reset(); }

    bool write() override
    {
        autoPtr<volScalarField> alpha;
        autoPtr<volVectorField> U;
        if (!foundObject<volVectorField>("U"))
        {
            U.reset(readField<volVectorField>("U", mesh_, dimVelocity));
        }
        autoPtr<surfaceScalarField> phi;
        if (!foundObject<surfaceScalarField>("phi"))
        {
            phi.reset(new surfaceScalarField(
                fieldObject("phi", mesh_, IOobject::READ_IF_PRESENT),
                linearInterpolate(lookupObject<volVectorField>("U")) & mesh_.Sf()));
        }
        if (!foundObject<volScalarField>("alpha"))
        {
            alpha.reset(readAlpha(mesh_, pair_.width));
        }
        autoPtr<volScalarField> pressure;
        if (!foundObject<volScalarField>("p_rgh") && fieldExists("p_rgh", mesh_))
        {
            pressure.reset(readField<volScalarField>("p_rgh", mesh_, dimPressure));
        }
        const auto& phase = lookupObject<volScalarField>("alpha");
        const auto& velocity = lookupObject<volVectorField>("U");
        tableRow row(measure(phase, velocity));
        if (foundObject<volScalarField>("p_rgh"))
        {
            addFlood(row, phase, velocity, lookupObject<volScalarField>("p_rgh"));
        }
        file_.append(row);
        return true;
    }
};

defineTypeNameAndDebug(phaseFieldHistory, 0);
addToRunTimeSelectionTable(functionObject, phaseFieldHistory, dictionary);

} // namespace twoScale
} // namespace Foam
