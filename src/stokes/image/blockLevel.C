// SPDX-License-Identifier: GPL-3.0-or-later

#include "blockLevel.H"
#include "components.H"
#include "grounding.H"
#include "parallel.H"
#include "vectorised.H"

namespace Foam
{
namespace twoScale
{

namespace
{

float largest(const float value)
{
    return value;
}

float largest(const quad value)
{
    return std::max({value[0], value[1], value[2]});
}

//- A value's lanes, of which a quad uses three
template<class Value>
constexpr int nLanes()
{
    return sizeof(Value) == sizeof(float) ? 1 : 3;
}

template<class Value>
float& laneOf(Value& value, const int lane)
{
    return reinterpret_cast<float*>(&value)[lane];
}

float inverted(const float value)
{
    return value > 0 ? 1 / value : 0;
}

quad inverted(const quad value)
{
    return quad{inverted(value[0]), inverted(value[1]), inverted(value[2]), 0};
}

float sumOfWeights(const packedRow& row)
{
    return row[0].weight + row[1].weight + row[2].weight;
}

//- The weighted sum of a block's earlier (-1) or later (1) neighbours
template<int Way, class Value>
Value gather(const packedRow& row, const Value* own)
{
    return row[0].weight * own[Way * row[0].distance()]
        + row[1].weight * own[Way * row[1].distance()]
        + row[2].weight * own[Way * row[2].distance()];
}

// The sweeps work in place, as those of blockMultigrid.C do.

template<class Value>
twoScaleVectorised void
sweepDown(const int n, const packedRow* earlier, const Value* inverse, Value* x)
{
    for (int i = 0; i < n; ++i)
    {
        x[i] = inverse[i] * (x[i] + gather<-1>(earlier[i], x + i));
    }
}

template<class Value>
twoScaleVectorised void restrictResidual(
    const int n, const packedRow* later, const int* blockOf, const Value* x,
    Value* coarse)
{
    for (int i = 0; i < n; ++i)
    {
        coarse[blockOf[i]] += gather<1>(later[i], x + i);
    }
}

template<class Value>
twoScaleVectorised void sweepUp(
    const int n, const packedRow* earlier, const packedRow* later, const Value* inverse,
    const int* blockOf, const Value* correction, Value* x)
{
    for (int i = n - 1; i > 0; --i)
    {
        Value sum{};
        for (int k = 0; correction != nullptr && k < 3; ++k)
        {
            sum += earlier[i][k].weight
                * correction[blockOf[i - earlier[i][k].distance()]];
        }
        x[i] += inverse[i] * (sum + gather<1>(later[i], x + i));
    }
}

//- Subtract the matrix times x from the source. Differences between neighbours keep the
//  digits that a large, smooth solution would lose.
template<class Value>
twoScaleVectorised void subtractProduct(
    const int n, const packedRow* earlier, const packedRow* later, const Value* ground,
    const Value* x, Value* source)
{
    for (int i = 0; i < n; ++i)
    {
        Value sum = source[i] - ground[i] * x[i];
        for (int k = 0; k < 3; ++k)
        {
            sum += earlier[i][k].weight * (x[i - earlier[i][k].distance()] - x[i])
                + later[i][k].weight * (x[i + later[i][k].distance()] - x[i]);
        }
        source[i] = sum;
    }
}

} // namespace

packedLink packedLink::of(const float weight, const int distance)
{
    // Of the floats with these low bits, take the nearest.
    int bits = 0;
    std::memcpy(&bits, &weight, sizeof(bits));
    bits = ((bits - distance + furthest / 2) & ~furthest) | distance;
    packedLink link{};
    std::memcpy(&link.weight, &bits, sizeof(bits));
    return link;
}

int blockMap::ghostFor(const std::int64_t global)
{
    const auto known = ghostNumbers_.emplace(global, nBlocks + int(ghosts.size()));
    if (known.second)
    {
        ghosts.push_back(global);
    }
    return known.first->second;
}

template<class Value>
blockLevel<Value>::blockLevel(
    const blockMap& blocks, const settings& how, const int depth)
    : settings_(how),
      depth_(depth),
      n_(blocks.nBlocks),
      ghosts_(n_, blocks.ghosts),
      ghostBlocks_(blocks.ghosts),
      added_(n_),
      ground_(n_),
      values_(n_ + blocks.ghosts.size())
{
}

template<class Value>
void blockLevel<Value>::addExtraLink(
    const int row, const int column, const float weight)
{
    lagged_.push_back({row, column, weight});
    if (column < n_)
    {
        lagged_.push_back({column, row, weight});
    }
}

//- Sort the lagged links, and sum those that join the same two blocks
template<class Value>
void blockLevel<Value>::mergeLaggedLinks()
{
    const auto ends = [](const laggedLink& link)
    { return std::make_pair(link.row, link.column); };
    std::stable_sort(
        lagged_.begin(), lagged_.end(),
        [&](const laggedLink& a, const laggedLink& b) { return ends(a) < ends(b); });
    std::vector<laggedLink> merged;
    for (const laggedLink& link : lagged_)
    {
        if (merged.empty() || ends(merged.back()) != ends(link))
        {
            merged.push_back({link.row, link.column, 0});
        }
        merged.back().weight += link.weight;
    }
    lagged_.swap(merged);
}

//- The visitor gets each link to a ghost, and each between our own blocks once
template<class Value>
template<class Visitor>
void blockLevel<Value>::forEachLink(const Visitor& visit) const
{
    for (int row = 1; row < n_; ++row)
    {
        for (const packedLink link : earlier_[row])
        {
            if (link.weight != 0)
            {
                visit(row, row - int(link.distance()), link.weight);
            }
        }
    }
    for (const laggedLink& link : lagged_)
    {
        if (link.column < link.row || link.column >= n_)
        {
            visit(link.row, link.column, link.weight);
        }
    }
}

//- List each link at both of its blocks. One that finds no room there is lagged.
template<class Value>
void blockLevel<Value>::packLinks()
{
    earlier_ = largeArray<packedRow>(n_);
    later_ = largeArray<packedRow>(n_);
    std::vector<std::uint8_t> nLater(n_);
    for (int row = 1; row < n_; ++row)
    {
        const threeLinks& links = added_[row];
        for (int k = 0; k < 3; ++k)
        {
            const int other = links.block[k];
            if (other != 0 && nLater[other] < 3 && row - other <= packedLink::furthest)
            {
                later_[other][nLater[other]++] = earlier_[row][k] =
                    packedLink::of(links.weight[k], row - other);
            }
            else if (other != 0)
            {
                addExtraLink(row, other, links.weight[k]);
            }
        }
    }
    added_.clear();
}

template<class Value>
void blockLevel<Value>::finish(const blockMap& own)
{
    packLinks();
    mergeLaggedLinks();
    laggedTerms_.resize(lagged_.size());
    ground_[0] = Value{};
    if (depth_ == settings_.algebraic)
    {
        for (int lane = 0; lane < nLanes<Value>(); ++lane)
        {
            handToHypre(lane);
        }
        earlier_.clear();
        later_.clear();
        ground_.clear();
        return;
    }

    // No coarser level is needed if every block's conductance to the ground outweighs
    // its links, or if only one cube is left. Levels above hypre's are always
    // coarsened.
    inverse_ = largeArray<Value>(n_);
    for (const laggedLink& link : lagged_)
    {
        inverse_[link.row] += link.weight;
    }
    bool loose = false;
    for (int row = 1; row < n_; ++row)
    {
        const Value links =
            inverse_[row] + (sumOfWeights(earlier_[row]) + sumOfWeights(later_[row]));
        loose = loose || largest(links) > largest(ground_[row]);
        inverse_[row] = inverted(links + ground_[row]);
    }
    const bool divided = std::any_of(
        own.places.begin(), own.places.end(),
        [](const voxelPlace& place) { return place != voxelPlace{}; });
    if (settings_.algebraic > 0 || (onAnyRank(loose) && onAnyRank(divided)))
    {
        coarsen(own);
    }
    if (coarser_ && depth_ >= settings_.firstRepeated)
    {
        first_ = largeArray<Value>(values_.size());
    }
    else if (settings_.algebraic < 0)
    {
        ground_.clear();
    }
}

//- Group this level's blocks into those of the next coarser level
template<class Value>
void blockLevel<Value>::groupBlocks(const blockMap& own)
{
    const std::vector<voxelPlace>& places = own.places;
    const auto cubeOf = [&](const int i) {
        return voxelPlace{{places[i][0] / 2, places[i][1] / 2, places[i][2] / 2}};
    };
    components parts(n_);
    forEachLink(
        [&](const int a, const int b, float)
        {
            if (b < n_ && cubeOf(a) == cubeOf(b) && !own.differ(a, b))
            {
                parts.join(a, b);
            }
        });
    const std::vector<int> part = parts.numbered();

    // In the order of their cubes, blocks have three earlier neighbours as a rule.
    std::vector<std::array<int, 4>> sorted(countParts(part));
    for (int i = 1; i < n_; ++i)
    {
        const voxelPlace cube = cubeOf(i);
        sorted[part[i]] = {{cube[2], cube[1], cube[0], part[i]}};
    }
    std::sort(sorted.begin(), sorted.end());
    std::vector<int> number(sorted.size());
    for (const auto& block : sorted)
    {
        number[block[3]] = int(blocks_.places.size());
        blocks_.places.push_back({{block[2], block[1], block[0]}});
    }
    blocks_.nBlocks = int(sorted.size());

    const std::int64_t first = halo::firstRow(blocks_.nBlocks);
    blocks_.blockOf = largeArray<int>(values_.size());
    std::vector<std::int64_t> global(values_.size());
    for (int i = 0; i < n_; ++i)
    {
        blocks_.blockOf[i] = number[part[i]];
        global[i] = first + blocks_.blockOf[i];
    }
    blocks_.second.resize(own.second.empty() ? 0 : blocks_.nBlocks);
    for (std::size_t i = 0; i < own.second.size(); ++i)
    {
        blocks_.second[blocks_.blockOf[i]] = own.second[i];
    }
    ghosts_.fill(global.data());
    for (std::size_t i = n_; i < global.size(); ++i)
    {
        blocks_.blockOf[i] = blocks_.ghostFor(global[i]);
    }
}

template<class Value>
void blockLevel<Value>::coarsen(const blockMap& own)
{
    groupBlocks(own);
    const largeArray<int>& blockOf = blocks_.blockOf;
    coarser_.reset(new blockLevel(blocks_, settings_, depth_ + 1));
    forEachLink([&](const int a, const int b, const float weight)
                { coarser_->addLink(blockOf[a], blockOf[b], weight); });
    // The equation that hypre takes over is Darcy's. Its ground is the links to the
    // inlet and the outlet, so that is weakened like any other link.
    const float share = settings_.algebraic > 0 ? settings_.weakening : 1;
    for (int i = 1; i < n_; ++i)
    {
        coarser_->addGround(blockOf[i], share * ground_[i]);
    }
    coarser_->finish(blocks_);
    blocks_.forgetPlaces();
}

template<class Value>
void blockLevel<Value>::handToHypre(const int lane)
{
    sparseMatrix matrix;
    matrix.nOwnedColumns = n_;
    const std::vector<int> ghostColumn =
        matrix.adoptColumns(ghostBlocks_, halo::firstRow(n_));
    std::vector<std::pair<int, double>> entries;
    std::vector<bool> grounded(n_);
    auto lagged = lagged_.begin();
    for (int row = 0; row < n_; ++row)
    {
        entries.clear();
        double sum = 0;
        const auto add = [&](const int column, const float weight)
        {
            if (weight > 0)
            {
                entries.emplace_back(
                    column < n_ ? column : ghostColumn[column - n_], -weight);
                sum += weight;
            }
        };
        for (int k = 0; k < 3; ++k)
        {
            add(row - int(earlier_[row][k].distance()), earlier_[row][k].weight);
            add(row + int(later_[row][k].distance()), later_[row][k].weight);
        }
        for (; lagged != lagged_.end() && lagged->row == row; ++lagged)
        {
            add(lagged->column, lagged->weight);
        }
        // A block that is a whole cluster has no links and needs no correction. A huge
        // diagonal keeps it at zero.
        const double isolatedDiagonal = 1e20;
        sum += laneOf(ground_[row], lane);
        grounded[row] = laneOf(ground_[row], lane) > 0;
        entries.emplace_back(row, sum > 0 ? sum : isolatedDiagonal);
        std::sort(entries.begin(), entries.end());
        for (const auto& entry : entries)
        {
            matrix.column.push_back(entry.first);
            matrix.value.push_back(entry.second);
        }
        matrix.start.push_back(int(matrix.column.size()));
    }
    groundFreeParts(matrix, grounded);
    source_.resize(n_);
    solution_.resize(matrix.nColumns());
    algebraic_.emplace_back(
        new multigrid(std::move(matrix), Pstream::parRun(), multigrid::use::symmetric));
}

template<class Value>
void blockLevel<Value>::solveByHypre()
{
    for (int lane = 0; lane < nLanes<Value>(); ++lane)
    {
        for (int i = 0; i < n_; ++i)
        {
            source_[i] = laneOf(values_[i], lane);
        }
        algebraic_[lane]->cycle(source_.data(), solution_.data());
        for (int i = 0; i < n_; ++i)
        {
            laneOf(values_[i], lane) = float(solution_[i]);
        }
    }
}

//- One cycle from zero, in place: x holds the source, and becomes the solution
template<class Value>
void blockLevel<Value>::cycle(Value* x)
{
    sweepDown(n_, earlier_.data(), inverse_.data(), x);
    ghosts_.fill(x);
    for (std::size_t k = 0; k < lagged_.size(); ++k)
    {
        laggedTerms_[k] = lagged_[k].weight * x[lagged_[k].column];
    }

    const int* blockOf = blocks_.blockOf.data();
    const Value* correction = nullptr;
    if (coarser_)
    {
        Value* source = coarser_->newSource();
        restrictResidual(n_, later_.data(), blockOf, x, source);
        for (std::size_t k = 0; k < lagged_.size(); ++k)
        {
            source[blockOf[lagged_[k].row]] += laggedTerms_[k];
        }
        correction = coarser_->solve();
    }

    for (std::size_t k = 0; k < lagged_.size(); ++k)
    {
        const laggedLink& link = lagged_[k];
        x[link.row] += inverse_[link.row]
            * (coarser_
                   ? laggedTerms_[k] + link.weight * correction[blockOf[link.column]]
                   : laggedTerms_[k]);
    }
    sweepUp(
        n_, earlier_.data(), later_.data(), inverse_.data(), blockOf, correction, x);
}

template<class Value>
void blockLevel<Value>::subtractMatrixTimes(Value* x, Value* source) const
{
    ghosts_.fill(x);
    subtractProduct(n_, earlier_.data(), later_.data(), ground_.data(), x, source);
    for (const laggedLink& link : lagged_)
    {
        source[link.row] += link.weight * (x[link.column] - x[link.row]);
    }
}

template<class Value>
Value* blockLevel<Value>::newSource()
{
    std::fill(values_.begin(), values_.end(), Value{});
    return values_.data();
}

template<class Value>
const Value* blockLevel<Value>::solve()
{
    values_[0] = Value{};
    if (!algebraic_.empty())
    {
        solveByHypre();
    }
    else if (first_.empty())
    {
        cycle(values_.data());
    }
    else
    {
        // Cycle twice, the second time on the residual of the first.
        std::copy(values_.begin(), values_.end(), first_.begin());
        cycle(first_.data());
        subtractMatrixTimes(first_.data(), values_.data());
        cycle(values_.data());
        for (int i = 0; i < n_; ++i)
        {
            values_[i] += first_[i];
        }
    }
    ghosts_.fill(values_.data());
    return values_.data();
}

template<class Value>
largeArray<Value> blockLevel<Value>::solveClosely(const double reduction)
{
    // The result is only a first guess, so a slow iteration is cut short.
    const int mostIterations = 12;

    largeArray<Value>& residual = values_;
    largeArray<Value> x(n_), direction(values_.size()), work(values_.size());
    const auto dot = [&](const largeArray<Value>& a, const largeArray<Value>& b) {
        return sumOverRanks(
            sumOfTerms(1, n_, [&](const int i) { return a[i] * b[i]; }));
    };
    residual[0] = Value{};
    double first = 0, last = 0;
    for (int k = 0; k < mostIterations && last >= reduction * first; ++k)
    {
        std::copy(residual.begin(), residual.end(), work.begin());
        cycle(work.data());
        const double energy = dot(residual, work);
        const auto kept = float(k == 0 ? 0 : energy / last);
        first = k == 0 ? energy : first;
        last = energy;
        for (int i = 1; i < n_; ++i)
        {
            direction[i] = work[i] + kept * direction[i];
            work[i] = Value{};
        }
        subtractMatrixTimes(direction.data(), work.data());
        const double curvature = -dot(direction, work);
        if (energy <= 0 || curvature <= 0)
        {
            break;
        }
        const auto step = float(energy / curvature);
        for (int i = 1; i < n_; ++i)
        {
            x[i] += step * direction[i];
            residual[i] += step * work[i];
        }
    }
    return x;
}

template class blockLevel<float>;
template class blockLevel<quad>;

} // namespace twoScale
} // namespace Foam
