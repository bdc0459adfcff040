// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_unitTest_H
#define twoScale_unitTest_H

#include "catch.H"

#include "error.H"

namespace Foam
{
class fvMesh;
}

//- The mesh that tests/cases/test_unit.py describes
const Foam::fvMesh& testMesh();

//- The message with which an action is refused; empty if it is not
template<class Action>
std::string refusal(const Action& action)
{
    try
    {
        action();
    }
    catch (const Foam::error& problem)
    {
        return problem.message();
    }
    return "";
}

#endif
