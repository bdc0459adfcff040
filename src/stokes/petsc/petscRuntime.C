// SPDX-License-Identifier: GPL-3.0-or-later

#include "petscRuntime.H"
#include "shutdown.H"

#include <cfenv>
#include <cstdlib>
#include <stdexcept>
#include <string>

namespace Foam
{
namespace twoScale
{

namespace
{

void stop()
{
    PetscFinalize();
}

void start()
{
    int running = 0;
    MPI_Initialized(&running);
    if (running == 0 && std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr)
    {
        // A lone process needs no daemon. Nor does it need Open MPI's session folder,
        // which all such processes share, and which the first to end would remove.
        setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
        setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    }

    // PETSc would replace OpenFOAM's floating-point traps and signal handlers.
    std::fenv_t traps;
    std::feholdexcept(&traps);
    check(PetscOptionsSetValue(nullptr, "-no_signal_handler", "1"));
    check(PetscInitializeNoArguments());
    check(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
    std::fesetenv(&traps);
    atShutdown(stop);
}

} // namespace

MPI_Comm petscCommunicator(const bool parallel)
{
    if (PetscInitializeCalled == PETSC_FALSE)
    {
        start();
    }
    return parallel ? PETSC_COMM_WORLD : PETSC_COMM_SELF;
}

void check(const PetscErrorCode code)
{
    if (code == PETSC_ERR_MEM)
    {
        throw std::bad_alloc();
    }
    if (code != 0)
    {
        const char* text = nullptr;
        PetscErrorMessage(code, &text, nullptr);
        throw std::runtime_error(
            std::string("PETSc failed: ")
            + (text != nullptr ? text : "no reason given"));
    }
}

} // namespace twoScale
} // namespace Foam
