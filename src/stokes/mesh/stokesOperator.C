// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesOperator.H"
#include "faceOperators.H"
#include "lanes.H"
#include "meshInterface.H"
#include "pack.H"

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

//- D directions and N lanes
template<int D, int N>
class sizedOperator final : public stokesOperator
{
    using number = typename std::conditional<N == 1, lanes<1>, pack<N>>::type;
    using link = stokesCoefficients::link;

    //- A vector in each lane, and its derivative along each direction
    using arrow = lanes<D, number>;
    using derivative = lanes<D, arrow>;

    const stokesCoefficients& c_;
    const laneLayout layout_;

    //- The state in hand
    const double* u_ = nullptr;
    const number* p_ = nullptr;
    const number* work_ = nullptr;

    //- The velocity that the fluxes interpolate. On an irregular mesh it is
    //  grad(p) - f until the corrections are made.
    std::vector<arrow> drive_;
    std::vector<derivative> gradient_;

    //- What an irregular mesh adds to each link's flux
    std::vector<number> extraFlux_;

    void reflect(arrow& a, const int axis, const double sign = 1) const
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

    void reflect(derivative& g, const int axis) const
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

    number jump(const link& f, const std::size_t i) const
    {
        const number rise = p_[f.neighbour] - p_[f.owner];
        return work_ != nullptr ? rise - work_[i] : rise;
    }

    static arrow normalDrag(const stokesCoefficients::slipWall& wall, const arrow& u)
    {
        return arrow::outer(wall.normal, wall.normalFriction * dot(wall.normal, u));
    }

    //- The two-point viscous force and Gauss's pressure gradient. A cell
    //  gathers from its sides, so that its sums stay in registers.
    twoScaleVectorised void findForces(const arrow* u, arrow* momentum)
    {
        for (int cell = 0; cell < c_.nCells; ++cell)
        {
            const arrow own = u[cell];
            arrow shear = c_.wallFriction[cell] * own;
            arrow push{};
            for (int k = c_.sideStart[cell]; k < c_.sideStart[cell + 1]; ++k)
            {
                const std::size_t i = c_.sideLink[k];
                const link& f = c_.links[i];
                shear += f.friction * (own - u[c_.sideNode[k]]);
                push += arrow::outer(
                    &c_.area[i * D],
                    (f.owner == cell ? 1 - f.weight : f.weight) * jump(f, i));
            }
            momentum[cell] = shear + push;
            drive_[cell] = c_.regular
                ? own + (c_.mobility[cell] / c_.volume[cell]) * push
                : (1 / c_.volume[cell]) * push;
        }
        for (const auto& wall : c_.slipWalls)
        {
            momentum[wall.cell] += normalDrag(wall, u[wall.cell]);
        }
    }

    twoScaleVectorised void findGradient(const arrow* u)
    {
        for (std::size_t cell = 0; cell < std::size_t(c_.nCells); ++cell)
        {
            const arrow own = u[cell];
            derivative sum = derivative::outer(&c_.wallStencil[cell * D], own);
            for (int k = c_.sideStart[cell]; k < c_.sideStart[cell + 1]; ++k)
            {
                sum += derivative::outer(
                    &c_.sideStencil[std::size_t(k) * D], u[c_.sideNode[k]] - own);
            }
            gradient_[cell] = sum;
        }
        for (const auto& wall : c_.slipWalls)
        {
            gradient_[wall.cell] +=
                derivative::outer(wall.stencil, normalDrag(wall, u[wall.cell]));
        }
    }

    double gradientWeight(const link& f) const
    {
        const double share = f.weight * c_.viscosity[f.owner];
        return share / (share + (1 - f.weight) * c_.viscosity[f.neighbour]);
    }

    twoScaleVectorised void addTransposedStress(arrow* momentum) const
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
    twoScaleVectorised void addCorrections(arrow* momentum)
    {
        for (std::size_t i = 0; i < c_.links.size(); ++i)
        {
            const link f = c_.links[i];
            const double* area = &c_.area[i * D];
            const double* oblique = &c_.obliqueArea[i * D];
            const double* skew = &c_.skewness[i * D];
            const derivative g =
                blend(gradientWeight(f), gradient_[f.owner], gradient_[f.neighbour]);
            const arrow drive = blend(f.weight, drive_[f.owner], drive_[f.neighbour]);
            const arrow force = arrow::outer(area, dot(skew, drive))
                - c_.linkViscosity[i] * dot(oblique, g);
            momentum[f.owner] += force;
            momentum[f.neighbour] -= force;

            const double mobility = f.weight * c_.mobility[f.owner]
                + (1 - f.weight) * c_.mobility[f.neighbour];
            extraFlux_[i] = dot(area, dot(skew, g)) - mobility * dot(oblique, drive);
        }
    }

    twoScaleVectorised void findFluxVelocity(const arrow* u)
    {
        for (int cell = 0; cell < c_.nCells; ++cell)
        {
            drive_[cell] = u[cell] + c_.mobility[cell] * drive_[cell];
        }
    }

    twoScaleVectorised void
    findFluxes(const arrow* correction, number* mass, number* fluxes)
    {
        for (int cell = 0; correction != nullptr && cell < c_.nCells; ++cell)
        {
            drive_[cell] -= correction[cell];
        }
        fillGhosts(drive_.data());
        std::fill_n(mass, c_.nNodes, number{});
        for (std::size_t i = 0; i < c_.links.size(); ++i)
        {
            const link f = c_.links[i];
            const double* area = &c_.area[i * D];
            number flux = blend(
                              f.weight, dot(area, drive_[f.owner]),
                              dot(area, drive_[f.neighbour]))
                - f.leak * jump(f, i);
            if (!extraFlux_.empty() && f.leak > 0)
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
          drive_(c_.nNodes),
          gradient_(c_.needsGradients() ? c_.nNodes : 0),
          extraFlux_(c_.regular ? 0 : c_.links.size())
    {
    }

    void momentum(double* u, double* p, const double* work, double* imbalance) override
    {
        arrow* velocity = arrow::rows(u);
        p_ = number::rows(p);
        work_ = number::rows(work);
        fillGhosts(velocity);
        fillGhosts(number::rows(p));
        findForces(velocity, arrow::rows(imbalance));
        if (c_.needsGradients())
        {
            findGradient(velocity);
            fillGhosts(gradient_.data());
        }
        if (c_.hasDiffuseStress())
        {
            addTransposedStress(arrow::rows(imbalance));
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
            fillGhosts(drive_.data());
            addCorrections(arrow::rows(imbalance));
            findFluxVelocity(velocity);
        }
    }

    void mass(double* correction, double* imbalance, double* flux) override
    {
        findFluxes(
            arrow::rows(correction), number::rows(imbalance), number::rows(flux));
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
