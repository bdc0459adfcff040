// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_poreStates_H
#define twoScale_poreStates_H

#include "saturationTable.H"
#include "DynamicList.H"
#include "scalarField.H"

#include <map>

namespace Foam
{
namespace twoScale
{

//- Every pore state that has been solved, as a tree: each has grown out of its
//  parent. Darcy cells with the same history walk the same branch, and so
//  share its solves. Every rank holds the same tree.
class poreStates
{
public:
    //- What determines a state
    struct recipe
    {
        //- The state that this one is evolved from; -1 for the prescribed distribution
        label parent;
        scalar saturation;
        vector gradient;

        //- Its plain numbers, by which recipes are sorted and passed between ranks
        using numbers = FixedList<scalar, 5>;
        numbers packed() const
        {
            return {
                scalar(parent), saturation, gradient.x(), gradient.y(), gradient.z()};
        }
        static recipe unpacked(const scalar* from)
        {
            return {label(from[0]), from[1], vector(from[2], from[3], from[4])};
        }

        bool operator<(const recipe& other) const { return packed() < other.packed(); }
    };

    struct node
    {
        recipe origin;
        mobilityState state;

        //- The phase field. It is freed once no Darcy cell can come to need it.
        scalarField alpha;
    };

private:
    std::vector<node> nodes_;
    std::map<recipe, label> known_;

public:
    label size() const { return label(nodes_.size()); }
    const node& operator[](const label i) const { return nodes_[i]; }

    //- The state that a recipe has given, or -1
    label find(const recipe& origin) const;

    void add(node&& solved);

    //- Free the phase fields of all but these states and their descendants
    void keepOnly(const UList<label>& held);

    //- Convert states to and from plain numbers, for other ranks and for restarts
    static void pack(const node& one, DynamicList<scalar>& numbers);
    void unpack(const UList<scalar>& numbers);
};

} // namespace twoScale
} // namespace Foam

#endif
