// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_surfaceFile_H
#define twoScale_surfaceFile_H

#include "triSurface.H"

namespace Foam
{
namespace twoScale
{

//- The triangles of an STL or OBJ file, joined at their corners, and without those that
//  are collapsed or doubled
triSurface readSurface(const fileName& file);

} // namespace twoScale
} // namespace Foam

#endif
