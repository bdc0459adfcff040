// SPDX-License-Identifier: GPL-3.0-or-later

#include "application.H"

int runCatch();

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
    return Foam::twoScale::runApplication(
        argc, argv,
        [](const Foam::argList& args)
        {
            Foam::twoScale::openCase theCase(args);
            mesh = &theCase.mesh();
            return runCatch();
        });
}
