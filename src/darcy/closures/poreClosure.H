// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_poreClosure_H
#define twoScale_poreClosure_H

#include "closure.H"
#include "poreStates.H"
#include "volFieldsFwd.H"

namespace Foam
{
namespace twoScale
{

class poreModel;

/*
K and M from the cell problems of each Darcy cell's own phase field.

    closure             cellProblems;
    poreCase            "<case>/pore";          // a meshed cell case
    phaseProblem        { mode equilibrium; }   // see phaseProblem.H
    saturationTolerance 0.02;                   // optional
    gradientTolerance   0.1;                    // optional; if coupled

Pore states lie on a ladder of saturations, one tolerance apart. A cell stands
between the state that it came from and the one that grows out of it, and
interpolates. Past either, it climbs on from there. With a tolerance of 0,
every cell is solved at its own saturation in every step.
*/
class poreClosure : public closure
{
    const word name_;
    const fvMesh& mesh_;

    //- The ladder's number of steps; 0 for none
    const label nRungs_;
    const scalar gradientTolerance_;
    std::unique_ptr<poreModel> model_;
    poreStates states_;

    //- Each cell's two states; -1 until they are known
    List<labelPair> brackets_;

    //- Each pair that a cell stands on, on any rank, and its curve
    List<labelPair> inUse_;
    std::vector<mobilityCurve> curves_;

    scalar rung(const label j) const { return scalar(j) / nRungs_; }
    label rungOf(const label state) const
    {
        return label(std::lround(states_[state].state.saturation * nRungs_));
    }
    poreStates::recipe
    grown(label parent, scalar saturation, const vector& gradient) const;
    vector rounded(const vector& gradient) const;
    bool climb(
        labelPair& bracket, scalar saturation, const vector& gradient,
        poreStates::recipe& missing) const;
    void solve(const std::vector<poreStates::recipe>& wanted);
    mobilityCurve curveThrough(const labelPair& bracket) const;
    void findCurves();
    void readCheckpoint();

public:
    TypeName("cellProblems");

    //- The name is that of the checkpoint's files
    poreClosure(
        const word& name, const dictionary& dict, const fvMesh& mesh,
        const labelList& cells, const vector& flowAxes);
    ~poreClosure() override;

    fileName source() const override;
    bool update(const scalarField& saturation, const vectorField& gradient) override;
    label curveNumber(label i) const override;
    const mobilityCurve& curve(const label number) const override
    {
        return curves_[number];
    }
    label nSolves() const override { return states_.size(); }
    void write(const fileName& folder) const override;
    void writePoreState(label i, const fileName& folder, scalar time) override;
};

} // namespace twoScale
} // namespace Foam

#endif
