// SPDX-License-Identifier: GPL-3.0-or-later

// Catch's implementation, kept apart from OpenFOAM's headers.

#define CATCH_CONFIG_RUNNER
#include "catch.H"

int runCatch(const char* selection)
{
    const char* const words[] = {"twoScaleUnitTests", selection};
    return Catch::Session().run(2, words);
}
