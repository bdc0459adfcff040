// SPDX-License-Identifier: GPL-3.0-or-later

#include "meshInterface.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Only a lane that is odd in a mirror plane flows through it.
bool isOpen(const meshInterface::cutFace& cut, const laneLayout& layout, const int lane)
{
    return cut.mirror < 0 || layout.parity(lane, cut.mirror) < 0;
}

//- The most numbers in a row: three components in four lanes
const std::size_t widestRow = 12;

} // namespace

meshInterface::meshInterface(
    const sharpInterface& interface, const FixedList<scalar, 2>& viscosities)
    : cell_(interface.cell()),
      terms_(findCuts(interface, viscosities)),
      exchange_(int(cell_.graph().nCells()), terms_.cells),
      buffer_((cell_.graph().nCells() + terms_.cells.size()) * widestRow)
{
    const int nCells = int(cell_.graph().nCells());
    std::fill_n(buffer_.begin() + nCells, terms_.cells.size(), 1);
    exchange_.accumulate(buffer_.data(), 1);
    for (int i = 0; i < nCells; ++i)
    {
        if (buffer_[i] > 0)
        {
            shared_.push_back(i);
        }
    }
}

//- Fetch the rows of the cells in use, from whichever rank owns them
std::vector<double> meshInterface::gather(const double* values, const int width) const
{
    const std::size_t n = width;
    for (const int i : shared_)
    {
        std::copy_n(values + i * n, n, &buffer_[i * n]);
    }
    exchange_.fill(buffer_.data(), width);
    const double* first = buffer_.data() + cell_.graph().nCells() * n;
    return {first, first + terms_.cells.size() * n};
}

//- Add a row for each cell in use to that cell's values, on whichever rank owns it
void meshInterface::scatter(
    const std::vector<double>& terms, const int width, double* values) const
{
    const std::size_t n = width;
    for (const int i : shared_)
    {
        std::copy_n(values + i * n, n, &buffer_[i * n]);
    }
    std::copy(terms.begin(), terms.end(), buffer_.data() + cell_.graph().nCells() * n);
    exchange_.accumulate(buffer_.data(), width);
    for (const int i : shared_)
    {
        std::copy_n(&buffer_[i * n], n, values + i * n);
    }
}

//- Add the transposed stress, which couples the two cells of each link symmetrically
void meshInterface::addStressLinks(
    const int width, const double* u, double* imbalance) const
{
    const UList<direction>& axes = cell_.axes();
    const std::size_t d = axes.size();
    for (const stressLink& link : terms_.stressLinks)
    {
        for (std::size_t b = 0; b < d; ++b)
        {
            const vector turned = 0.5 * (link.rim ^ tensor::I.row(axes[label(b)]));
            for (std::size_t a = 0; a < d; ++a)
            {
                const scalar weight = turned[axes[label(a)]];
                const std::size_t owner = (link.owner * d + a) * width;
                const std::size_t neighbour = (link.neighbour * d + b) * width;
                for (int l = 0; l < width; ++l)
                {
                    imbalance[owner + l] += weight * u[neighbour + l];
                    imbalance[neighbour + l] += weight * u[owner + l];
                }
            }
        }
    }
}

void meshInterface::addMomentum(
    const laneLayout& layout, const double* u, const double* p, const double* work,
    double* imbalance) const
{
    const int width = layout.width();
    addStressLinks(width, u, imbalance);

    const UList<direction>& axes = cell_.axes();
    const std::size_t n = width, d = axes.size();
    const std::vector<double> pressure = gather(p, width);
    std::vector<double> force(pressure.size() * d);
    for (std::size_t i = 0; i < terms_.faces.size(); ++i)
    {
        const cutFace& cut = terms_.faces[i];
        for (int l = 0; l < width; ++l)
        {
            scalar pressureDifferenceLessWork = work != nullptr ? -work[i * n + l] : 0;
            for (const passage& way : cut.fluids)
            {
                pressureDifferenceLessWork += way.share
                    * ((way.to < 0 ? 0 : pressure[way.to * n + l])
                       - pressure[way.from * n + l]);
            }
            for (int k = 0; k < 4 && isOpen(cut, layout, l); ++k)
            {
                for (std::size_t a = 0; a < d; ++a)
                {
                    force[(cut.cells[k] * d + a) * n + l] += cut.weights[k]
                        * cut.area[axes[label(a)]] * pressureDifferenceLessWork;
                }
            }
        }
    }
    scatter(force, int(d * n), imbalance);
}

std::vector<double> meshInterface::fluxes(
    const laneLayout& layout, const double* u, const double* correction) const
{
    const UList<direction>& axes = cell_.axes();
    const std::size_t n = layout.width(), d = axes.size();
    std::vector<double> velocity = gather(u, int(d * n));
    if (correction != nullptr)
    {
        const std::vector<double> taken = gather(correction, int(d * n));
        std::transform(
            velocity.begin(), velocity.end(), taken.begin(), velocity.begin(),
            std::minus<double>());
    }
    std::vector<double> flux(terms_.faces.size() * n);
    for (std::size_t i = 0; i < terms_.faces.size(); ++i)
    {
        const cutFace& cut = terms_.faces[i];
        for (std::size_t l = 0; l < n; ++l)
        {
            for (int k = 0; k < 4 && isOpen(cut, layout, int(l)); ++k)
            {
                for (std::size_t a = 0; a < d; ++a)
                {
                    flux[i * n + l] += cut.weights[k] * cut.area[axes[label(a)]]
                        * velocity[(cut.cells[k] * d + a) * n + l];
                }
            }
        }
    }
    return flux;
}

void meshInterface::addMass(
    const int width, const std::vector<double>& flux, double* imbalance) const
{
    const std::size_t n = width;
    std::vector<double> outflow(terms_.cells.size() * n);
    for (std::size_t i = 0; i < terms_.faces.size(); ++i)
    {
        for (const passage& way : terms_.faces[i].fluids)
        {
            for (std::size_t l = 0; l < n; ++l)
            {
                outflow[way.from * n + l] += way.share * flux[i * n + l];
                if (way.to >= 0)
                {
                    outflow[way.to * n + l] -= way.share * flux[i * n + l];
                }
            }
        }
    }
    scatter(outflow, width, imbalance);
}

vectorField meshInterface::momentum(
    const std::vector<double>& flux, const int width, const int lane,
    const label fluid) const
{
    std::vector<double> parts(3 * terms_.cells.size());
    for (std::size_t i = 0; i < terms_.faces.size(); ++i)
    {
        const cutFace& cut = terms_.faces[i];
        const passage& way = cut.fluids[fluid];
        for (direction a = 0; a < 3; ++a)
        {
            parts[3 * cut.cells[0] + a] +=
                way.share * flux[i * width + lane] * way.before[a];
            parts[3 * cut.cells[1] + a] +=
                way.share * flux[i * width + lane] * way.after[a];
        }
    }
    vectorField result(cell_.graph().nCells(), Zero);
    scatter(parts, 3, reinterpret_cast<double*>(result.data()));
    return result;
}

} // namespace twoScale
} // namespace Foam
