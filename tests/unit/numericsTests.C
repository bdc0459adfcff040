// SPDX-License-Identifier: GPL-3.0-or-later

#include "unitTest.H"
#include "diffuseInterface.H"
#include "multigrid.H"
#include "parallel.H"
#include "principalAxes.H"
#include "sparseFactors.H"

using namespace Foam;
using namespace Foam::twoScale;

TEST_CASE("The profile balances the double well, and holds unit surface tension")
{
    const scalar h = 1e-3;
    scalar energy = 0;
    for (label i = -8000; i < 8000; ++i)
    {
        const scalar d = i * h;
        const scalar a = profile(d);
        energy += 1.5 * h
            * (doubleWell(a) + 0.5 * sqr((profile(d + h) - profile(d - h)) / (2 * h)));
        if (i % 500 == 0)
        {
            CHECK(
                (profile(d + h) - 2 * a + profile(d - h)) / sqr(h)
                == Approx(doubleWellSlope(a)).margin(1e-4));
        }
    }
    CHECK(energy == Approx(1));
}

TEST_CASE("Principal axes rebuild their tensor, with repeated and zero values too")
{
    for (const symmTensor& t :
         {symmTensor(3, 1, -2, 4, 0.5, 7), symmTensor(1, 1, 0, 1, 0, 0),
          symmTensor(2, 0, 0, 2, 0, 2)})
    {
        symmTensor rebuilt(Zero);
        for (const auto& mode : principalAxes(t))
        {
            rebuilt += mode.first * sqr(mode.second);
        }
        CHECK(mag(rebuilt - t) < 1e-4);
    }
}

TEST_CASE("Multigrid solves a chain of resistors in a few cycles")
{
    const serialScope alone;
    const int n = 1000;
    sparseMatrix chain;
    chain.nOwnedColumns = n;
    for (int row = 0; row < n; ++row)
    {
        for (int column = std::max(row - 1, 0); column <= std::min(row + 1, n - 1);
             ++column)
        {
            chain.column.push_back(column);
            chain.value.push_back(column == row ? 2 : -1);
        }
        chain.start.push_back(int(chain.column.size()));
    }
    multigrid cycles(chain, false, multigrid::use::once);
    std::vector<double> x(n), residual(n), step(n);
    for (int pass = 0; pass < 20; ++pass)
    {
        for (int row = 0; row < n; ++row)
        {
            residual[row] = 1;
            for (int k = chain.start[row]; k < chain.start[row + 1]; ++k)
            {
                residual[row] -= chain.value[k] * x[chain.column[k]];
            }
        }
        cycles.cycle(residual.data(), step.data());
        for (int row = 0; row < n; ++row)
        {
            x[row] += step[row];
        }
    }
    for (int i = 0; i < n; i += 37)
    {
        CHECK(x[i] == Approx(0.5 * (i + 1) * (n - i)));
    }
}

// Each pivot on the diagonal is refused, so the factors are far larger than MUMPS
// foresees.
TEST_CASE("The direct solver enlarges its workspace")
{
    const serialScope alone;
    const label side = 40, n = side * side;
    sparseFactors factors;
    factors.reset(n);
    scalarField source(n, 0);
    for (label row = 0; row < n; ++row)
    {
        factors.add(row, row, 0);
        for (const label step : {label(1), side})
        {
            const label column = (row + step) % n;
            factors.add(row, column, step);
            source[row] += step * std::sin(scalar(column));
        }
    }
    const sparseFactors::outcome found =
        factors.factorise([](label) { return 1.0; }, false);
    REQUIRE(
        (found == sparseFactors::outcome::positiveDeterminant
         || found == sparseFactors::outcome::negativeDeterminant));
    const scalarField solution(factors.solve(source));
    for (label i = 0; i < n; i += 37)
    {
        CHECK(solution[i] == Approx(std::sin(scalar(i))).margin(1e-6));
    }
}
