// SPDX-License-Identifier: GPL-3.0-or-later

#include "cornerFlow.H"
#include "input.H"
#include "parallel.H"
#include "lduMatrix.H"
#include "lduPrimitiveMesh.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The controls of the pressure solver. They trade time against the smallest kr that
//  can be told from zero.
const double pressureTolerance = 1e-8;
const int maxPressureIterations = 5000;

//- A smaller conductance of the network (in voxel^3), or a smaller kr, is taken for the
//  error that the solver leaves where nothing flows.
const double leastConductance = 1e-6, leastKr = 1e-8;

//- A throat counts as at least this many voxels from a pore's centre, so that its
//  conductance stays finite where the two coincide.
const double shortestLength = 0.5;

//- The pressure in each pore, for 1 at the inlet and 0 at the outlet
scalarField pressures(const poreNetwork& network, const scalarField& conductance)
{
    DynamicList<label> low, high;
    DynamicList<scalar> links;
    scalarField diagonal(network.nPores, 0), source(network.nPores, 0);
    for (int i = network.nPores; i < network.size(); ++i)
    {
        const int a = network[i].pores[0], b = network[i].pores[1];
        diagonal[a] += conductance[i];
        source[a] += b == poreNetwork::inlet ? conductance[i] : 0;
        if (b >= 0 && conductance[i] > 0)
        {
            diagonal[b] += conductance[i];
            low.append(a);
            high.append(b);
            links.append(-conductance[i]);
        }
    }

    // Every rank solves the whole network. A tiny addition to the diagonal keeps the
    // matrix regular where water is cut off from both ends.
    const serialScope alone;
    labelList lower(std::move(low)), upper(std::move(high));
    const lduPrimitiveMesh addresses(
        network.nPores, lower, upper, UPstream::worldComm, true);
    lduMatrix matrix(addresses);
    matrix.diag() = diagonal * (1 + 1e-13) + 1e-30;
    matrix.upper() = links;

    dictionary controls;
    controls.set("solver", word("PCG"));
    controls.set("preconditioner", word("DIC"));
    controls.set("tolerance", pressureTolerance);
    controls.set("maxIter", maxPressureIterations);
    const FieldField<Field, scalar> noCoefficients;
    const lduInterfaceFieldPtrsList noInterfaces;
    scalarField pressure(network.nPores, 0);
    const solverPerformance outcome =
        lduMatrix::solver::New(
            "p", matrix, noCoefficients, noCoefficients, noInterfaces, controls)
            ->solve(pressure, source);
    if (outcome.nIterations() >= maxPressureIterations)
    {
        warn("the flow in the unresolved corners has not converged, so this state's "
             "cornerKr is not reliable. 'cornerFlow false;' leaves it out.");
    }
    return pressure;
}

} // namespace

cornerFlow::cornerFlow(
    const poreNetwork& network, const imageSlab& slab, const int inlet,
    sectionRule filled)
    : network_(network),
      filled_(std::move(filled)),
      lengths_(network.size()),
      aspect_(slab.nVoxels() / sqr(scalar(slab.size[inlet / 2])))
{
    for (int i = network.nPores; i < network.size(); ++i)
    {
        for (int k = 0; k < 2 && network[i].pores[k] >= 0; ++k)
        {
            lengths_[i][k] = float(std::max(
                network.distance(
                    network[i].centre, network[network[i].pores[k]].centre),
                shortestLength));
        }
    }
    withoutOil_ =
        conductance(std::vector<bool>(network.size()), scalarField(network.size(), 0));
}

// Oil that fills a pore but not the throat reaches as far as the pore's radius.
double cornerFlow::besideOil(const int throat, const std::vector<bool>& oil) const
{
    double sum = 0;
    for (int k = 0; k < 2 && network_[throat].pores[k] >= 0; ++k)
    {
        const int pore = network_[throat].pores[k];
        const double length = lengths_[throat][k];
        sum += oil[throat] ? length
            : oil[pore]    ? std::min(length, network_[pore].section.radius)
                           : 0;
    }
    return sum;
}

double
cornerFlow::conductance(const std::vector<bool>& oil, const scalarField& corners) const
{
    scalarField conductance(network_.size(), 0);
    for (int i = network_.nPores; i < network_.size(); ++i)
    {
        // The lengths with and without oil conduct in series.
        const double all = double(lengths_[i][0]) + lengths_[i][1],
                     narrowed = besideOil(i, oil);
        const double full = filled_(network_[i].section);
        if (full > 0 && (narrowed == 0 || corners[i] > 0))
        {
            conductance[i] =
                1 / ((all - narrowed) / full + narrowed / (corners[i] + 1e-100));
        }
    }

    // At a unit pressure drop the dissipation equals the flow rate. It is the more
    // accurate, as its error is the square of the pressures' error.
    const scalarField p(pressures(network_, conductance));
    double dissipation = 0;
    for (int i = network_.nPores; i < network_.size(); ++i)
    {
        const int other = network_[i].pores[1];
        const double beyond = other >= 0  ? p[other]
            : other == poreNetwork::inlet ? 1
                                          : 0;
        dissipation += conductance[i] * sqr(p[network_[i].pores[0]] - beyond);
    }
    return dissipation;
}

double cornerFlow::kr(
    const std::vector<bool>& oil, const double permeability,
    const sectionRule& ofCorners, const double volume) const
{
    scalarField corners(network_.size(), 0);
    const double without = conductance(oil, corners);
    double held = SMALL;
    for (int i = network_.nPores; i < network_.size(); ++i)
    {
        corners[i] = ofCorners(network_[i].section);
        held += corners[i] * besideOil(i, oil);
    }
    corners *=
        (volume < held ? volume / held : 1) * withoutOil_ / (permeability * aspect_);

    // The gain is the flow that the corners add.
    const double gain = conductance(oil, corners) - without;
    return withoutOil_ > leastConductance && gain > leastKr * withoutOil_
        ? gain / withoutOil_
        : 0;
}

} // namespace twoScale
} // namespace Foam
