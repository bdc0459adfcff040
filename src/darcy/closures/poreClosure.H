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
K [m^2/(Pa s)] and M [m/s] from the cell problems of each Darcy cell's own phase field:

    (K_k)_ij = <alpha_k (w_j)_i>,    M_k = <alpha_k w_0>.

cellProblems.H defines w, and closure.H has the Darcy law and the common keywords.

    closure             cellProblems;
    poreCase            "<case>/pore";          // a meshed cell case
    phaseProblem        { mode equilibrium; }   // see phaseProblem.H
    saturationTolerance 0.02;                   // optional
    gradientTolerance   0.1;                    // optional; if coupled

Pore states are solved on a uniform grid of saturations, at most one tolerance apart.
Each Darcy cell interpolates within a bracket of two states: the one that it last
passed, and the next one, which is evolved from that. When its saturation leaves the
bracket, the state that it has crossed starts a new bracket. With a tolerance of 0,
every cell is solved at its own saturation in every step.
*/
class poreClosure : public closure
{
    const word name_;
    const fvMesh& mesh_;

    //- The number of intervals in the grid of saturations; 0 if there is no grid
    const label nIntervals_;
    const scalar gradientTolerance_;
    std::unique_ptr<poreModel> model_;
    poreStates states_;

    //- Each cell's two states; -1 until they are known
    List<labelPair> brackets_;

    //- The distinct brackets of the cells on all ranks, and the curve of each
    List<labelPair> inUse_;
    std::vector<mobilityCurve> curves_;

    scalar gridSaturation(const label j) const { return scalar(j) / nIntervals_; }
    label gridIndexOf(const label state) const
    {
        return label(std::lround(states_[state].state.saturation * nIntervals_));
    }

    //- The recipe for evolving a parent state to a saturation, without the parts that
    //  the result does not depend on
    poreStates::recipe
    recipeFor(label parent, scalar saturation, const vector& gradient) const;

    vector rounded(const vector& gradient) const;

    //- Move a cell's bracket until it holds the saturation. Returns false, and sets
    //  'missing', if that needs a state which has not been solved yet.
    bool updateBracket(
        labelPair& bracket, scalar saturation, const vector& gradient,
        poreStates::recipe& missing) const;

    //- Solve the states that any rank wants, and add them to the tree. Collective.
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
