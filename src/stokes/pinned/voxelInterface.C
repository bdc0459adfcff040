// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelInterface.H"
#include "cutVoxels.H"
#include "vectorised.H"

namespace Foam
{
namespace twoScale
{

namespace
{

using cutFace = voxelInterface::cutFace;

//- The velocity at which the slivers cross a cut face
inline float velocityOf(const cutFace& cut, const quad* x)
{
    const auto* values = reinterpret_cast<const float*>(x);
    return (1 - 2 * cut.donorWeight) * values[cut.face]
        + cut.donorWeight * (values[cut.donors[0]] + values[cut.donors[1]]);
}

//- Spread a force over the face and its donors. This is the transpose of velocityOf.
inline void addFaceForce(const cutFace& cut, const float force, quad* y)
{
    auto* values = reinterpret_cast<float*>(y);
    values[cut.face] += (1 - 2 * cut.donorWeight) * force;
    values[cut.donors[0]] += cut.donorWeight * force;
    values[cut.donors[1]] += cut.donorWeight * force;
}

//- The pressure differences along the two fluids' passages, weighted by their shares
inline float pressureDifference(const cutFace& cut, const quad* x)
{
    float difference = 0;
    for (const auto& way : cut.fluids)
    {
        difference += way.share * (x[way.to][pressureLane] - x[way.from][pressureLane]);
    }
    return difference;
}

//- Add the passages' fluxes to their nodes' inflow. This is the transpose of
//  pressureDifference.
inline void addFaceInflow(const cutFace& cut, const float velocity, quad* y)
{
    for (const auto& way : cut.fluids)
    {
        y[way.to][pressureLane] += way.share * velocity;
        y[way.from][pressureLane] -= way.share * velocity;
    }
}

//- Add the slivers' pressure forces and inflows to y. Returns what that adds to x.y.
twoScaleVectorised double
addSlivers(const std::vector<cutFace>& faces, const quad* x, quad* y)
{
    return sumOfTerms(
        0, int(faces.size()),
        [&](const int i)
        {
            const float velocity = velocityOf(faces[i], x);
            const float difference = pressureDifference(faces[i], x);
            addFaceForce(faces[i], difference, y);
            addFaceInflow(faces[i], velocity, y);
            return 2 * velocity * difference;
        });
}

//- The dissipation 2 mu |D|^2 exceeds the Laplacian's by mu grad(w):grad(w)^T. In terms
//  of a voxel's outward velocities, that is the square of each opposite pair's sum, and
//  twice the product of each pair that meets at an edge.
twoScaleVectorised double addTransposedStress(
    const std::vector<voxelInterface::strainedVoxel>& voxels, const viscosityPair& mu,
    const quad* x, quad* y)
{
    const float onEdge[4] = {mu[0], mu[1], edgeViscosity(mu, 2, 2), 0};
    return sumOfTerms(
        0, int(voxels.size()),
        [&](const int i)
        {
            const voxelInterface::strainedVoxel& voxel = voxels[i];
            const float viscosity = mu[voxel.code >> voxelInterface::fluidBit];
            float out[3][2], force[3][2];
            for (int a = 0; a < 3; ++a)
            {
                out[a][0] = -x[voxel.node][a];
                out[a][1] = x[voxel.high[a]][a];
                force[a][0] = force[a][1] = viscosity * (out[a][0] + out[a][1]);
            }
#pragma GCC unroll 12
            for (int edge = 0; edge < 12; ++edge)
            {
                const int a = edge / 4, b = (a + 1) % 3;
                const float shear = onEdge[voxel.code >> 2 * edge & 3U];
                force[a][edge % 2] += shear * out[b][edge / 2 % 2];
                force[b][edge / 2 % 2] += shear * out[a][edge % 2];
            }
            float work = 0;
            for (int a = 0; a < 3; ++a)
            {
                const auto open =
                    float(voxel.code >> (voxelInterface::firstOpenBit + a) & 1U);
                y[voxel.node][a] -= open * force[a][0];
                y[voxel.high[a]][a] += force[a][1];
                work += force[a][0] * out[a][0] + force[a][1] * out[a][1];
            }
            return work;
        });
}

const quad velocityLanes{1, 1, 1, 0};

} // namespace

voxelInterface::voxelInterface(const staggeredGrid& grid, const voxelMask& driven)
    : grid_(grid),
      terms_(findCuts(grid, driven)),
      remote_(grid.size(), terms_.remote)
{
}

//- Add the copies of other ranks' nodes to their originals, in the lanes that are 1.
//  Then clear the copies and the spare node.
void voxelInterface::handBack(quad* y, const quad lanes) const
{
    for (int i = grid_.size(); i < size(); ++i)
    {
        y[i] *= lanes;
    }
    remote_.accumulate(reinterpret_cast<float*>(y), 4);
    std::fill(y + grid_.size(), y + size(), quad{});
    y[0] = quad{};
}

double voxelInterface::addProduct(quad* x, quad* y) const
{
    remote_.fill(x);
    std::fill(y + grid_.size(), y + size(), quad{});
    const double product = addSlivers(terms_.faces, x, y)
        + addTransposedStress(terms_.voxels, grid_.viscosities, x, y);
    handBack(y, quad{} + 1);
    return product;
}

void voxelInterface::addInflow(quad* x) const
{
    remote_.fill(x);
    for (const cutFace& cut : terms_.faces)
    {
        addFaceInflow(cut, velocityOf(cut, x), x);
    }
    handBack(x, 1 - velocityLanes);
}

void voxelInterface::addPressureForce(quad* x) const
{
    remote_.fill(x);
    for (const cutFace& cut : terms_.faces)
    {
        addFaceForce(cut, -pressureDifference(cut, x), x);
    }
    handBack(x, velocityLanes);
}

void voxelInterface::addForce(const int fluid, const int axis, quad* y) const
{
    std::fill(y + grid_.size(), y + size(), quad{});
    for (std::size_t i = 0; i < terms_.faces.size(); ++i)
    {
        const cutFace& cut = terms_.faces[i];
        addFaceForce(
            cut, cut.fluids[fluid].share * float(terms_.lengths[i][fluid][axis]) / 2,
            y);
    }
    handBack(y, velocityLanes);
}

double voxelInterface::work(const int fluid, const int axis, quad* x) const
{
    remote_.fill(x);
    return sumOfTerms(
        0, int(terms_.faces.size()),
        [&](const int i)
        {
            const cutFace& cut = terms_.faces[i];
            return cut.fluids[fluid].share * float(terms_.lengths[i][fluid][axis]) / 2
                * velocityOf(cut, x);
        });
}

} // namespace twoScale
} // namespace Foam
