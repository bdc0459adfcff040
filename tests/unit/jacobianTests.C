// SPDX-License-Identifier: GPL-3.0-or-later

// The Jacobians of the pore-scale flow, against central differences of their residuals.
// tests/cases/test_unit.py sets up the flows. In each of them
// - all sizes are of order 1, but for a density so small that inertia does not count,
// - alpha is far from 0 and 1, so that no coupling is dropped and nothing is clipped,
// - the flux is solenoidal.

#include "unitTest.H"
#include "diffuseInterface.H"
#include "halo.H"
#include "logOdds.H"
#include "stepEquations.H"

#include "pimpleControl.H"

#include <random>

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

//- The error of the differences, from truncation and rounding, is below this.
const scalar tolerance = 1e-6;

//- Numbers between -1 and 1, which are the same in each run
scalarField noise(const label size)
{
    static std::mt19937 source(1 + myRank());
    scalarField values(size);
    for (scalar& value : values)
    {
        value = 2.0 * source() / std::mt19937::max() - 1;
    }
    return values;
}

//- The derivative at 0
scalarField derivative(const std::function<scalarField(scalar)>& function)
{
    const scalar step = 1e-5;
    const scalarField ahead(function(step));
    return scalarField((ahead - function(-step)) / (2 * step));
}

scalar norm(const scalarField& values)
{
    return std::sqrt(gSumSqr(values));
}

//- What both Jacobians leave out of the advection, for a change of alpha: the face
//  values beyond linear interpolation. The new time has half of the weight.
scalarField higherOrderOutflow(poreFlow& flow, const scalarField& change)
{
    const faceGraph& faces = flow.faces;
    const scalarField alpha(flow.alpha.primitiveField());
    const scalarField correction(derivative(
        [&](const scalar step)
        {
            flow.alpha.primitiveFieldRef() = alpha + step * change;
            flow.alpha.correctBoundaryConditions();
            const scalarField nodes(faces.nodes(flow.alpha));
            return scalarField(
                fourthOrderValues(faces, nodes) - faces.interpolate(nodes));
        }));
    flow.alpha.primitiveFieldRef() = alpha;
    flow.alpha.correctBoundaryConditions();
    return faces.outflow(0.5 * faces.flat(flow.phi) * correction);
}

} // namespace

TEST_CASE("The Allen-Cahn equation's Jacobian is its derivative", "[flow]")
{
    pimpleControl pimple(const_cast<fvMesh&>(testMesh()));
    poreFlow flow(testMesh(), pimple);
    flow.begin();
    const faceGraph& faces = flow.faces;
    const scalarField& volume = flow.mesh.cellVolumes();
    const scalar rate = flow.mobility / flow.pair.width;

    // In so short a step, P'' is not raised to keep the matrix definite.
    allenCahn& equation = flow.phaseField;
    equation.beginStep(0.02 / rate);
    equation.setFlux(faces.flat(flow.phi));
    SECTION("Solenoidal") {}
    SECTION("Quasi-compressible")
    {
        equation.expansion = 0.5;
    }

    const scalarField alpha(flow.alpha.primitiveField() + 0.01 * noise(faces.nCells));
    const scalarField change(noise(faces.nCells));
    scalarField L;
    const auto residual = [&](const scalar step)
    {
        flow.alpha.primitiveFieldRef() = alpha + step * change;
        flow.alpha.correctBoundaryConditions();
        return equation.residual(L);
    };
    residual(0);
    const scalarField shape(correctionShape(flow.correction, alpha));
    const scalarField E(chemicalPotential(flow.alpha, flow.pair.width) - L * shape);
    const scalarField dilution(1 + equation.expansion * alpha);

    // The matrix also leaves out the changes of L and of the dilution, and the
    // non-orthogonal correction.
    scalarField wanted(derivative(
        [&](const scalar step)
        {
            scalarField kept(residual(step));
            kept += rate * volume
                * (dilution * shape * L - equation.expansion * step * change * E);
            if (!faces.orthogonal())
            {
                const vectorField gradient(faces.nodes(faces.leastSquaresGradient(
                    faces.differences(faces.nodes(flow.alpha)))));
                const scalarField flux(faces.obliqueArea & faces.interpolate(gradient));
                kept +=
                    flow.mobility * flow.pair.width * dilution * faces.outflow(flux);
            }
            return kept;
        }));
    residual(0);
    wanted -= higherOrderOutflow(flow, change);

    const faceMatrix matrix(equation.jacobian(L));
    const scalarField x(faces.nodes(change));
    scalarField found(matrix.diagonal * x);
    forAll(faces.owner, face)
    {
        if (faces.joined[face])
        {
            found[faces.owner[face]] += matrix.upper[face] * x[faces.neighbour[face]];
            found[faces.neighbour[face]] += matrix.lower[face] * x[faces.owner[face]];
        }
    }
    found.resize(faces.nCells);
    CHECK(norm(found - wanted) < tolerance * norm(wanted));
}

TEST_CASE("The implicit step's Jacobian is its derivative", "[flow]")
{
    pimpleControl pimple(const_cast<fvMesh&>(testMesh()));
    poreFlow flow(testMesh(), pimple);
    flow.begin();
    stepEquations step(flow, 0.3, 0.5);

    // The unknowns and the equations fall into these blocks.
    const std::string names = "UqEaL";
    const auto blockOf = [&](const label row)
    {
        return row < step.nPerCell() * step.nCells
            ? names[max(row % step.nPerCell() - step.iQ() + 1, label(0))]
            : 'L';
    };
    const auto only = [&](const char block, scalarField values)
    {
        forAll(values, row)
        {
            values[row] *= blockOf(row) == block ? 1 : 0;
        }
        return values;
    };

    // These blocks lack a term. The flow's rows leave out the change of viscosity,
    // momentum the transposed stress and the non-orthogonal correction, the flux the
    // lids' drag, and a translation the change of the clusters' net force.
    const bool unlike = flow.pair.mu1 != flow.pair.mu2;
    const auto leftOut = [&](const char row, const char column)
    {
        return (unlike && column == 'a' && row != 'a' && row != 'L')
            || ((unlike || !flow.faces.orthogonal()) && column == 'U' && row == 'U')
            || (flow.lidDrag > 0 && column == 'U' && (row == 'q' || row == 'E'))
            || (step.nMultipliers > 1 && column == 'a' && row == 'L');
    };

    // With alpha where it was, its mean in time has no curvature. With a uniform E,
    // alpha's face values have no part in the force. The old flux advects the momentum.
    scalarField state(step.firstGuess(scalarField(step.nCells, 0)));
    const scalarField offset(noise(state.size()));
    state += 0.1 * (only('U', offset) + only('q', offset));
    step.setComponent(state, step.iE(), scalarField(step.nCells, 0.3));

    const scalarField alpha(flow.alpha.primitiveField());
    const scalarField direction(noise(state.size()));
    const auto residual = [&](const scalarField& change)
    {
        // The Jacobian is that of alpha's equation over d(alpha)/d(psi).
        scalarField moved(state + change), psi(step.component(change, step.iAlpha()));
        scalarField scale(state.size(), 1);
        forAll(psi, i)
        {
            scale[step.nPerCell() * i + step.iAlpha()] =
                logOdds::slope(alpha[i]) / logOdds::slope(alpha[i] + psi[i]);
            psi[i] = logOdds::of(alpha[i] + psi[i]);
        }
        step.setComponent(moved, step.iAlpha(), psi);
        return scalarField(scale * step.residual(moved, true));
    };

    // The last residual leaves the flux that advects alpha.
    step.residual(state, false);
    const scalarField higherOrder(
        higherOrderOutflow(flow, step.component(direction, step.iAlpha())));
    const scalarField flux(flow.faces.flat(flow.phi));
    step.residual(state, true);
    flow.faces.assign(flow.phi, flux);
    sparseRows rows;
    rows.reset(state.size());
    step.addJacobian(rows);
    const sparseMatrix matrix(rows.assemble());

    for (const char column : names)
    {
        const scalarField change(only(column, direction));
        scalarField wanted(
            derivative([&](const scalar size) { return residual(size * change); }));
        if (column == 'a')
        {
            step.setComponent(
                wanted, step.iE(), step.component(wanted, step.iE()) - higherOrder);
        }

        scalarField x(change), found(state.size());
        x.resize(matrix.nColumns());
        halo(matrix.nRows(), matrix.ghostColumns).fill(x.data());
        forAll(found, row)
        {
            found[row] = matrix.rowTimes(row, x.cdata());
        }
        for (const char row : names)
        {
            // A block that is 0 is compared with the differences' rounding errors.
            const scalar error = norm(only(row, (found - wanted)()));
            const scalar size = norm(only(row, wanted));
            INFO("The rows of " << row << " by the columns of " << column);
            CHECK((leftOut(row, column) ? 0 : error) <= tolerance * size + 1e-9);
        }
    }
}
