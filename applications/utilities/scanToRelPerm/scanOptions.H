// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_scanOptions_H
#define twoScale_scanOptions_H

#include "caseFiles.H"
#include "preparedImage.H"

namespace Foam
{
namespace twoScale
{

//- The flags of scanToRelPerm that describe the curve and the run
class scanOptions
{
    const bool givesSaturation_, givesDirections_;

    //- The labels that have angles of their own
    DynamicList<label> minerals_;

    void readAngles(const argList& args);
    void checkDirections(const preparedImage& scan) const;
    void checkLabels(const poreImage& image) const;
    void limitDrainage(const poreImage& image, const imageOptions& options);

public:
    curveSettings curve;

    //- The number of ranks that -np asks for; 0 if it is not given
    label ranks = 0;

    static void declare();

    explicit scanOptions(const argList& args);

    //- Refuse directions, labels and saturations that the image does not have. If
    //  drainage cannot reach the default saturation, that is raised with a warning.
    void suit(const preparedImage& scan, const imageOptions& options);
};

} // namespace twoScale
} // namespace Foam

#endif
