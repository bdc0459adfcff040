// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_blockLevel_H
#define twoScale_blockLevel_H

#include "imageSlab.H"
#include "multigrid.H"
#include "quad.H"

#include <cstring>
#include <map>
#include <memory>

namespace Foam
{
namespace twoScale
{

//- The nodes of a level of multigrid, called blocks. The finer level is cut into cubes
//  of two nodes a side, and each connected part of a cube is one block. Block 0 is a
//  spare, which always holds zero.
struct blockMap
{
    //- The block of each of the finer level's nodes and ghosts
    largeArray<int> blockOf;

    //- The place of each block's cube. It is only needed until the next level has been
    //  made.
    std::vector<voxelPlace> places;
    //- Whether each block lies in the set that is kept apart, such as fluid 2; empty if
    //  there is none. It is needed as long as the places are.
    std::vector<bool> second;

    int nBlocks = 1;

    //- The global numbers of other ranks' blocks, which follow our own
    std::vector<std::int64_t> ghosts;

    //- Make a ghost of another rank's block, and return its number here
    int ghostFor(std::int64_t global);

    //- Free what only the making of the next level needs
    void forgetPlaces()
    {
        places = std::vector<voxelPlace>();
        second = std::vector<bool>();
    }

    //- Whether two of our blocks hold different fluids
    bool differ(const int a, const int b) const
    {
        return !second.empty() && second[a] != second[b];
    }

private:
    std::map<std::int64_t, int> ghostNumbers_;
};

//- A link of a finished level. The low bits of its weight tell how far away the other
//  block's number lies. That moves the weight by 6 % at most, which a preconditioner
//  bears, and halves its memory. An unused link is 0.
struct packedLink
{
    static const int furthest = (1 << 20) - 1;

    float weight;

    static packedLink of(float weight, int distance);

    std::ptrdiff_t distance() const
    {
        int bits = 0;
        std::memcpy(&bits, &weight, sizeof(bits));
        return bits & furthest;
    }
};

using packedRow = std::array<packedLink, 3>;

/*
One level of multigrid for a diffusion equation, with all those below it. A value is one
number, or a quad whose lanes differ only in their conductance to the ground, which is a
fixed value of zero such as a wall's.

As in blockMultigrid, the links between blocks are weakened, to make up for a
correction that is constant in each.
*/
template<class Value>
class blockLevel
{
public:
    //- A block's links to earlier blocks, while they are being added. An unused link
    //  leads to block 0.
    struct threeLinks
    {
        int block[3];
        float weight[3];
    };

    //- A link to a ghost, or one too many for a row. Sweeps take its far end's
    //  value as it was before them.
    struct laggedLink
    {
        int row, column;
        float weight;
    };

    struct settings
    {
        //- The factor on the conductances of the finer level's links
        float weakening;

        //- The first level that is cycled twice, as in a W-cycle. All coarser ones are
        //  too.
        int firstRepeated;

        //- The level that hypre takes over; -1 for none
        int algebraic;
    };

private:
    const settings settings_;
    const int depth_;
    const int n_;
    halo ghosts_;
    std::vector<std::int64_t> ghostBlocks_;

    largeArray<threeLinks> added_;

    //- Each block's links to blocks that come earlier, and to those that come later
    largeArray<packedRow> earlier_, later_;
    std::vector<laggedLink> lagged_;

    //- For each block: its conductance to the ground, its diagonal's inverse, the
    //  source that a solve turns into the solution, and the first of two cycles' result
    largeArray<Value> ground_, inverse_, values_, first_;

    std::vector<Value> laggedTerms_;

    blockMap blocks_;
    std::unique_ptr<blockLevel> coarser_;

    //- hypre's hierarchy for each lane, as their grounds differ
    std::vector<std::unique_ptr<multigrid>> algebraic_;
    std::vector<double> source_, solution_;

    void addExtraLink(int row, int column, float weight);
    template<class Visitor>
    void forEachLink(const Visitor& visit) const;
    void packLinks();
    void mergeLaggedLinks();
    void groupBlocks(const blockMap& own);
    void coarsen(const blockMap& own);
    void handToHypre(int lane);
    void solveByHypre();
    void cycle(Value* x);
    void subtractMatrixTimes(Value* x, Value* source) const;

public:
    //- A level with no links yet. Collective.
    blockLevel(const blockMap& blocks, const settings& how, int depth = 1);

    //- Add one of the finer level's links, from one of our blocks to a ghost, or
    //  both ways between two of ours. Its axis tells where in the row to look first.
    void
    addLink(const int from, const int to, const float conductance, const int axis = 0)
    {
        if (from == to || conductance == 0)
        {
            return;
        }
        const float weight = settings_.weakening * conductance;
        threeLinks& row = added_[to < n_ ? std::max(from, to) : 0];
        const int column = std::min(from, to);
        for (int tried = 0; tried < 3 && to < n_; ++tried)
        {
            // One test for "this column or none" is easier to predict than two.
            const int k = (axis + tried) % 3;
            if (std::min(unsigned(row.block[k] ^ column), unsigned(row.block[k])) == 0)
            {
                row.block[k] = column;
                row.weight[k] += weight;
                return;
            }
        }
        addExtraLink(from, to, weight);
    }

    void addGround(const int block, const Value conductance)
    {
        ground_[block] += conductance;
    }

    //- Make the coarser levels, once all links between these blocks are there.
    //  Collective.
    void finish(const blockMap& own);

    //- Return an array of zeros, to which the caller adds the source
    Value* newSource();

    //- The approximate solution for that source, with its ghosts. Collective.
    const Value* solve();

    //- The solution for that source by conjugate gradients, until the residual's energy
    //  has fallen by a factor. The level must lie above hypre's. Collective.
    largeArray<Value> solveClosely(double reduction);
};

} // namespace twoScale
} // namespace Foam

#endif
