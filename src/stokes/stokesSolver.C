// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesSolver.H"
#include "input.H"
#include "krylov.H"
#include "parallel.H"
#include "stokesPreconditioner.H"

#include <numeric>

namespace Foam
{
namespace twoScale
{

namespace
{

laneLayout layoutOf(const periodicCell& cell, const UList<stokesProblem>& problems)
{
    laneLayout layout;
    for (const stokesProblem& problem : problems)
    {
        layout.oddAxis.push_back(-1);
        forAll(cell.axes(), k)
        {
            if (cell.mirrored()[cell.axes()[k]] && problem.force[cell.axes()[k]] != 0)
            {
                layout.oddAxis.back() = k;
            }
        }
    }
    return layout;
}

//- The preconditioned equations of all problems as one system. Its unknowns
//  are scaled to be of order one in every problem and fluid, so that GMRES's
//  residual measures their error.
class coupledSystem
{
    const periodicCell& cell_;
    const pores& space_;
    const stokesCoefficients c_;
    const laneLayout layout_;
    const std::size_t n_, d_, nLanes_;
    stokesPreconditioner preconditioner_;
    std::unique_ptr<stokesOperator> equations_;

    std::vector<double> u_, p_, momentum_, mass_;
    std::vector<double> velocityScale_, pressureScale_, laneScale_;

    void scaled(double* x) const
    {
        for (std::size_t i = 0, k = 0; i < n_; ++i)
        {
            const double factor = 1/velocityScale_[i];
            for (const std::size_t end = k + d_*nLanes_; k < end; ++k) { *x++ = factor*u_[k]; }
        }
        for (std::size_t i = 0, k = 0; i < n_; ++i)
        {
            const double factor = 1/pressureScale_[i];
            for (const std::size_t end = k + nLanes_; k < end; ++k) { *x++ = factor*p_[k]; }
        }
    }

    void unscale(const double* x)
    {
        for (std::size_t i = 0, k = 0; i < n_; ++i)
        {
            const double factor = velocityScale_[i];
            for (const std::size_t end = k + d_*nLanes_; k < end; ++k) { u_[k] = factor*(*x++); }
        }
        for (std::size_t i = 0, k = 0; i < n_; ++i)
        {
            const double factor = pressureScale_[i];
            for (const std::size_t end = k + nLanes_; k < end; ++k) { p_[k] = factor*(*x++); }
        }
    }

    //- A pore's closed directions take the force as a hydrostatic pressure,
    //  which is known, so only the rest is solved for.
    vector drivingPart(const vector& force, const label cell) const
    {
        return space_.open(space_.poreOfCell()[cell]).projector() & force;
    }

    std::vector<double> workOf(const UList<stokesProblem>& problems) const
    {
        std::vector<double> work;
        work.reserve(c_.links.size()*nLanes_);
        for (label i = 0; i < cell_.graph().nLinks(); ++i)
        {
            const cellGraph::link f = cell_.graph()[i];
            const vector span = drivingPart(f.delta, f.owner);
            for (const stokesProblem& problem : problems)
            {
                work.push_back((problem.force & span) + (problem.work.empty() ? 0 : problem.work[i]));
            }
        }
        return work;
    }

    void storeVelocity(stokesProblem& problem, const std::size_t lane, const std::vector<double>& flux) const
    {
        const cellGraph& graph = cell_.graph();
        problem.flux.resize(graph.nLinks());
        problem.velocity = vectorField(graph.nCells(), Zero);
        forAll(problem.flux, i)
        {
            const cellGraph::link f = graph[i];
            problem.flux[i] = flux[i*nLanes_ + lane];
            problem.velocity[f.owner] += problem.flux[i]*f.toFace;
            if (f.neighbour < graph.nCells())
            {
                problem.velocity[f.neighbour] += problem.flux[i]*(f.delta - f.toFace);
            }
        }
        forAll(problem.velocity, i) { problem.velocity[i] = cell_.inPlane(problem.velocity[i])/c_.volume[i]; }
    }

    void storePressure(stokesProblem& problem, const std::size_t lane) const
    {
        // The solver's pressure holds a third of mu div(w) less than q.
        scalarField expansion(c_.nNodes, 0);
        forAll(problem.flux, i)
        {
            expansion[c_.links[i].owner] += problem.flux[i];
            expansion[c_.links[i].neighbour] -= problem.flux[i];
        }
        problem.pressure.resize(c_.nCells);
        forAll(problem.pressure, i)
        {
            const scalar hydrostatic = (problem.force - drivingPart(problem.force, i)) & space_.position()[i];
            problem.pressure[i] = p_[i*nLanes_ + lane] + hydrostatic + c_.viscosity[i]*expansion[i]/(3*c_.volume[i]);
        }
        // An odd mirror plane has already fixed the level.
        if (layout_.oddAxis[lane] < 0)
        {
            space_.removeMeans(problem.pressure, cell_.mesh().cellVolumes());
        }
    }

public:
    coupledSystem(const periodicCell& cell, const pores& space, const stokesMedium& medium, const UList<stokesProblem>& problems)
    :
        cell_(cell),
        space_(space),
        c_(discretise(cell, medium)),
        layout_(layoutOf(cell, problems)),
        n_(c_.nCells),
        d_(c_.dimension),
        nLanes_(problems.size()),
        preconditioner_(c_, layout_, cell.length()),
        equations_(stokesOperator::New(c_, layout_)),
        u_(c_.nNodes*d_*nLanes_),
        p_(c_.nNodes*nLanes_),
        momentum_(u_.size()),
        mass_(p_.size())
    {
        const std::vector<double>& local = preconditioner_.localMobility();
        const scalar mean = sumOverRanks(std::inner_product(c_.volume.begin(), c_.volume.begin() + c_.nCells, local.begin(), 0.0))/cell.poreVolume();
        for (std::size_t i = 0; i < n_; ++i)
        {
            const scalar share = sqrt(cell.poreVolume()/c_.volume[i]);
            velocityScale_.push_back(share*sqrt(mean*local[i]));
            pressureScale_.push_back(share*cell.length());
        }
    }

    std::size_t size() const { return n_*(d_ + 1)*nLanes_; }

    void apply(const double* x, double* y, const double* work = nullptr)
    {
        unscale(x);
        equations_->apply(u_.data(), p_.data(), work, momentum_.data(), mass_.data(), nullptr);
        preconditioner_.apply(*equations_, momentum_.data(), mass_.data(), u_.data(), p_.data());
        scaled(y);
    }

    scalar residual(const std::vector<double>& b, const std::vector<double>& x)
    {
        std::vector<double> y(size());
        apply(x.data(), y.data());
        scalar square = 0;
        for (std::size_t k = 0; k < y.size(); ++k) { square += sqr(b[k] - y[k]); }
        return sqrt(sumOverRanks(square));
    }

    //- The right-hand side, with each problem scaled to unit length
    std::vector<double> source(const UList<stokesProblem>& problems)
    {
        std::vector<double> b(size());
        apply(b.data(), b.data(), workOf(problems).data());
        scalarField squares(label(nLanes_), 0);
        for (std::size_t row = 0; row < b.size(); row += nLanes_)
        {
            forAll(squares, l) { squares[l] += sqr(b[row + l]); }
        }
        sumEntriesOverRanks(squares);
        for (const scalar square : squares)
        {
            laneScale_.push_back(square > VSMALL ? sqrt(square) : 0);
        }
        for (std::size_t row = 0; row < b.size(); row += nLanes_)
        {
            forAll(squares, l) { b[row + l] = laneScale_[l] > 0 ? -b[row + l]/laneScale_[l] : 0; }
        }
        return b;
    }

    std::vector<double> firstGuess(const UList<stokesProblem>& problems)
    {
        for (std::size_t l = 0; l < nLanes_; ++l)
        {
            const std::vector<double>& known = problems[label(l)].unknowns;
            const bool usable = !known.empty() && laneScale_[l] > 0;
            for (std::size_t k = 0; k < n_*(d_ + 1); ++k)
            {
                (k < n_*d_ ? u_[k*nLanes_ + l] : p_[(k - n_*d_)*nLanes_ + l]) = usable ? known[k]/laneScale_[l] : 0;
            }
        }
        std::vector<double> x(size());
        scaled(x.data());
        return x;
    }

    //- For each weight and problem: the integrals of the velocity's
    //  components, and last a speed to compare them with
    scalarField integrals(const double* x, const UList<scalarField>& weights) const
    {
        const std::size_t width = d_*nLanes_;
        scalarField sums(label(weights.size()*nLanes_*(d_ + 1)), 0);
        scalar* sum = sums.data();
        for (const scalarField& weight : weights)
        {
            for (std::size_t i = 0; i < n_; ++i)
            {
                const scalar factor = weight[label(i)]*c_.volume[i]*velocityScale_[i];
                // A problem whose force is all but balanced has no speed.
                const scalar floor = 1e-5*sqrt(c_.volume[i]/cell_.poreVolume());
                for (std::size_t l = 0; l < nLanes_; ++l)
                {
                    scalar speed = floor;
                    for (std::size_t k = 0; k < d_; ++k)
                    {
                        const scalar component = x[i*width + k*nLanes_ + l];
                        sum[l*(d_ + 1) + k] += factor*component;
                        speed = max(speed, mag(component));
                    }
                    sum[l*(d_ + 1) + d_] += mag(factor)*speed;
                }
            }
            sum += nLanes_*(d_ + 1);
        }
        sumEntriesOverRanks(sums);
        return sums;
    }

    void store(std::vector<double>& x, UList<stokesProblem>& problems)
    {
        for (std::size_t row = 0; row < x.size(); row += nLanes_)
        {
            for (std::size_t l = 0; l < nLanes_; ++l) { x[row + l] *= laneScale_[l]; }
        }
        unscale(x.data());
        std::vector<double> flux(c_.links.size()*nLanes_);
        equations_->apply(u_.data(), p_.data(), workOf(problems).data(), momentum_.data(), mass_.data(), flux.data());
        for (std::size_t l = 0; l < nLanes_; ++l)
        {
            stokesProblem& problem = problems[label(l)];
            storeVelocity(problem, l, flux);
            storePressure(problem, l);
            problem.unknowns.resize(n_*(d_ + 1));
            for (std::size_t k = 0; k < n_*(d_ + 1); ++k)
            {
                problem.unknowns[k] = k < n_*d_ ? u_[k*nLanes_ + l] : p_[(k - n_*d_)*nLanes_ + l];
            }
        }
    }
};

//- Estimates the error of the integrals from how far they moved while the
//  residual last fell several times over
class errorEstimate
{
    const label stride_;
    scalarField integrals_;
    scalar residual_ = GREAT;
    label waited_ = 0;

public:
    scalar value = GREAT;

    explicit errorEstimate(const label dimension) : stride_(dimension + 1) {}

    void forget()
    {
        integrals_.clear();
        value = residual_ = GREAT;
    }

    //- Call once in each iteration
    bool isDue(const scalar residual)
    {
        ++waited_;
        return residual < 0.25*residual_;
    }

    void update(const scalar residual, const scalarField& integrals)
    {
        if (!integrals_.empty())
        {
            scalar change = 0;
            forAll(integrals, i)
            {
                const label speed = i - i%stride_ + stride_ - 1;
                change = max(change, mag(integrals[i] - integrals_[i])/(integrals[speed] + VSMALL));
            }
            // Slow progress hints at an error that the residual understates.
            const scalar caution = max(scalar(3), sqr(scalar(waited_))/3);
            value = max(residual, caution*change*residual/(residual_ - residual));
        }
        integrals_ = integrals;
        residual_ = residual;
        waited_ = 0;
    }
};

} // namespace

stokesControls::stokesControls(const dictionary& fvSolution)
{
    checkSpelling(fvSolution, {"cellStokes"});
    if (fvSolution.isDict("cellStokes"))
    {
        const dictionary& dict = fvSolution.subDict("cellStokes");
        checkKeywords(dict, {"tolerance", "maxIter"});
        tolerance = readPositive(dict, "tolerance", dimless, tolerance);
        maxIter = readCount(dict, "maxIter", maxIter);
    }
}

stokesPerformance solveStokes(const periodicCell& cell, const pores& space, const stokesMedium& medium,
    const UList<scalarField>& weights, const stokesControls& controls, UList<stokesProblem>& problems)
{
    coupledSystem system(cell, space, medium, problems);
    const std::vector<double> b = system.source(problems);
    std::vector<double> x = system.firstGuess(problems);

    stokesPerformance performance{false, 0};
    errorEstimate error(cell.axes().size());
    scalar lastResidual = GREAT;
    scalar lastShown = GREAT;
    krylovProblem krylov;
    krylov.parallel = Pstream::parRun();
    krylov.apply = [&](const double* in, double* out) { system.apply(in, out); };
    krylov.finished = [&](const double residual, const std::function<const double*()>& solution)
    {
        if (residual < 300*controls.tolerance && error.isDue(residual))
        {
            error.update(residual, system.integrals(solution(), weights));
        }
        if (controls.verbose && residual < 0.1*lastShown)
        {
            Info<< "    residual " << shown(residual, 2).c_str() << (error.value < 1 ? ", error of the tensors " + shown(error.value, 2) : "").c_str() << endl;
            lastShown = residual;
        }
        lastResidual = residual;
        performance.converged = error.value < controls.tolerance || residual < 1e-3*controls.tolerance;
        return performance.converged;
    };

    // GMRES keeps few directions while that works, to spare memory and time.
    label spent = 0;
    const int firstRestart = sumOverRanks(scalar(system.size())) < 1e6 ? 30 : 7;
    for (krylov.restart = firstRestart; !performance.converged && spent < controls.maxIter; krylov.restart = min(2*krylov.restart, 200))
    {
        spent += max(gmres(krylov, b, x, int(min(label(3*krylov.restart), controls.maxIter - spent))), 1);
        if (performance.converged && spent > firstRestart && !(system.residual(b, x) < 2*lastResidual + 1e-3*controls.tolerance))
        {
            // Rounding has led GMRES's own estimate astray.
            performance.converged = false;
            error.forget();
        }
    }
    performance.iterations = spent;
    system.store(x, problems);
    return performance;
}

} // namespace twoScale
} // namespace Foam
