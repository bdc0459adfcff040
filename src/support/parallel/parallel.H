// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_parallel_H
#define twoScale_parallel_H

// Collective operations that also hold inside a serialScope.

#include "compatibility.H"
#include "messages.H"
#include "PstreamBuffers.H"
#include "PstreamReduceOps.H"
#include "regIOobject.H"
#include "UIPstream.H"
#include "UOPstream.H"

namespace Foam
{
namespace twoScale
{

inline label nRanks()
{
    return Pstream::parRun() ? Pstream::nProcs() : 1;
}

inline label myRank()
{
    return Pstream::parRun() ? Pstream::myProcNo() : 0;
}

//- While an object of this class exists, each rank works alone, as in a serial run
class serialScope
{
    const bool parallel_ = Pstream::parRun();

    //- The setting to restore. By default only the master reads a case's dictionaries,
    //  but in this scope each rank must read its own.
    const IOobject::fileCheckTypes checking_ = regIOobject::fileModificationChecking;

public:
    explicit serialScope(const bool wanted = true)
    {
        if (wanted)
        {
            Pstream::parRun() = false;
            regIOobject::fileModificationChecking = IOobject::timeStamp;
        }
    }

    ~serialScope()
    {
        Pstream::parRun() = parallel_;
        regIOobject::fileModificationChecking = checking_;
    }
    serialScope(const serialScope&) = delete;
    void operator=(const serialScope&) = delete;
};

template<class Type>
Type sumOverRanks(const Type& value)
{
    return returnReduce(value, sumOp<Type>());
}

template<class Type>
Type maxOverRanks(const Type& value)
{
    return returnReduce(value, maxOp<Type>());
}

inline bool onAnyRank(const bool value)
{
    return returnReduce(value, orOp<bool>());
}

//- Wait until every rank has come here
inline void waitForAllRanks()
{
    onAnyRank(true);
}

//- Every rank's value, by rank
template<class Type>
List<Type> fromEachRank(const Type& mine)
{
    List<Type> all(nRanks());
    all[myRank()] = mine;
    if (Pstream::parRun())
    {
        allGather(all);
    }
    return all;
}

//- Call the visitor with the start and the length of each piece of a list, so that this
//  number of pieces fit into one message
template<class Type, class Visitor>
void forEachPieceOf(const label size, const label together, const Visitor& visit)
{
    const auto longest = label(largestMessage() / sizeof(Type) / together + 1);
    for (label start = 0, length = 0; start < size; start += length)
    {
        visit(start, length = min(longest, size - start));
    }
}

//- A copy of as much of such a piece as a list has
template<class Type>
List<Type> pieceOf(const UList<Type>& list, const label start, const label length)
{
    const label first = min(start, list.size());
    return List<Type>(SubList<Type>(list, min(length, list.size() - first), first));
}

//- Every rank's list, joined in the order of the ranks
template<class Type>
List<Type> joinOverRanks(const UList<Type>& mine)
{
    List<List<Type>> parts(nRanks());
    forEachPieceOf<Type>(
        maxOverRanks(mine.size()), nRanks(),
        [&](const label start, const label length)
        {
            const List<List<Type>> pieces(fromEachRank(pieceOf(mine, start, length)));
            forAll(parts, rank)
            {
                parts[rank].append(pieces[rank]);
            }
        });
    DynamicList<Type> all;
    for (const List<Type>& part : parts)
    {
        all.append(part);
    }
    return List<Type>(std::move(all));
}

//- Sum a list, entry by entry, over the ranks
inline void sumEntriesOverRanks(UList<scalar>& values)
{
    forEachPieceOf<scalar>(
        Pstream::parRun() ? values.size() : 0, 1,
        [&](const label start, const label length)
        {
            List<scalar> sums(pieceOf(values, start, length));
            Pstream::listCombineGather(sums, plusEqOp<scalar>());
            broadcast(sums);
            std::copy(sums.begin(), sums.end(), values.begin() + start);
        });
}

//- Send outgoing[r] to rank r, and return what each rank sent here
template<class Type>
List<List<Type>> allToAll(const List<DynamicList<Type>>& outgoing)
{
    List<List<Type>> incoming(nRanks());
    if (!Pstream::parRun())
    {
        incoming[0] = outgoing[0];
        return incoming;
    }
    label longest = 0;
    for (const DynamicList<Type>& list : outgoing)
    {
        longest = max(longest, list.size());
    }
    forEachPieceOf<Type>(
        maxOverRanks(longest), 1,
        [&](const label start, const label length)
        {
            PstreamBuffers buffers(Pstream::commsTypes::nonBlocking);
            forAll(outgoing, rank)
            {
                UOPstream stream(rank, buffers);
                stream << pieceOf(outgoing[rank], start, length);
            }
            buffers.finishedSends();
            forAll(incoming, rank)
            {
                UIPstream stream(rank, buffers);
                incoming[rank].append(List<Type>(stream));
            }
        });
    return incoming;
}

} // namespace twoScale
} // namespace Foam

#endif
