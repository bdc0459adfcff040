// SPDX-License-Identifier: GPL-3.0-or-later

#include "meshDiffusion.H"
#include "blockMultigrid.H"
#include "discretisation.H"
#include "errorEstimate.H"
#include "krylov.H"
#include "lanes.H"
#include "parallel.H"

#include <numeric>

namespace Foam
{
namespace twoScale
{

namespace
{

//- One value for each direction's problem. The fourth fills a vector register.
using values = lanes<4>;

//- The least share of a face between two cells of the fluid, so that the level set at
//  the points closes no way that the cells have open
const scalar leastShare = 0.02;

//- As in stokesPreconditioner.C
const double weakening = 0.55, regularisation = 1e-3;

//- The share of each link that conducts. Only the clusters that span count, with their
//  slivers in the cells beside them.
scalarField openShares(
    const periodicCell& cell, const pores& clusters, const sharpInterface* interface,
    const label fluid)
{
    const cellGraph& graph = cell.graph();
    scalarField own(graph.nCells());
    forAll(own, i)
    {
        own[i] = scalar(
            clusters.open(clusters.poreOfCell()[i]).dimension() > 0
            && (interface == nullptr || interface->fluid[i] == fluid));
    }
    own = graph.extended(own);
    scalarField shares(graph.nLinks());
    forAll(shares, i)
    {
        shares[i] = own[graph[i].owner] * own[graph[i].neighbour];
    }
    if (interface == nullptr)
    {
        return shares;
    }

    // A cell with the fluid on opposite sides is a film of the other one, and stays
    // shut.
    vectorField towards(graph.nNodes(), Zero);
    scalarField beside(graph.nNodes(), 0);
    forAll(shares, i)
    {
        const cellGraph::link f = graph[i];
        towards[f.owner] += own[f.neighbour] * f.area;
        towards[f.neighbour] -= own[f.owner] * f.area;
        beside[f.owner] += own[f.neighbour] * magSqr(f.area);
        beside[f.neighbour] += own[f.owner] * magSqr(f.area);
    }
    forAll(own, i)
    {
        beside[i] = scalar(own[i] > 0 || magSqr(towards[i]) > 0.5 * beside[i]);
    }
    graph.exchange().fill(beside.data());

    const scalarField atPoints(interface->levelSetAtPoints());
    const label nInner = graph.mesh().nInternalFaces();
    forAll(shares, i)
    {
        const cellGraph::link f = graph[i];
        if (beside[f.owner] * beside[f.neighbour] > 0)
        {
            const scalar first = interface->firstFluidsShare(
                atPoints, i < nInner ? i : graph.ghosts()[i - nInner].face);
            const scalar share = fluid == 0 ? first : 1 - first;
            shares[i] = max(share < 1e-4 ? 0 : share, leastShare * shares[i]);
        }
    }
    return shares;
}

class diffusionEquations
{
public:
    struct link
    {
        int owner, neighbour;
        double conductance;

        //- The rise of e_j.x along the link, in each lane
        values rise;
    };

private:
    //- For a mesh that is not orthogonal: the open area that the conductance misses,
    //  and the link's weight in each end's gradient
    struct obliqueLink
    {
        vector area, forOwner, forNeighbour;
    };

    const cellGraph& graph_;
    const UList<direction>& axes_;
    const label nInner_;

    //- The links that conduct, and the graph's number of each
    std::vector<link> links_;
    DynamicList<label> numbers_;
    std::vector<obliqueLink> oblique_;

    stokesCoefficients blocks_;
    std::unique_ptr<blockMultigrid> multigrid_;

    void addGradients(const periodicCell& cell, const scalarField& shares);
    void addMultigrid(const periodicCell& cell, const scalarField& shares);

    //- The factor from a node to its ghost in a lane: -1 across the lane's mirror
    //  planes
    scalar parity(const cellGraph::ghost& ghost, const label lane) const
    {
        return ghost.mirrored && lane < axes_.size()
                && periodicCell::mirrorAxis(ghost) == axes_[lane]
            ? -1
            : 1;
    }

public:
    diffusionEquations(
        const periodicCell& cell, const scalarField& shares,
        const UList<direction>& axes);

    //- x needs room for the ghosts.
    void precondition(const double* b, values* x) { multigrid_->cycle(b, &x[0][0]); }

    //- Call the visitor with each link that conducts, its number in the graph, and its
    //  flux for chi and this multiple of the unit gradients
    template<class Visitor>
    void
    forEachFlux(std::vector<values>& chi, double forcing, const Visitor& visit) const;
};

diffusionEquations::diffusionEquations(
    const periodicCell& cell, const scalarField& shares, const UList<direction>& axes)
    : graph_(cell.graph()),
      axes_(axes),
      nInner_(graph_.mesh().nInternalFaces())
{
    bool orthogonal = true;
    links_.reserve(shares.size());
    forAll(shares, i)
    {
        if (shares[i] > 0)
        {
            const cellGraph::link f = graph_[i];
            const scalar conductance = f.conductance();
            links_.push_back(
                {int(f.owner), int(f.neighbour), shares[i] * conductance, {}});
            numbers_.append(i);
            forAll(axes, j)
            {
                links_.back().rise[j] = f.delta[axes[j]];
            }
            orthogonal = orthogonal
                && magSqr(f.area - conductance * f.delta) < 1e-10 * magSqr(f.area);
        }
    }
    if (onAnyRank(!orthogonal))
    {
        addGradients(cell, shares);
    }
    addMultigrid(cell, shares);
}

// The area that a cell's links leave unclosed is its wall or interface. The gradient
// along that is 0, which counts in the fit as one more link.
void diffusionEquations::addGradients(
    const periodicCell& cell, const scalarField& shares)
{
    symmTensorField moment(graph_.nNodes(), Zero);
    vectorField unclosed(graph_.nNodes(), Zero);
    forAll(numbers_, k)
    {
        const cellGraph::link f = graph_[numbers_[k]];
        moment[f.owner] += links_[k].conductance * sqr(f.delta);
        moment[f.neighbour] += links_[k].conductance * sqr(f.delta);
        unclosed[f.owner] += shares[numbers_[k]] * f.area;
        unclosed[f.neighbour] -= shares[numbers_[k]] * f.area;
    }
    const symmTensor empty = sqr(vector::one - cell.inPlane(vector::one));
    for (label i = 0; i < graph_.nCells(); ++i)
    {
        const scalar size = tr(moment[i]) + ROOTVSMALL;
        const symmTensor wall =
            0.1 * sqr(unclosed[i]) / (magSqr(unclosed[i]) + 1e-6 * pow(size, 4.0 / 3));
        moment[i] = inv(moment[i] / size + wall + empty + 1e-5 * symmTensor::I) / size;
    }
    oblique_.reserve(links_.size());
    forAll(numbers_, k)
    {
        const cellGraph::link f = graph_[numbers_[k]];
        const vector weighted = links_[k].conductance * f.delta;
        oblique_.push_back(
            {shares[numbers_[k]] * f.area - weighted, moment[f.owner] & weighted,
             numbers_[k] < nInner_ ? moment[f.neighbour] & weighted : vector::zero});
    }
}

// The cells that do not conduct are linked to each other and to the ground, so that
// they too are gathered into blocks.
void diffusionEquations::addMultigrid(
    const periodicCell& cell, const scalarField& shares)
{
    const scalarField& volume = cell.mesh().cellVolumes();
    std::vector<double> conductance(shares.size()), sums(graph_.nNodes()),
        diagonal(graph_.nCells());
    forAll(numbers_, k)
    {
        conductance[numbers_[k]] = links_[k].conductance;
        sums[links_[k].owner] += links_[k].conductance;
        sums[links_[k].neighbour] += links_[k].conductance;
    }
    const scalar tiny = regularisation * gSum(volume) / sqr(cell.length());
    const scalar all = sumOverRanks(std::accumulate(sums.begin(), sums.end(), 0.0));
    const scalar usual = all / sumOverRanks(scalar(graph_.nCells()));
    forAll(volume, i)
    {
        diagonal[i] = sums[i] > 0 ? tiny * sums[i] / all : usual;
    }
    for (label i = 0; i < nInner_; ++i)
    {
        conductance[i] +=
            shares[i] == 0 && sums[graph_[i].owner] + sums[graph_[i].neighbour] == 0
            ? usual
            : 0;
    }
    blocks_ = linkCells(cell, conductance);
    multigrid_.reset(new blockMultigrid(blocks_, conductance, diagonal, weakening));
    std::vector<double> added(4 * diagonal.size() + 1);
    forAll(graph_.ghosts(), i)
    {
        const cellGraph::ghost& ghost = graph_.ghosts()[i];
        forAll(axes_, j)
        {
            added[4 * ghost.connection.owner + j] +=
                conductance[nInner_ + i] * (1 - parity(ghost, j));
        }
    }
    cell.mirrored() == Vector<bool>(false, false, false)
        ? multigrid_->setLanes(4)
        : multigrid_->setSeparateLanes(4, axes_.size(), added);
}

template<class Visitor>
void diffusionEquations::forEachFlux(
    std::vector<values>& chi, const double forcing, const Visitor& visit) const
{
    graph_.exchange().fill(chi.data());
    forAll(graph_.ghosts(), i)
    {
        for (label j = 0; graph_.ghosts()[i].mirrored && j < axes_.size(); ++j)
        {
            chi[graph_.nCells() + i][j] *= parity(graph_.ghosts()[i], j);
        }
    }
    const auto rise = [&](const link& f)
    { return chi[f.neighbour] - chi[f.owner] + forcing * f.rise; };

    std::vector<lanes<3, values>> gradient(
        onAnyRank(!oblique_.empty()) ? chi.size() : 0);
    for (std::size_t k = 0; k < oblique_.size(); ++k)
    {
        const values difference = rise(links_[k]);
        gradient[links_[k].owner] +=
            lanes<3, values>::outer(oblique_[k].forOwner.v_, difference);
        gradient[links_[k].neighbour] +=
            lanes<3, values>::outer(oblique_[k].forNeighbour.v_, difference);
    }
    if (onAnyRank(!oblique_.empty()))
    {
        graph_.exchange().fill(gradient.data());
    }
    for (std::size_t k = 0; k < links_.size(); ++k)
    {
        // A link to a mirror image is orthogonal, so that ghost's gradient is not used.
        const link& f = links_[k];
        values flux = f.conductance * rise(f);
        if (!oblique_.empty())
        {
            flux += 0.5
                * dot(oblique_[k].area.v_, gradient[f.owner] + gradient[f.neighbour]);
        }
        visit(f, numbers_[label(k)], flux);
    }
}

//- Find chi by GMRES. Its unknown is the source for which one cycle of multigrid gives
//  chi.
stokesPerformance iterate(
    diffusionEquations& equations, const cellGraph& graph,
    const stokesControls& controls, std::vector<values>& chi)
{
    using link = diffusionEquations::link;
    const std::size_t size = 4 * std::size_t(graph.nCells());
    std::vector<values> outflow(chi.size());
    const auto findOutflow = [&](const double forcing, double* out)
    {
        std::fill(outflow.begin(), outflow.end(), values{});
        equations.forEachFlux(
            chi, forcing,
            [&](const link& f, label, const values& through)
            {
                outflow[f.owner] += through;
                outflow[f.neighbour] -= through;
            });
        std::copy_n(&outflow[0][0], size, out);
    };
    std::vector<double> b(size), y(size);
    findOutflow(-1, b.data());
    scalar squares = 0;
    equations.forEachFlux(
        chi, 1,
        [&](const link&, label, const values& through)
        { squares += dot(through.of, through); });
    const scalar usualFlux = sqrt(sumOverRanks(squares));

    // Each direction's integral of the flux is followed by the size to compare it with,
    // which is not 0 even if the direction is closed.
    const auto integrals = [&]()
    {
        scalarField sums(6, 0);
        equations.forEachFlux(
            chi, 1,
            [&](const link& f, const label i, const values& through)
            {
                for (int j = 0; j < 3; ++j)
                {
                    sums[2 * j] += (i < graph.mesh().nInternalFaces() ? 1 : 0.5)
                        * through[j] * f.rise[j];
                }
            });
        sumEntriesOverRanks(sums);
        for (int j = 0; j < 3; ++j)
        {
            sums[2 * j + 1] = max(sums[2 * j], 1e-2 * max(sums));
        }
        return sums;
    };

    // The error is first estimated at this residual, as in stokesSolver.C.
    const scalar estimateFrom = 300 * controls.tolerance,
                 negligible = max(1e-3 * controls.tolerance, 1e-13);
    const int restart = 20;
    errorEstimate error(1, 1);
    stokesPerformance performance{false, 0};
    const krylovProblem problem{
        [&](const double* in, double* out)
        {
            equations.precondition(in, chi.data());
            findOutflow(0, out);
        },
        [&](const double norm, const std::function<const double*()>& solution)
        {
            const scalar residual = norm / usualFlux;
            if (residual < estimateFrom && error.isDue(residual))
            {
                equations.precondition(solution(), chi.data());
                error.update(residual, integrals());
            }
            return performance.converged =
                       error.value < controls.tolerance || residual < negligible;
        },
        Pstream::parRun(), restart};
    performance.iterations = solveKrylov(problem, b, y, int(controls.maxIter));
    equations.precondition(y.data(), chi.data());
    return performance;
}

} // namespace

meshDiffusion::meshDiffusion(
    const periodicCell& cell, const pores& clusters, const sharpInterface* interface,
    const label fluid, const UList<direction>& axes, const stokesControls& controls)
    : chi(axes.size(), scalarField(cell.mesh().nCells(), 0)),
      flux(axes.size(), vectorField(cell.mesh().nCells(), Zero))
{
    const cellGraph& graph = cell.graph();
    const scalarField shares(openShares(cell, clusters, interface, fluid));
    if (gMax(shares) <= 0)
    {
        return;
    }
    diffusionEquations equations(cell, shares, axes);
    std::vector<values> solution(graph.nNodes());
    performance = iterate(equations, graph, controls, solution);

    // A face's flux times the step to it is a part of the cell's integral of the flux.
    equations.forEachFlux(
        solution, 1,
        [&](const diffusionEquations::link& f, const label i, const values& through)
        {
            const cellGraph::link face = graph[i];
            forAll(axes, j)
            {
                flux[j][f.owner] += through[j] * face.toFace;
                if (f.neighbour < graph.nCells())
                {
                    flux[j][f.neighbour] += through[j] * (face.delta - face.toFace);
                }
            }
        });
    forAll(axes, j)
    {
        flux[j] /= cell.mesh().cellVolumes();
        forAll(chi[j], i)
        {
            chi[j][i] = magSqr(flux[j][i]) > 0 ? solution[i][j] : 0;
        }
    }
}

} // namespace twoScale
} // namespace Foam
