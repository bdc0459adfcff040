// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_compatibility_H
#define twoScale_compatibility_H

// The only place that knows how OpenFOAM's releases differ.

#include "Pstream.H"

#ifndef WM_DP
#error "twoScaleFoam needs an OpenFOAM in double precision: WM_PRECISION_OPTION=DP"
#endif

namespace Foam
{
namespace twoScale
{

//- Tell a mesh how a solve went, for residualControl and function objects
template<class Mesh, class Performance>
void recordPerformance(const Mesh& mesh, const word& name, const Performance& result)
{
#if OPENFOAM >= 2312
    mesh.data().setSolverPerformance(name, result);
#else
    mesh.setSolverPerformance(name, result);
#endif
}

//- Give every rank the master's value
template<class Type>
void broadcast(Type& value)
{
#if OPENFOAM >= 2206
    Pstream::broadcast(value);
#else
    Pstream::scatter(value);
#endif
}

//- Give every rank each rank's entry of the list
template<class Type>
void allGather(List<Type>& perRank)
{
#if OPENFOAM >= 2212
    Pstream::allGatherList(perRank);
#else
    Pstream::gatherList(perRank);
    Pstream::scatterList(perRank);
#endif
}

} // namespace twoScale
} // namespace Foam

#endif
