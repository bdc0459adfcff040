// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_storedSolutions_H
#define twoScale_storedSolutions_H

// The names and folders of the cell problems' stored solutions, and the record that
// keeps them from passing for those of another mesh or other fluids.

#include "fluids.H"
#include "periodicCell.H"
#include "volFieldsFwd.H"

namespace Foam
{
namespace twoScale
{

class cellProblems;
class diffusionProblems;

//- The name of a field for forcing along an axis, such as w_x
inline word alongAxis(const std::string& stem, const direction axis)
{
    return stem + '_' + vector::componentNames[axis];
}

//- The suffix of w and q for one fluid alone. Fluid 2 only has fields of its own if its
//  slip length differs.
inline std::string aloneSuffix(const label fluid)
{
    return fluid == 1 ? "Single" : "Single2";
}

//- With a held interface, w1 and w2 are the flows for a force on fluid 1 and 2. This
//  names the part of one that is fluid 1's.
inline std::string firstFluidsPart(const label forced)
{
    return "alphaW" + std::to_string(forced);
}

//- The number of a state in a file's name, with three digits at least
inline std::string paddedNumber(const label number)
{
    return (number < 10 ? "00" : number < 100 ? "0" : "") + std::to_string(number);
}

//- The dictionary entry 'solvedFor', with what stored solutions depend on. Without
//  fluids alpha is null, and so is the pair if only their places matter. Collective.
std::string describeSolvedState(
    const periodicCell& cell, const volScalarField* alpha, const fluids* pair);

//- Refuse to integrate stored solutions if any of that has changed since. Collective.
void checkSolvedState(
    const dictionary& record, const periodicCell& cell, const volScalarField* alpha,
    const fluids* pair);

//- Whether a time's folder uniform holds a record of this name for this mesh and alpha
bool isSolvedState(
    const word& record, const periodicCell& cell, const volScalarField* alpha);

//- Text that changes with the mesh and with alpha. Collective.
std::string digestOfState(const periodicCell& cell, const volScalarField* alpha);

//- Remove the link that decomposePar makes from a rank's folder uniform to the serial
//  one
void unlinkUniform(const fileName& folder);

//- Write alpha and the cell problems' solutions as the current time folder,
//  with the source folder's U, so that it is a case to go on from
void writeStateFolder(
    const volScalarField& alpha, const cellProblems& problems, const fileName& source,
    bool converged, const diffusionProblems* diffusion = nullptr);

//- Stop if that would overwrite what another kind of run has written
void claimStateFolder(const Time& runTime);

} // namespace twoScale
} // namespace Foam

#endif
