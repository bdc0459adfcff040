// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_openCase_H
#define twoScale_openCase_H

// Opening a case, and moving its clock

#include "argList.H"
#include "autoPtr.H"
#include "Time.H"

#include <functional>

namespace Foam
{
class fvMesh;

namespace twoScale
{

//- Offer -time and -latestTime, for applications that work on one time
void addTimeOptions();

//- Whether a case holds an image in place of a mesh
bool isImageCase(const fileName& folder);

//- A case's clock and mesh, at the time that the command line or controlDict
//  selects. An image case has only the clock, which is the undecomposed case's.
class openCase
{
    autoPtr<Time> time_;
    autoPtr<fvMesh> mesh_;

    //- Create the clock of a case, without its function objects
    void openTimeOnly(const fileName& folder);

public:
    explicit openCase(const argList& args);

    //- Refuse at once if the memory does not allow so many bytes for each cell
    openCase(const argList& args, double bytesPerCell);

    //- Open another case, without its function objects
    explicit openCase(const fileName& folder);

    ~openCase();

    Time& time();

    bool hasMesh() const { return bool(mesh_); }

    //- Refuses an image case
    fvMesh& mesh();
};

//- Move the clock from time 0 to a fresh folder one step later, because ParaView and
//  reconstructPar skip time 0. The clock stays at 0 if another run owns that folder.
//  The folder is marked as a view of time 0, so that a case opened there opens at 0,
//  and it gets a copy of each listed field that exists. What an earlier view has
//  left there goes, but for the files whose names the callback spares.
void leaveTimeZero(
    Time& runTime, const wordList& fields,
    const std::function<bool(const word&)>& spares = nullptr);

//- Stop if the current time folder exists and lacks the mark of an earlier
//  run of this kind, as writing would then destroy another run's results
void claimTimeFolder(const Time& runTime, const word& mark);

//- Set the time step to the limit, or grow it towards the limit. Returns whether the
//  step is still growing.
bool growTimeStep(Time& runTime, scalar limit);

//- Run controlDict's function objects once, whatever their write controls
void executeFunctions(Time& runTime);

//- A file of the undecomposed case, such as "constant/transportProperties"
fileName caseFile(const Time& runTime, const fileName& name);

} // namespace twoScale
} // namespace Foam

#endif
