// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesOperator.H"
#include "lanes.H"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace Foam
{
namespace twoScale
{

namespace
{

//- D directions and N lanes
template<int D, int N>
class sizedOperator final : public stokesOperator
{
    using number = lanes<N>;
    using link = stokesCoefficients::link;

    //- A vector in each lane, and its derivative along each direction
    using arrow = lanes<D, number>;
    using derivative = lanes<D, arrow>;

    const stokesCoefficients& c_;
    const laneLayout layout_;

    //- The state in hand
    const number* p_ = nullptr;
    const number* work_ = nullptr;

    //- First grad(p) - f, and then the velocity that the fluxes interpolate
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
                a[i][l] *= sign * layout_.parity(l, axis, i);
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

    static arrow drag(const stokesCoefficients::wall& wall, const arrow& u)
    {
        return wall.friction * u
            + arrow::outer(wall.normal, wall.normalFriction * dot(wall.normal, u));
    }

    //- The two-point viscous force and Gauss's pressure gradient. A cell
    //  gathers from its links, so that its sums stay in registers.
    twoScaleVectorised void findForces(const arrow* u, arrow* momentum)
    {
        for (int cell = 0; cell < c_.nCells; ++cell)
        {
            const arrow own = u[cell];
            arrow shear{}, push{};
            c_.forEachLink(
                cell,
                [&](const link& f, const std::size_t i, const int other,
                    const bool owned)
                {
                    shear += f.friction * (own - u[other]);
                    push += arrow::outer(
                        &c_.area[i * D],
                        (owned ? 1 - f.weight : f.weight) * jump(f, i));
                });
            momentum[cell] = shear + push;
            drive_[cell] = (1 / c_.volume[cell]) * push;
        }
        for (const auto& wall : c_.walls)
        {
            momentum[wall.cell] += drag(wall, u[wall.cell]);
        }
    }

    //- Least squares, weighted by friction: exact for a rigid motion, and
    //  one-sided where a viscous fluid meets a thin one
    twoScaleVectorised void findGradient(const arrow* u)
    {
        const auto solved = [&](const std::size_t cell, const derivative& moments)
        {
            derivative g;
            for (int k = 0; k < D; ++k)
            {
                g[k] = dot(&c_.inverseMoment[(cell * D + k) * D], moments);
            }
            return g;
        };
        for (int cell = 0; cell < c_.nCells; ++cell)
        {
            derivative moments{};
            c_.forEachLink(
                cell,
                [&](const link& f, const std::size_t i, int, bool)
                {
                    moments += derivative::outer(
                        &c_.delta[i * D], f.friction * (u[f.neighbour] - u[f.owner]));
                });
            gradient_[cell] = solved(cell, moments);
        }
        for (const auto& wall : c_.walls)
        {
            gradient_[wall.cell] -= solved(
                wall.cell,
                derivative::outer(
                    wall.normal, wall.distance * drag(wall, u[wall.cell])));
        }
    }

    double gradientWeight(const link& f) const
    {
        const double share = f.weight * c_.viscosity[f.owner];
        return share / (share + (1 - f.weight) * c_.viscosity[f.neighbour]);
    }

    static arrow traction(const double* area, const derivative& g)
    {
        number trace = g[0][0];
        for (int k = 1; k < D; ++k)
        {
            trace += g[k][k];
        }
        arrow result;
        for (int k = 0; k < D; ++k)
        {
            result[k] = dot(area, g[k]) - area[k] * trace;
        }
        return result;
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
                const double* area = &c_.area[i * D];
                const arrow force = blend(
                    gradientWeight(f), traction(area, gradient_[f.owner]),
                    traction(area, gradient_[f.neighbour]));
                momentum[f.owner] -= own * force;
                momentum[f.neighbour] += other * force;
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
            if (!extraFlux_.empty())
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
          gradient_(c_.viscosityContrast > 1 || !c_.regular ? c_.nNodes : 0),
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
        if (c_.viscosityContrast > 1 || !c_.regular)
        {
            findGradient(velocity);
            fillGhosts(gradient_.data());
        }
        if (c_.viscosityContrast > 1)
        {
            addTransposedStress(arrow::rows(imbalance));
        }
        if (!c_.regular)
        {
            fillGhosts(drive_.data());
            addCorrections(arrow::rows(imbalance));
        }
        findFluxVelocity(velocity);
    }

    void mass(double* correction, double* imbalance, double* flux) override
    {
        findFluxes(
            arrow::rows(correction), number::rows(imbalance), number::rows(flux));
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
