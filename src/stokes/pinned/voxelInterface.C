// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelInterface.H"
#include "vectorised.H"

namespace Foam
{
namespace twoScale
{

namespace
{

using cutFace = voxelInterface::cutFace;

//- The interface's nodes are scattered, so the values of an entry that is this far
//  ahead are fetched in advance.
const int lead = 16;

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

//- A cut face, in a loop over all of them that reads this array
inline const cutFace&
faceOf(const std::vector<cutFace>& faces, const std::size_t i, const quad* x)
{
    const std::uint32_t later = faces[std::min(i + lead, faces.size() - 1)].face;
    __builtin_prefetch(&x[later / 4]);
    return faces[i];
}

//- Add the slivers' pressure forces and inflows to y. Returns what that adds to x.y.
twoScaleVectorised double
addSlivers(const std::vector<cutFace>& faces, const quad* x, quad* y)
{
    return sumOfTerms(
        0, int(faces.size()),
        [&](const int i)
        {
            faceOf(faces, i, y);
            const cutFace cut = faceOf(faces, i, x);
            const float velocity = velocityOf(cut, x);
            const float difference = pressureDifference(cut, x);
            addFaceForce(cut, difference, y);
            addFaceInflow(cut, velocity, y);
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
    // A lane holds the edges between its axis and the next. The table is read by two
    // bits for each lane.
    const float onEdge[4] = {mu[0], mu[1], edgeViscosity(mu, 2, 2), 0};
    quad onEdges[64], isOpen[8];
    for (int bits = 0; bits < 64; ++bits)
    {
        onEdges[bits] =
            quad{onEdge[bits % 4], onEdge[bits / 4 % 4], onEdge[bits / 16], 0};
        isOpen[bits % 8] =
            quad{float(bits & 1), float(bits >> 1 & 1), float(bits >> 2 & 1), 0};
    }
    const auto next = [](const quad v) { return quad{v[1], v[2], v[0], v[3]}; };
    const auto previous = [](const quad v) { return quad{v[2], v[0], v[1], v[3]}; };
    const int end = int(voxels.size());
    return sumOfTerms(
        0, end,
        [&](const int i)
        {
            const int later = voxels[std::min(i + lead, end - 1)].node;
            __builtin_prefetch(&x[later]);
            __builtin_prefetch(&y[later]);

            const voxelInterface::strainedVoxel voxel = voxels[i];
            const auto shear = [&](const int ends)
            {
                const std::uint32_t bits = voxel.code >> 2 * ends;
                return onEdges[(bits & 3U) | (bits >> 6U & 12U) | (bits >> 12U & 48U)];
            };
            const quad low = -x[voxel.node];
            const quad high{
                x[voxel.high[0]][0], x[voxel.high[1]][1], x[voxel.high[2]][2], 0};
            const quad stretch =
                mu[voxel.code >> voxelInterface::fluidBit] * velocitiesOf(low + high);
            const quad onLow = stretch + shear(0) * next(low) + shear(2) * next(high)
                + previous(shear(0) * low + shear(1) * high);
            const quad onHigh = stretch + shear(1) * next(low) + shear(3) * next(high)
                + previous(shear(2) * low + shear(3) * high);
            y[voxel.node] -=
                isOpen[voxel.code >> voxelInterface::firstOpenBit & 7U] * onLow;
            for (int a = 0; a < 3; ++a)
            {
                y[voxel.high[a]][a] += onHigh[a];
            }
            return onLow * low + onHigh * high;
        });
}

const quad velocityLanes{1, 1, 1, 0};

} // namespace

voxelInterface::voxelInterface(
    const staggeredGrid& grid, const voxelMask& driven, largeArray<float>& levels)
    : grid_(grid),
      terms_(findCuts(grid, driven, levels)),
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
    for (std::size_t i = 0; i < terms_.faces.size(); ++i)
    {
        const cutFace cut = faceOf(terms_.faces, i, x);
        addFaceInflow(cut, velocityOf(cut, x), x);
    }
    handBack(x, 1 - velocityLanes);
}

void voxelInterface::addPressureForce(quad* x) const
{
    remote_.fill(x);
    for (std::size_t i = 0; i < terms_.faces.size(); ++i)
    {
        const cutFace cut = faceOf(terms_.faces, i, x);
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
            const cutFace& cut = faceOf(terms_.faces, i, x);
            return cut.fluids[fluid].share * float(terms_.lengths[i][fluid][axis]) / 2
                * velocityOf(cut, x);
        });
}

} // namespace twoScale
} // namespace Foam
