// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_shapeModel_H
#define twoScale_shapeModel_H

#include "shapes.H"

#include "runTimeSelectionTables.H"

#include <functional>

namespace Foam
{
namespace twoScale
{

/*
One entry of 'shapes', selected by its 'type'. shapes.H shows those that come with the
suite. To add another, derive from this class, write

    addToRunTimeSelectionTable(shapeModel, myShape, dictionary);

and name the library under 'libs' in controlDict. tests/userLibrary is an example.
*/
class shapeModel
{
protected:
    const dictionary& dict_;
    const periodicCell& cell_;

    //- Whether the surfaces will be moved to meet a saturation
    const bool adjustable_;

    //- Refuse any keyword but these, 'type' and 'invert'
    void allow(wordList keywords) const;

    //- A length [m] that may be absent, and is then 0, if the shape is adjustable
    scalar readSize(const word& keyword) const;

    //- A vector that a keyword has given, scaled to a length of 1
    vector unit(const vector& v, const word& keyword) const;

    //- At each cell, the least of distance(x - centre) over the periodic images of the
    //  centre
    scalarField nearestImage(
        const point& centre,
        const std::function<scalar(const vector&)>& distance) const;

public:
    TypeName("shapeModel");
    declareRunTimeSelectionTable(
        autoPtr, shapeModel, dictionary,
        (const dictionary& dict, const periodicCell& cell, bool adjustable),
        (dict, cell, adjustable));

    static autoPtr<shapeModel>
    New(const dictionary& dict, const periodicCell& cell, bool adjustable);

    shapeModel(const dictionary& dict, const periodicCell& cell, bool adjustable);
    virtual ~shapeModel() = default;

    //- The signed distance to the shape's surface, and how far that can shrink
    virtual shapes region() const = 0;
};

} // namespace twoScale
} // namespace Foam

#endif
