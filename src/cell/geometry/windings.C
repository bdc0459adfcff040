// SPDX-License-Identifier: GPL-3.0-or-later

#include "windings.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

windings::windings(
    const label nParts, const UList<labelPair>& pairs, const UList<vector>& shifts,
    const scalar length)
    : poreOfPart(nParts, -1),
      offset(nParts, Zero)
{
    // A loop whose shifts add up to less than this share of the cell's length is
    // closed: what remains is the rounding of points, and not a period.
    const scalar closureTolerance = 1e-4;
    const List<labelPair> allPairs(joinOverRanks(pairs));
    const List<vector> allShifts(joinOverRanks(shifts));
    std::vector<std::vector<label>> contacts(nParts);
    forAll(allPairs, i)
    {
        contacts[allPairs[i][0]].push_back(i);
    }

    // Walk from part to part. A loop that ends in another image of its
    // starting part winds through the cell.
    forAll(poreOfPart, seed)
    {
        if (poreOfPart[seed] >= 0)
        {
            continue;
        }
        poreOfPart[seed] = open.size();
        subspace loops;
        DynamicList<label> pending(1, seed);
        while (!pending.empty())
        {
            const label from = pending.remove();
            for (const label contact : contacts[from])
            {
                const label to = allPairs[contact][1];
                const vector reached = offset[from] + allShifts[contact];
                if (poreOfPart[to] < 0)
                {
                    poreOfPart[to] = open.size();
                    offset[to] = reached;
                    pending.append(to);
                }
                else if (mag(reached - offset[to]) > closureTolerance * length)
                {
                    loops.add(reached - offset[to]);
                }
            }
        }
        open.append(loops);
    }
}

} // namespace twoScale
} // namespace Foam
