// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_caseFiles_H
#define twoScale_caseFiles_H

// The files around a mesh or an image that make it a runnable case.

#include "poreImage.H"
#include "vector.H"

#include <map>

namespace Foam
{
namespace twoScale
{

//- Refuse a folder that already holds a case, unless it may be overwritten
void checkCaseIsNew(const fileName& folder, bool overwrite);

//- Remove an earlier mesh, and the fields and results that belong to it. Any
//  other file stays.
void clearCase(const fileName& folder);

//- The texts of a case's dictionaries, by their paths in it
using caseDictionaries = std::map<std::string, std::string>;

//- What users choose for the curve of a case
struct curveSettings
{
    //- The axes to solve, such as "xz"; empty for all
    std::string directions;
    scalar tolerance = 1e-4, krTolerance = 0;

    word interfaceModel = "pinned";
    scalar mu1 = 1e-3, mu2 = 2e-3;
    scalar sigma = 0.03;

    //- A picture's etch depth [m]; 0 if it is endless
    scalar depth = 0;

    //- Drainage is along this axis, with the angle in degrees through the water
    direction axis = 0;
    scalar contactAngle = 0;
    scalar lastSaturation = 0.1;
    label states = 10;

    //- Drainage's inlet [the axis's low side], and its displacementModel [none is
    //  named]
    word inlet, model;

    //- Choose what a new case gets: bulk states in 3-D, and the phase field
    void chooseDisplacement(const labelVector& dims);

    //- Further entries of the dictionary 'drainage', and those of 'flood'. There is no
    //  flood if it has none.
    std::string drainageEntries, floodEntries;

    //- The entry 'drainage' of a distribution
    std::string drainage() const;

    //- The entries of a relPermSweepDict, except for its distribution
    std::string sweep() const;
};

caseDictionaries imageCaseDictionaries(const curveSettings& curve);

//- A mesh's case has fvSchemes besides, and loads the phase field's wall conditions.
caseDictionaries meshCaseDictionaries(const curveSettings& curve);

void writeDictionaries(const fileName& folder, const caseDictionaries& texts);

//- Those of the texts whose files a case lacks
caseDictionaries missingFrom(const fileName& folder, caseDictionaries texts);

//- The first axis along which the pore space percolates
direction firstOpenAxis(const Vector<bool>& percolates);

//- A decomposeParDict that cuts the longest side into parts
std::string decomposition(const labelVector& dims, label parts = 2);

//- Write the dictionaries for the mesh of an image: water and oil, and a drainage
//  curve from the first side that percolates
void writeCaseFiles(
    const fileName& folder, const poreImage& image, scalar voxelSize,
    scalar totalPorosity, const Vector<bool>& percolates, scalar depth = 0);

//- The entry 'depth' of transportProperties; empty for an endless one
std::string depthEntry(scalar depth);

//- The dictionary entry sampleShare, which refers a case's results to a plug; empty if
//  the sample fills its image
std::string sampleShareEntry(const poreImage& image);

//- A vector as text, such as "(0.1 0.2 0.3)", with 15 significant digits
std::string vectorText(const vector& v);

//- The lines that report an image's porosities and connectivity
std::string describeConnectivity(
    scalar totalPorosity, const poreImage& image, const poreImage::connectivity& found);

} // namespace twoScale
} // namespace Foam

#endif
