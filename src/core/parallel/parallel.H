// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_parallel_H
#define twoScale_parallel_H

// Collective operations that also hold inside a serialScope.

#include "compatibility.H"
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

//- Every rank's list, joined in the order of the ranks
template<class Type>
List<Type> joinOverRanks(const UList<Type>& mine)
{
    List<Type> all;
    for (const List<Type>& part : fromEachRank(List<Type>(mine)))
    {
        all.append(part);
    }
    return all;
}

//- Sum a list, entry by entry, over the ranks
inline void sumEntriesOverRanks(UList<scalar>& values)
{
    if (!Pstream::parRun())
    {
        return;
    }
    List<scalar> sums(values);
    Pstream::listCombineGather(sums, plusEqOp<scalar>());
    broadcast(sums);
    values.deepCopy(sums);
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
    PstreamBuffers buffers(Pstream::commsTypes::nonBlocking);
    forAll(outgoing, rank)
    {
        UOPstream stream(rank, buffers);
        stream << List<Type>(outgoing[rank]);
    }
    buffers.finishedSends();
    forAll(incoming, rank)
    {
        UIPstream stream(rank, buffers);
        stream >> incoming[rank];
    }
    return incoming;
}

} // namespace twoScale
} // namespace Foam

#endif
