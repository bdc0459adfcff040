// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_petscRuntime_H
#define twoScale_petscRuntime_H

#include <petscsys.h>

namespace Foam
{
namespace twoScale
{

//- Start PETSc on first use, and return all ranks or this one alone
MPI_Comm petscCommunicator(bool parallel);

//- Turn a PETSc error into an exception
void check(PetscErrorCode code);

//- A PETSc object that is destroyed with its scope
template<class Handle, PetscErrorCode (*Destroy)(Handle*)>
class owned
{
    Handle handle_ = nullptr;

public:
    owned() = default;
    owned(const owned&) = delete;
    void operator=(const owned&) = delete;
    ~owned() { Destroy(&handle_); }

    Handle* address() { return &handle_; }
    operator Handle() const { return handle_; }
};

} // namespace twoScale
} // namespace Foam

#endif
