// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_caseFiles_H
#define twoScale_caseFiles_H

// The files around a mesh that make it a runnable case.

#include "poreImage.H"
#include "vector.H"

namespace Foam
{
namespace twoScale
{

//- Refuse a folder that already holds a case, unless it may be overwritten
void checkCaseIsNew(const fileName& folder, bool overwrite);

//- Remove an earlier mesh, and the fields and results that belong to it. Any
//  other file stays.
void clearCase(const fileName& folder);

//- Write the dictionaries for an image's case: water and oil, and a drainage
//  curve from the first side that percolates
void writeCaseFiles(
    const fileName& folder, const poreImage& image, scalar voxelSize,
    scalar totalPorosity, const Vector<bool>& percolates);

//- Such as "(0.1 0.2 0.3)", with all digits that matter
std::string vectorText(const vector& v);

//- The lines that report an image's porosities and connectivity
std::string describeConnectivity(
    scalar totalPorosity, const poreImage& image, const poreImage::connectivity& found);

} // namespace twoScale
} // namespace Foam

#endif
