// SPDX-License-Identifier: GPL-3.0-or-later

#include "application.H"
#include "openCase.H"

int runCatch(const char* selection);

namespace
{
const Foam::fvMesh* mesh = nullptr;
}

const Foam::fvMesh& testMesh()
{
    return *mesh;
}

int main(int argc, char* argv[])
{
    Foam::argList::addBoolOption("flow", "Run the tests that need a flow case");
    return Foam::twoScale::runApplication(
        argc, argv,
        [](const Foam::argList& args)
        {
            Foam::twoScale::openCase theCase(args);
            mesh = &theCase.mesh();
            return runCatch(args.found("flow") ? "[flow]" : "~[flow]");
        });
}
