// SPDX-License-Identifier: GPL-3.0-or-later

// Catch's implementation, kept apart from OpenFOAM's headers.

#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>

int runCatch()
{
    return Catch::Session().run();
}
