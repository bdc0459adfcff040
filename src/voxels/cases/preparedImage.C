// SPDX-License-Identifier: GPL-3.0-or-later

#include "preparedImage.H"
#include "blankSlices.H"
#include "caseFiles.H"
#include "input.H"
#include "lengths.H"
#include "roundPlug.H"
#include "speckle.H"
#include "valueSurvey.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The rule of segmentation, with Otsu's threshold filled in if the user asks for it.
//  Finding that threshold takes a pass of its own through the scan.
segmentation settledRule(const imageOptions& options)
{
    segmentation rule(options.rule);
    if (options.otsu)
    {
        imageRequest request(options.request);
        request.quiet = request.byBrightness = true;
        valueSurvey survey(rule.outsideValues);
        imageSink sink(request, survey);
        readAnyFormat(sink);
        rule.threshold = survey.otsu();
        Info << "Otsu's threshold is " << shown(rule.threshold, 10).c_str() << endl;
    }
    return rule;
}

poreImage readScan(const imageOptions& options)
{
    poreImage image(options.request, settledRule(options), options.coarsen);
    options.clean ? removeSpeckle(image) : warnOfSpeckle(image);
    return image;
}

void checkDepth(const poreImage& image, const scalar depth)
{
    const bool isPicture = cmptMin(image.voxels.dims) == 1;
    if (depth > 0 && !isPicture)
    {
        refuse(
            image.file,
            "is a volume, and -depth is for a picture. Leave it out, or take one slice "
            "with -crop.");
    }
    if (isPicture && depth == 0)
    {
        Info << "The picture's depth is taken as endless. For a micromodel, give its "
                "etch depth with -depth."
             << endl;
    }
    if (depth > image.voxelSize * cmptMax(image.voxels.dims))
    {
        warn(
            "-depth is " + shownLength(depth)
            + ", which is more than the picture is long. A bare number is in metres; "
              "for micrometres write, for instance, 40um.");
    }
}

void cutOutPlug(poreImage& image, const imageOptions& options)
{
    roundPlug plug(image, direction(options.plugAxis));
    if (options.plugDiameter > 0)
    {
        plug.setDiameter(image, options.plugDiameter / options.coarsen);
    }
    else if (!plug.hasOutside)
    {
        refuse(
            image.file,
            std::string("shows no round plug along ")
                + vector::componentNames[plug.axis]
                + ", as its corners are not alike through all slices. Check the axis "
                  "of -plug, or give -plugDiameter.");
    }
    plug.cutOut(image);
    Info << "The plug is " << shown(2 * plug.radius, 4).c_str() << " voxels across"
         << endl;
}

//- Cut out a plug, or warn of one that the user has not named. Returns its axis, or -1.
label findPlug(poreImage& image, const imageOptions& options)
{
    if (options.plugAxis >= 0)
    {
        cutOutPlug(image, options);
        return options.plugAxis;
    }
    for (label axis = 2; axis >= 0 && !options.periodic; --axis)
    {
        const roundPlug plug(image, direction(axis));
        if (image.sampleShare < 1 && plug.hasOutside && !image.isFlat(plug.axis))
        {
            return axis;
        }
        if (image.sampleShare == 1 && plug.isLikely(image))
        {
            const char* name = vector::componentNames[axis];
            warn(
                image.file
                + (plug.outsideIsOpen ? " has an open rim, as the air"
                                      : " has a solid rim, as the sleeve")
                + " round a plug along " + name
                + (plug.outsideIsOpen ? " would be. The flow passes through it."
                                      : " would be. It counts as rock.")
                + " If it is no part of the sample, give -plug " + name
                + ", -outsideValue or -crop.");
            break;
        }
    }
    return -1;
}

} // namespace

preparedImage::preparedImage(const imageOptions& options)
    : image(readScan(options)),
      plugAxis(findPlug(image, options)),
      totalPorosity(
          image.porosity() + options.unresolvedPorosity * image.unresolvedShare()),
      picture(image)
{
    // A permeability of this many voxel areas is far above that of any pore too fine to
    // be seen, and so must have been given in another unit than m^2.
    const scalar maxUnresolvedPermeability = 1e4;
    if (options.unresolvedPermeability
        > maxUnresolvedPermeability * sqr(image.voxelSize))
    {
        refuse(
            image.file,
            "-unresolved has a permeability far above an open voxel's. Give it in m^2, "
            "such as 1e-15 for 1 mD.");
    }

    // Voxels of a millimetre resolve no rock's pores, so the file's unit is suspect.
    const scalar largestLikelySide = 1e-3;
    if (options.request.voxelSides.empty()
        && image.voxelSize >= largestLikelySide * options.coarsen)
    {
        warn(
            image.file + " gives its voxels a side of "
            + shownLength(image.voxelSize / options.coarsen)
            + ", which resolves no rock's pores. Check that, or give -voxelSize.");
    }
    checkDepth(image, options.depth);
    warnOfBlankSlices(image, options.request.cropStart, plugAxis);
    if (options.periodic)
    {
        image.checkPeriodic("Use -boundary mirror.");
    }
    found = image.keepSpanningPores(options.periodic);
    picture.markDropped(image);
    if (options.refine > 1)
    {
        image.refine(options.refine);
    }
    Info << "Image of " << image.voxels.dims << " voxels of " << image.voxelSize << " m"
         << nl << describeConnectivity(totalPorosity, image, found).c_str() << flush;
    if (image.sampleShare < 1)
    {
        Info << "The sample fills " << image.sampleShare
             << " of the image. Porosity and permeability refer to it"
             << (plugAxis < 0 ? "" : ", and the permeability has a meaning only along ")
             << (plugAxis < 0 ? "" : vector::componentNames[plugAxis]) << '.' << endl;
    }
    if (image.unresolved != 0)
    {
        Info << "Unresolved pores add "
             << options.unresolvedPorosity * image.unresolvedShare()
             << " to the connected porosity" << endl;
    }
}

} // namespace twoScale
} // namespace Foam
