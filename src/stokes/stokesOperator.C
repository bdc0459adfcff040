// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesOperator.H"
#include "lanes.H"

#include <algorithm>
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

    //- A vector in each lane
    union arrow
    {
        lanes<D*N> all;
        number at[D];
    };

    //- along[i] is the derivative of the velocity along i
    struct derivative
    {
        arrow along[D];
    };

    const stokesCoefficients& c_;
    const laneLayout layout_;

    //- grad(p) - f
    std::vector<arrow> drive_;
    std::vector<derivative> gradient_;

    static arrow* arrows(double* data) { return reinterpret_cast<arrow*>(data); }

    static number dot(const double* v, const arrow& a)
    {
        number sum = v[0]*a.at[0];
        for (int i = 1; i < D; ++i)
        {
            sum.add(v[i], a.at[i]);
        }
        return sum;
    }

    static arrow dot(const double* v, const derivative& g)
    {
        arrow sum{v[0]*g.along[0].all};
        for (int i = 1; i < D; ++i)
        {
            sum.all.add(v[i], g.along[i].all);
        }
        return sum;
    }

    static arrow outer(const double* v, const number& a)
    {
        arrow product;
        for (int i = 0; i < D; ++i)
        {
            product.at[i] = v[i]*a;
        }
        return product;
    }

    static arrow blend(const double weight, const arrow& a, const arrow& b)
    {
        return {b.all + weight*(a.all - b.all)};
    }

    void reflect(arrow& a, const int axis, const double sign = 1) const
    {
        for (int i = 0; i < D; ++i)
        {
            for (int l = 0; l < N; ++l)
            {
                a.at[i].of[l] *= sign*layout_.parity(l, axis, i);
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
            reflect(g.along[i], axis, i == axis ? -1 : 1);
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

    static number jump(const link& f, const std::size_t i, const number* p, const number* work)
    {
        const number rise = p[f.neighbour] - p[f.owner];
        return work != nullptr ? rise - work[i] : rise;
    }

    static arrow drag(const stokesCoefficients::wall& wall, const arrow& u)
    {
        return {wall.friction*u.all + outer(wall.normal, wall.normalFriction*dot(wall.normal, u)).all};
    }

    //- The two-point viscous force and Gauss's pressure gradient
    twoScaleVectorised void addForces(const arrow* u, const number* p, const number* work, arrow* momentum)
    {
        std::fill_n(momentum, c_.nNodes, arrow{});
        std::fill(drive_.begin(), drive_.end(), arrow{});
        for (std::size_t i = 0; i < c_.links.size(); ++i)
        {
            const link f = c_.links[i];
            const auto shear = f.friction*(u[f.neighbour].all - u[f.owner].all);
            const auto push = outer(&c_.area[i*D], jump(f, i, p, work)).all;
            momentum[f.owner].all -= shear;
            momentum[f.neighbour].all += shear;
            drive_[f.owner].all += (1 - f.weight)*push;
            drive_[f.neighbour].all += f.weight*push;
        }
        for (const auto& wall : c_.walls)
        {
            momentum[wall.cell].all += drag(wall, u[wall.cell]).all;
        }
        for (int cell = 0; cell < c_.nCells; ++cell)
        {
            momentum[cell].all += drive_[cell].all;
            drive_[cell].all = (1/c_.volume[cell])*drive_[cell].all;
        }
    }

    //- Least squares, weighted by friction: exact for a rigid motion, and
    //  one-sided where a viscous fluid meets a thin one
    twoScaleVectorised void findGradient(const arrow* u)
    {
        std::fill(gradient_.begin(), gradient_.end(), derivative{});
        for (std::size_t i = 0; i < c_.links.size(); ++i)
        {
            const link f = c_.links[i];
            const auto shear = f.friction*(u[f.neighbour].all - u[f.owner].all);
            for (int k = 0; k < D; ++k)
            {
                const auto moment = c_.delta[i*D + k]*shear;
                gradient_[f.owner].along[k].all += moment;
                gradient_[f.neighbour].along[k].all += moment;
            }
        }
        for (const auto& wall : c_.walls)
        {
            const arrow force = drag(wall, u[wall.cell]);
            for (int k = 0; k < D; ++k)
            {
                gradient_[wall.cell].along[k].all -= (wall.distance*wall.normal[k])*force.all;
            }
        }
        for (std::size_t cell = 0; cell < std::size_t(c_.nCells); ++cell)
        {
            const derivative moments = gradient_[cell];
            for (int k = 0; k < D; ++k)
            {
                gradient_[cell].along[k] = dot(&c_.inverseMoment[(cell*D + k)*D], moments);
            }
        }
    }

    derivative gradientAt(const link& f) const
    {
        const double share = f.weight*c_.viscosity[f.owner];
        const double weight = share/(share + (1 - f.weight)*c_.viscosity[f.neighbour]);
        derivative g;
        for (int k = 0; k < D; ++k)
        {
            g.along[k] = blend(weight, gradient_[f.owner].along[k], gradient_[f.neighbour].along[k]);
        }
        return g;
    }

    twoScaleVectorised void addTransposedStress(arrow* momentum) const
    {
        for (std::size_t i = 0; i < c_.links.size(); ++i)
        {
            const link f = c_.links[i];
            const double* area = &c_.area[i*D];
            const derivative g = gradientAt(f);
            number trace{};
            arrow traction;
            for (int k = 0; k < D; ++k)
            {
                trace += g.along[k].at[k];
                traction.at[k] = dot(area, g.along[k]);
            }
            traction.all -= outer(area, trace).all;
            momentum[f.owner].all -= (c_.linkViscosity[i] - c_.viscosity[f.owner])*traction.all;
            momentum[f.neighbour].all += (c_.linkViscosity[i] - c_.viscosity[f.neighbour])*traction.all;
        }
    }

    //- Add the non-orthogonal and skewness corrections to the momentum, and
    //  return those of the link's flux
    number correct(const link& f, const std::size_t i, arrow* momentum) const
    {
        const double* area = &c_.area[i*D];
        const double* oblique = &c_.obliqueArea[i*D];
        const double* skew = &c_.skewness[i*D];
        const derivative g = gradientAt(f);
        const arrow drive = blend(f.weight, drive_[f.owner], drive_[f.neighbour]);
        const auto force = outer(area, dot(skew, drive)).all - c_.linkViscosity[i]*dot(oblique, g).all;
        momentum[f.owner].all += force;
        momentum[f.neighbour].all -= force;

        const double mobility = f.weight*c_.mobility[f.owner] + (1 - f.weight)*c_.mobility[f.neighbour];
        return dot(area, dot(skew, g)) - mobility*dot(oblique, drive);
    }

    twoScaleVectorised void addFluxes(const arrow* u, const number* p, const number* work, arrow* momentum, number* mass, number* fluxes) const
    {
        std::fill_n(mass, c_.nNodes, number{});
        for (std::size_t i = 0; i < c_.links.size(); ++i)
        {
            const link f = c_.links[i];
            const arrow a{u[f.owner].all + c_.mobility[f.owner]*drive_[f.owner].all};
            const arrow b{u[f.neighbour].all + c_.mobility[f.neighbour]*drive_[f.neighbour].all};
            number flux = dot(&c_.area[i*D], blend(f.weight, a, b)) - f.leak*jump(f, i, p, work);
            if (!c_.obliqueArea.empty())
            {
                flux += correct(f, i, momentum);
            }
            mass[f.owner] += f.density*flux;
            mass[f.neighbour] -= f.density*flux;
            if (fluxes != nullptr)
            {
                fluxes[i] = flux;
            }
        }
    }

    twoScaleVectorised void subtractFluxes(const arrow* u, number* mass) const
    {
        for (std::size_t i = 0; i < c_.links.size(); ++i)
        {
            const link f = c_.links[i];
            const number flux = f.density*dot(&c_.area[i*D], blend(f.weight, u[f.owner], u[f.neighbour]));
            mass[f.owner] -= flux;
            mass[f.neighbour] += flux;
        }
    }

public:
    sizedOperator(const stokesCoefficients& coefficients, laneLayout layout)
    :
        c_(coefficients),
        layout_(std::move(layout)),
        drive_(c_.nNodes),
        gradient_(c_.needsGradient ? c_.nNodes : 0)
    {}

    void apply(double* u, double* p, const double* work, double* momentum, double* mass, double* flux) override
    {
        fillGhosts(arrows(u));
        fillGhosts(number::rows(p));
        addForces(arrows(u), number::rows(p), number::rows(work), arrows(momentum));
        fillGhosts(drive_.data());
        if (c_.needsGradient)
        {
            findGradient(arrows(u));
            fillGhosts(gradient_.data());
        }
        if (c_.viscosityVaries)
        {
            addTransposedStress(arrows(momentum));
        }
        addFluxes(arrows(u), number::rows(p), number::rows(work), arrows(momentum), number::rows(mass), number::rows(flux));
    }

    void subtractDivergence(double* u, double* mass) override
    {
        fillGhosts(arrows(u));
        subtractFluxes(arrows(u), number::rows(mass));
    }
};

template<int D>
stokesOperator* newOperator(const stokesCoefficients& coefficients, const laneLayout& layout)
{
    switch (layout.size())
    {
        case 1: return new sizedOperator<D, 1>(coefficients, layout);
        case D: return new sizedOperator<D, D>(coefficients, layout);
        case D + 1: return new sizedOperator<D, D + 1>(coefficients, layout);
        default: throw std::logic_error("stokesOperator: solve 1, d or d + 1 problems at a time");
    }
}

} // namespace

std::unique_ptr<stokesOperator> stokesOperator::New(const stokesCoefficients& coefficients, const laneLayout& layout)
{
    return std::unique_ptr<stokesOperator>(coefficients.dimension == 2 ? newOperator<2>(coefficients, layout) : newOperator<3>(coefficients, layout));
}

} // namespace twoScale
} // namespace Foam
