// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelDiffusion.H"
#include "parallel.H"
#include "vectorised.H"
#include "voxelClusters.H"
#include "voxelMultigrid.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The links between blocks are weakened as in schurMultigrid.C. The second level is
//  cycled twice, and hypre takes over at the third. That was the fastest on sandstones.
const blockLevel<quad>::settings diffusionLevels{0.58, 2, 3};

//- Single precision allows no less.
const scalar leastTolerance = 1e-7;

//- The equations of the nodes, as pointers that stay in registers
struct diffusionRows
{
    int end;
    const staggeredGrid::neighbours* beside;
    const quad* faces;

    //- The diagonal's inverse for each lane; 0 in a ghost
    const quad* inverse;

    quad fromEarlier(const int i, const quad* x) const
    {
        return faces[i][0] * x[i - 1] + faces[i][1] * x[beside[i].lowY]
            + faces[i][2] * x[beside[i].lowZ];
    }

    quad fromLater(const int i, const quad* x) const
    {
        const staggeredGrid::neighbours at = beside[i];
        return faces[i + 1][0] * x[i + 1] + faces[at.highY][1] * x[at.highY]
            + faces[at.highZ][2] * x[at.highZ];
    }

    //- The conductances of a node's high faces
    quad highFaces(const int i) const
    {
        return quad{
            faces[i + 1][0], faces[beside[i].highY][1], faces[beside[i].highZ][2], 0};
    }
};

//- Call the term with each node in turn, and add up each lane of what it returns
template<class Term>
vector sumOfLanes(const int end, const Term& term)
{
    const int stretchLength = 64;
    vector sum(Zero);
    for (int first = 1; first < end; first += stretchLength)
    {
        quad stretch{};
        for (int i = first, last = std::min(first + stretchLength, end); i < last; ++i)
        {
            stretch += term(i);
        }
        sum += vector(stretch[0], stretch[1], stretch[2]);
    }
    return sum;
}

quad asQuad(const vector& v)
{
    return quad{float(v.x()), float(v.y()), float(v.z()), 0};
}

//- Take a step of conjugate gradients, and sweep forwards from zero for the new
//  residual. z holds the operator times the direction p, and becomes the sweep's
//  result.
twoScaleVectorised void stepAndSweepDown(
    const diffusionRows rows, const quad step, const quad* p, quad* x, quad* r, quad* z)
{
    for (int i = 1; i < rows.end; ++i)
    {
        x[i] += step * p[i];
        r[i] -= step * z[i];
        z[i] = rows.inverse[i] * (r[i] + rows.fromEarlier(i, z));
    }
}

twoScaleVectorised void restrictResidual(
    const diffusionRows rows, const int* blockOf, const quad* z, quad* coarse)
{
    for (int i = 1; i < rows.end; ++i)
    {
        coarse[blockOf[i]] += float(rows.faces[i][3] > 0) * rows.fromLater(i, z);
    }
}

//- Add the blocks' correction and sweep backwards, as in blockMultigrid.C. Returns r.z.
twoScaleVectorised vector sweepUp(
    const diffusionRows rows, const int* blockOf, const quad* correction, const quad* r,
    quad* z)
{
    return sumOfLanes(
        rows.end,
        [=](const int fromEnd)
        {
            const int i = rows.end - fromEnd;
            const quad low = rows.faces[i];
            z[i] += rows.inverse[i]
                * (low[0] * correction[blockOf[i - 1]]
                   + low[1] * correction[blockOf[rows.beside[i].lowY]]
                   + low[2] * correction[blockOf[rows.beside[i].lowZ]]
                   + rows.fromLater(i, z));
            return r[i] * z[i];
        });
}

twoScaleVectorised void turn(const int end, const quad kept, const quad* z, quad* p)
{
    for (int i = 1; i < end; ++i)
    {
        p[i] = z[i] + kept * p[i];
    }
}

//- y becomes the outflow that x drives through the faces. Returns x.y.
twoScaleVectorised vector multiply(const diffusionRows rows, const quad* x, quad* y)
{
    return sumOfLanes(
        rows.end,
        [=](const int i)
        {
            // Differences keep the digits that a large, smooth solution would lose.
            const staggeredGrid::neighbours at = rows.beside[i];
            const quad own = x[i], low = rows.faces[i];
            y[i] = float(low[3] > 0)
                * (low[0] * (own - x[i - 1]) + low[1] * (own - x[at.lowY])
                   + low[2] * (own - x[at.lowZ])
                   + rows.faces[i + 1][0] * (own - x[i + 1])
                   + rows.faces[at.highY][1] * (own - x[at.highY])
                   + rows.faces[at.highZ][2] * (own - x[at.highZ]));
            return own * y[i];
        });
}

//- The equations of a set of voxels, with their multigrid cycle
class diffusionSystem
{
    //- A face on a mirror plane, half a voxel from its node. The sign is 1 at the low
    //  end.
    struct planeFace
    {
        int node, axis;
        float conductance, sign;
    };

    //- A face between a node and a ghost
    struct outerFace
    {
        int node, ghost;
        float conductance;
        bool low;
    };

    const voxelNumbering& nodes_;
    const quadArray faces_;
    largeArray<staggeredGrid::neighbours> beside_;
    quadArray inverse_;
    const diffusionRows rows_;
    std::vector<planeFace> planes_;
    std::vector<outerFace> outer_;
    blockMap blocks_;
    blockLevel<quad> coarse_;

    void findBorders();

public:
    diffusionSystem(const voxelNumbering& nodes, const conductingVoxels& region);

    //- The inflow that a unit gradient along each axis drives
    quadArray source() const;

    //- y becomes the operator times x. Returns x.y.
    vector apply(quadArray& x, quadArray& y) const;

    //- Finish the cycle that stepAndSweepDown has begun. Returns r.z.
    vector finishCycle(const quadArray& r, quadArray& z);

    //- The integral of the products of the lanes' gradients
    tensor dissipation(quadArray& chi) const;

    const diffusionRows& rows() const { return rows_; }
};

diffusionSystem::diffusionSystem(
    const voxelNumbering& nodes, const conductingVoxels& region)
    : nodes_(nodes),
      faces_(faceConductances(nodes, region)),
      beside_(nodes.size()),
      inverse_(nodes.size()),
      rows_{nodes.size() - 1, beside_.data(), faces_.data(), inverse_.data()},
      blocks_(findBlocks(nodes, -1, region.unresolved)),
      coarse_(blocks_, diffusionLevels)
{
    findBorders();
    const largeArray<int>& blockOf = blocks_.blockOf;
    const auto& stride = nodes.slab().stride;
    nodes.forEach(
        [&](const voxelPlace&, const voxelAddress at, const int i)
        {
            beside_[i] = {
                nodes[at - stride[1]], nodes[at + stride[1]], nodes[at - stride[2]],
                nodes[at + stride[2]]};
            const quad diagonal = inverse_[i]
                + float(total(velocitiesOf(faces_[i]) + rows_.highFaces(i)));
            inverse_[i] = diagonal > 0 ? 1 / (diagonal + 1e-30F) : quad{};
            coarse_.addLink(blockOf[i], blockOf[i - 1], faces_[i][0], 0);
            coarse_.addLink(blockOf[i], blockOf[beside_[i].lowY], faces_[i][1], 1);
            coarse_.addLink(blockOf[i], blockOf[beside_[i].lowZ], faces_[i][2], 2);
        });
    for (const outerFace& face : outer_)
    {
        if (!face.low && blockOf[face.ghost] >= blocks_.nBlocks)
        {
            coarse_.addLink(blockOf[face.node], blockOf[face.ghost], face.conductance);
        }
    }
    coarse_.finish(blocks_);
    blocks_.forgetPlaces();
}

//- List the faces on the slab's border. Those on mirror planes begin the diagonal.
void diffusionSystem::findBorders()
{
    const imageSlab& slab = nodes_.slab();
    for (int side = 0; side < 6 && !slab.periodic; ++side)
    {
        nodes_.mask().forEachOnSide(
            side / 2, side % 2,
            [&](const voxelAddress at)
            {
                const int node = nodes_[at];
                quad ground{};
                ground[side / 2] = 2 * faces_[node][3];
                planes_.push_back(
                    {node, side / 2, ground[side / 2], side % 2 == 0 ? 1.0F : -1.0F});
                inverse_[node] += ground;
                coarse_.addGround(
                    blocks_.blockOf[node], diffusionLevels.weakening * ground);
            });
    }
    nodes_.forEachGhost(
        [&](const voxelAddress at, const int axis, const int inwards)
        {
            const int node = nodes_[at + inwards * slab.stride[axis]],
                      ghost = nodes_[at];
            if (node != 0)
            {
                outer_.push_back(
                    {node, ghost, faces_[inwards > 0 ? node : ghost][axis],
                     inwards > 0});
            }
        });
}

quadArray diffusionSystem::source() const
{
    quadArray inflow(faces_.size());
    for (int i = 1; i < rows_.end; ++i)
    {
        inflow[i] =
            float(faces_[i][3] > 0) * (rows_.highFaces(i) - velocitiesOf(faces_[i]));
    }
    for (const planeFace& face : planes_)
    {
        inflow[face.node][face.axis] -= face.sign * face.conductance / 2;
    }
    return inflow;
}

vector diffusionSystem::apply(quadArray& x, quadArray& y) const
{
    nodes_.fill(x.data());
    vector product(multiply(rows_, x.data(), y.data()));
    for (const planeFace& face : planes_)
    {
        const float value = x[face.node][face.axis];
        y[face.node][face.axis] += face.conductance * value;
        product[face.axis] += face.conductance * value * value;
    }
    return sumOverRanks(product);
}

// The sweep has taken the ghosts for zero, which is made up for as in viscousMultigrid.
vector diffusionSystem::finishCycle(const quadArray& r, quadArray& z)
{
    const int* blockOf = blocks_.blockOf.data();
    quad* residual = coarse_.newSource();
    restrictResidual(rows_, blockOf, z.data(), residual);
    nodes_.fill(z.data());
    for (const outerFace& face : outer_)
    {
        const quad inflow = face.conductance * z[face.ghost];
        residual[blockOf[face.node]] += inflow;
        z[face.node] += face.low ? inverse_[face.node] * inflow : quad{};
    }
    const quad* correction = coarse_.solve();
    for (const outerFace& face : outer_)
    {
        z[face.ghost] += face.low ? quad{} : correction[blockOf[face.ghost]];
    }
    return sumOverRanks(sweepUp(rows_, blockOf, correction, r.data(), z.data()));
}

tensor diffusionSystem::dissipation(quadArray& chi) const
{
    nodes_.fill(chi.data());
    tensor sum(Zero);
    const direction nProducts = nodes_.slab().periodic ? 2 : 1;
    for (direction j = 0; j < nProducts; ++j)
    {
        // The lanes are multiplied by themselves, and then by the next ones.
        const auto product = [=](const quad g) {
            return g * (j == 0 ? g : quad{g[1], g[2], g[0], 0});
        };
        const vector lanes(sumOfLanes(
            rows_.end,
            [&](const int i)
            {
                const quad low = faces_[i] * float(faces_[i][3] > 0);
                return low[0] * product(chi[i] - chi[i - 1] + quad{1, 0, 0, 0})
                    + low[1] * product(chi[i] - chi[beside_[i].lowY] + quad{0, 1, 0, 0})
                    + low[2]
                    * product(chi[i] - chi[beside_[i].lowZ] + quad{0, 0, 1, 0});
            }));
        for (direction i = 0; i < 3; ++i)
        {
            sum(i, (i + j) % 3) = sum((i + j) % 3, i) = lanes[i];
        }
    }
    for (const planeFace& face : planes_)
    {
        const auto axis = direction(face.axis);
        sum(axis, axis) +=
            face.conductance * sqr(0.5 + face.sign * chi[face.node][axis]);
    }
    return sumOverRanks(sum);
}

//- Conjugate gradients in the lanes that are 1 in 'active'. Each step lowers the
//  dissipation, and the error is what the steps to come would take off it.
stokesPerformance iterate(
    diffusionSystem& system, vector active, const scalar tolerance, const label maxIter,
    quadArray& chi)
{
    quadArray r(system.source()), z(chi.size()), p(chi.size());
    const vector start(system.dissipation(chi).diag());
    vector left(start), step(Zero), last(Zero), gain(Zero), earlierGain(Zero);
    label n = 0;
    for (; n < maxIter && cmptMax(active) > 0; ++n)
    {
        stepAndSweepDown(
            system.rows(), asQuad(step), p.data(), chi.data(), r.data(), z.data());
        const vector product(system.finishCycle(r, z));
        turn(
            system.rows().end,
            asQuad(
                n == 0 ? vector::zero
                       : vector(cmptDivide(
                           cmptMultiply(active, product), last + 1e-30 * vector::one))),
            z.data(), p.data());
        const vector curvature(system.apply(p, z));
        for (direction i = 0; i < 3; ++i)
        {
            const bool moves =
                active[i] > 0 && min(curvature[i], product[i]) > 1e-12 * start[i];
            step[i] = moves ? product[i] / curvature[i] : 0;
            const scalar now = step[i] * product[i];
            const scalar ratio = n < 2
                ? 1
                : max(now / (gain[i] + SMALL), gain[i] / (earlierGain[i] + SMALL));
            const scalar rate = min(max(ratio, 0.5), 0.99);
            left[i] -= now;
            active[i] = now * rate / (1 - rate)
                    > tolerance * max(left[i], leastTolerance * start[i])
                ? 1
                : 0;
            earlierGain[i] = gain[i];
            gain[i] = now;
        }
        last = product;
    }
    const quad lastStep = asQuad(step);
    for (std::size_t i = 0; i < chi.size(); ++i)
    {
        chi[i] += lastStep * p[i];
    }
    return {cmptMax(active) == 0, n};
}

} // namespace

voxelDiffusion::voxelDiffusion(
    const conductingVoxels& region, const UList<direction>& axes,
    const scalar tolerance, const label maxIter)
{
    const imageSlab& slab = region.all.slab();
    vector active(Zero);
    {
        const voxelClusters clusters(region.all);
        open = clusters.open();
        nodes = voxelNumbering::withGhosts(
            clusters.spanning({axes.found(0), axes.found(1), axes.found(2)}));
    }
    for (const direction axis : axes)
    {
        active[slab.storageAxis(axis)] = open.reaches(axis) ? 1 : 0;
    }
    chi = quadArray(nodes.size());
    if (cmptMax(active) == 0)
    {
        return;
    }
    diffusionSystem system(nodes, region);
    performance = iterate(system, active, max(tolerance, leastTolerance), maxIter, chi);
    const tensor stored(system.dissipation(chi));
    tensor whole(Zero);
    for (direction i = 0; i < 3; ++i)
    {
        for (direction j = 0; j < 3; ++j)
        {
            whole(slab.caseAxis(i), slab.caseAxis(j)) =
                active[i] * active[j] * stored(i, j);
        }
    }
    integral = symm(whole);
}

} // namespace twoScale
} // namespace Foam
