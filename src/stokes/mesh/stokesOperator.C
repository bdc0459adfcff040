// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesOperator.H"
#include "faceOperators.H"
#include "lanes.H"
#include "meshInterface.H"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <type_traits>

namespace Foam
{
namespace twoScale
{

namespace
{

template<class Type>
Type blend(const double weight, const Type& a, const Type& b)
{
    return b + weight * (a - b);
}

//- These loops read more arrays than the processor foresees. So they fetch the data of
//  the link that comes this many later.
const std::size_t lead = 24;

template<class Type>
void fetch(const Type* first)
{
    for (std::size_t byte = 0; byte < sizeof(Type); byte += 64)
    {
        __builtin_prefetch(reinterpret_cast<const char*>(first) + byte);
    }
}

//- The operator for D directions and N lanes
template<int D, int N>
class sizedOperator final : public stokesOperator
{
    using number = typename std::conditional<N == 1, lanes<1>, pack<N>>::type;
    using link = stokesCoefficients::link;

    //- A vector in each lane, and its derivative along each direction
    using laneVector = lanes<D, number>;
    using laneGradient = lanes<D, laneVector>;

    const stokesCoefficients& c_;
    const laneLayout layout_;

    //- The state that momentum() was last given
    const double* u_ = nullptr;
    const number* p_ = nullptr;
    const number* work_ = nullptr;

    //- The velocity that the fluxes interpolate. On an irregular mesh it is
    //  grad(p) - f until the corrections are made.
    std::vector<laneVector> fluxVelocity_;
    std::vector<laneGradient> gradient_;

    //- What an irregular mesh adds to each link's flux
    std::vector<number> extraFlux_;

    //- Turn a value into its image in the mirror plane normal to an axis
    void reflect(laneVector& a, const int axis, const double sign = 1) const
    {
        for (int i = 0; i < D; ++i)
        {
            for (int l = 0; l < N; ++l)
            {
                a[i].of[l] *= sign * layout_.parity(l, axis, i);
            }
        }
    }

    void reflect(number& a, const int axis) const
    {
        for (int l = 0; l < N; ++l)
        {
            a.of[l] *= layout_.parity(l, axis);
        }
    }

    void reflect(laneGradient& g, const int axis) const
    {
        for (int i = 0; i < D; ++i)
        {
            reflect(g[i], axis, i == axis ? -1 : 1);
        }
    }

    template<class Row>
    void fillGhosts(Row* rows) const
    {
        c_.ghosts->fill(rows);
        for (const auto& mirror : c_.mirrors)
        {
            reflect(rows[c_.links[mirror.link].neighbour], mirror.axis);
        }
    }

    number pressureDifferenceLessWork(const link& f, const std::size_t i) const
    {
        const number difference = p_[f.neighbour] - p_[f.owner];
        return work_ != nullptr ? difference - work_[i] : difference;
    }

    //- Fetch a link after this one, and return the neighbour of one half as far ahead
    int fetchAfter(const std::size_t i) const
    {
        const std::size_t last = c_.links.size() - 1,
                          far = std::min(i + 2 * lead, last);
        fetch(&c_.links[far]);
        fetch(&c_.area[far * D]);
        return c_.links[std::min(i + lead, last)].neighbour;
    }

    static laneVector
    normalDrag(const stokesCoefficients::slipWall& wall, const laneVector& u)
    {
        return laneVector::outer(
            wall.normal, wall.normalFriction * dot(wall.normal, u));
    }

    //- The two-point viscous force and Gauss's pressure gradient. A cell
    //  gathers from its sides, so that its sums stay in registers.
    twoScaleVectorised void findForces(const laneVector* u, laneVector* momentum)
    {
        for (int cell = 0; cell < c_.nCells; ++cell)
        {
            const int later = std::min(cell + int(lead) / D, c_.nCells - 1);
            fetch(&momentum[later]);
            fetch(&fluxVelocity_[later]);
            const laneVector own = u[cell];
            laneVector viscousForce = c_.wallFriction[cell] * own;
            laneVector pressureForce{};
            for (int k = c_.sideStart[cell]; k < c_.sideStart[cell + 1]; ++k)
            {
                const std::size_t i = c_.sideLink[k],
                                  ahead =
                                      std::min(k + 2 * lead, c_.sideLink.size() - 1);
                fetch(&c_.links[c_.sideLink[ahead]]);
                fetch(&c_.area[c_.sideLink[ahead] * D]);
                fetch(&u[c_.sideNode[ahead]]);
                fetch(&p_[c_.sideNode[ahead]]);
                const link& f = c_.links[i];
                viscousForce += f.friction * (own - u[c_.sideNode[k]]);
                pressureForce += laneVector::outer(
                    &c_.area[i * D],
                    (f.owner == cell ? 1 - f.weight : f.weight)
                        * pressureDifferenceLessWork(f, i));
            }
            momentum[cell] = viscousForce + pressureForce;
            fluxVelocity_[cell] = c_.regular
                ? own + (c_.mobility[cell] / c_.volume[cell]) * pressureForce
                : (1 / c_.volume[cell]) * pressureForce;
        }
        for (const auto& wall : c_.slipWalls)
        {
            momentum[wall.cell] += normalDrag(wall, u[wall.cell]);
        }
    }

    twoScaleVectorised void findGradient(const laneVector* u)
    {
        for (std::size_t cell = 0; cell < std::size_t(c_.nCells); ++cell)
        {
            const laneVector own = u[cell];
            laneGradient sum = laneGradient::outer(&c_.wallStencil[cell * D], own);
            for (int k = c_.sideStart[cell]; k < c_.sideStart[cell + 1]; ++k)
            {
                sum += laneGradient::outer(
                    &c_.sideStencil[std::size_t(k) * D], u[c_.sideNode[k]] - own);
            }
            gradient_[cell] = sum;
        }
        for (const auto& wall : c_.slipWalls)
        {
            gradient_[wall.cell] +=
                laneGradient::outer(wall.stencil, normalDrag(wall, u[wall.cell]));
        }
    }

    //- The owner's weight in a face's velocity gradient, which favours the more viscous
    //  side
    double gradientWeight(const link& f) const
    {
        const double share = f.weight * c_.viscosity[f.owner];
        return share / (share + (1 - f.weight) * c_.viscosity[f.neighbour]);
    }

    //- Add the term div(mu T) of stokesOperator.H
    twoScaleVectorised void addTransposedStress(laneVector* momentum) const
    {
        for (std::size_t i = 0; i < c_.links.size(); ++i)
        {
            const link f = c_.links[i];
            const double own = c_.linkViscosity[i] - c_.viscosity[f.owner];
            const double other = c_.linkViscosity[i] - c_.viscosity[f.neighbour];
            // Away from the interface, the viscosity is uniform to rounding.
            if (std::abs(own - other) > 1e-12 * c_.linkViscosity[i])
            {
                // The imbalance counts a force with the opposite sign.
                addTransposedTraction<D>(
                    &c_.area[i * D],
                    blend(
                        gradientWeight(f), gradient_[f.owner], gradient_[f.neighbour]),
                    -own, -other, momentum[f.owner], momentum[f.neighbour]);
            }
        }
    }

    //- The non-orthogonal and skewness corrections
    twoScaleVectorised void addCorrections(laneVector* momentum)
    {
        for (std::size_t i = 0; i < c_.links.size(); ++i)
        {
            const int later = fetchAfter(i);
            fetch(&gradient_[later]);
            fetch(&fluxVelocity_[later]);
            fetch(&momentum[later]);
            const link f = c_.links[i];
            const double* area = &c_.area[i * D];
            const double* oblique = &c_.obliqueArea[i * D];
            const double* skew = &c_.skewness[i * D];
            const laneGradient g =
                blend(gradientWeight(f), gradient_[f.owner], gradient_[f.neighbour]);
            const laneVector gradientLessForce =
                blend(f.weight, fluxVelocity_[f.owner], fluxVelocity_[f.neighbour]);
            const laneVector force =
                laneVector::outer(area, dot(skew, gradientLessForce))
                - c_.linkViscosity[i] * dot(oblique, g);
            momentum[f.owner] += force;
            momentum[f.neighbour] -= force;

            const double mobility = f.weight * c_.mobility[f.owner]
                + (1 - f.weight) * c_.mobility[f.neighbour];
            extraFlux_[i] =
                dot(area, dot(skew, g)) - mobility * dot(oblique, gradientLessForce);
        }
    }

    twoScaleVectorised void findFluxVelocity(const laneVector* u)
    {
        for (int cell = 0; cell < c_.nCells; ++cell)
        {
            fluxVelocity_[cell] = u[cell] + c_.mobility[cell] * fluxVelocity_[cell];
        }
    }

    //- Find the Rhie-Chow fluxes, and each cell's net outflow of mass
    twoScaleVectorised void
    findFluxes(const laneVector* correction, number* mass, number* fluxes)
    {
        for (int cell = 0; correction != nullptr && cell < c_.nCells; ++cell)
        {
            fluxVelocity_[cell] -= correction[cell];
        }
        fillGhosts(fluxVelocity_.data());
        std::fill_n(mass, c_.nNodes, number{});
        for (std::size_t i = 0; i < c_.links.size(); ++i)
        {
            const int later = fetchAfter(i);
            fetch(&fluxVelocity_[later]);
            fetch(&mass[later]);
            const link f = c_.links[i];
            const double* area = &c_.area[i * D];
            number flux = blend(
                              f.weight, dot(area, fluxVelocity_[f.owner]),
                              dot(area, fluxVelocity_[f.neighbour]))
                - f.rhieChow * pressureDifferenceLessWork(f, i);
            if (!extraFlux_.empty() && f.rhieChow > 0)
            {
                flux += extraFlux_[i];
            }
            mass[f.owner] += f.density * flux;
            mass[f.neighbour] -= f.density * flux;
            if (fluxes != nullptr)
            {
                fluxes[i] = flux;
            }
        }
    }

public:
    sizedOperator(const stokesCoefficients& coefficients, laneLayout layout)
        : c_(coefficients),
          layout_(std::move(layout)),
          fluxVelocity_(c_.nNodes),
          gradient_(c_.needsGradients() ? c_.nNodes : 0),
          extraFlux_(c_.regular ? 0 : c_.links.size())
    {
    }

    void momentum(double* u, double* p, const double* work, double* imbalance) override
    {
        laneVector* velocity = laneVector::rows(u);
        p_ = number::rows(p);
        work_ = number::rows(work);
        fillGhosts(velocity);
        fillGhosts(number::rows(p));
        findForces(velocity, laneVector::rows(imbalance));
        if (c_.needsGradients())
        {
            findGradient(velocity);
            fillGhosts(gradient_.data());
        }
        if (c_.hasDiffuseStress())
        {
            addTransposedStress(laneVector::rows(imbalance));
        }
        if (c_.pinned != nullptr)
        {
            u_ = u;
            c_.pinned->addMomentum(
                layout_, u, p, work != nullptr ? work + c_.links.size() * N : nullptr,
                imbalance);
        }
        if (!c_.regular)
        {
            fillGhosts(fluxVelocity_.data());
            addCorrections(laneVector::rows(imbalance));
            findFluxVelocity(velocity);
        }
    }

    void mass(double* correction, double* imbalance, double* flux) override
    {
        findFluxes(
            laneVector::rows(correction), number::rows(imbalance), number::rows(flux));
        if (c_.pinned != nullptr)
        {
            const std::vector<double> slivers =
                c_.pinned->fluxes(layout_, u_, correction);
            c_.pinned->addMass(N, slivers, imbalance);
            if (flux != nullptr)
            {
                std::copy(slivers.begin(), slivers.end(), flux + c_.links.size() * N);
            }
        }
    }
};

template<int D>
stokesOperator*
newOperator(const stokesCoefficients& coefficients, const laneLayout& layout)
{
    switch (layout.width())
    {
        case 1: return new sizedOperator<D, 1>(coefficients, layout);
        case 2: return new sizedOperator<D, 2>(coefficients, layout);
        case 4: return new sizedOperator<D, 4>(coefficients, layout);
        default:
            throw std::logic_error(
                "stokesOperator: solve at most four problems at a time");
    }
}

} // namespace

std::unique_ptr<stokesOperator>
stokesOperator::New(const stokesCoefficients& coefficients, const laneLayout& layout)
{
    return std::unique_ptr<stokesOperator>(
        coefficients.dimension == 2 ? newOperator<2>(coefficients, layout)
                                    : newOperator<3>(coefficients, layout));
}

} // namespace twoScale
} // namespace Foam
