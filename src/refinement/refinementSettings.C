// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinementSettings.H"
#include "application.H"
#include "input.H"
#include "unusedInput.H"

namespace Foam
{
namespace twoScale
{

refinementSettings::refinementSettings(const Time& runTime)
{
    const fileName file(caseFile(runTime, "constant/dynamicMeshDict"));
    const dictionary whole(isFile(file) ? readDictionary(file, "") : dictionary());
    const word kind = whole.getOrDefault<word>("dynamicFvMesh", "staticFvMesh");
    wanted = kind == "dynamicRefineFvMesh";
    if (!wanted)
    {
        return;
    }
    const dictionary& given = whole.optionalSubDict(kind + "Coeffs");
    dict = given;
    dict.name() = given.name();
    for (const char* keyword : {"field", "maxRefinement"})
    {
        if (!dict.found(keyword))
        {
            refuse(
                dict, keyword,
                "is missing. Write, say, 'field alpha;' and 'maxRefinement 2;'.");
        }
    }
    field = dict.get<word>("field");
    lower = readNumber(dict, "lowerRefineLevel", dimless);
    upper = readNumber(dict, "upperRefineLevel", dimless);
    if (lower >= upper)
    {
        refuse(
            dict, "lowerRefineLevel",
            "must be below upperRefineLevel. For alpha, write 0.001 and 0.999.");
    }
    maxRefinement = readCount(dict, "maxRefinement", 1);
    maxCells = readCount(dict, "maxCells", maxCells);
    const auto countOrZero = [&](const word& keyword)
    {
        return dict.getOrDefault<scalar>(keyword, 1) == 0 ? 0
                                                          : readCount(dict, keyword, 1);
    };
    interval = countOrZero("refineInterval");

    // Without a buffer, cells at the edge of the range would be split and merged in
    // turn.
    nBufferLayers = max(countOrZero("nBufferLayers"), label(1));
    dict.readIfPresent("unrefineLevel", unrefineLevel);
    dict.readIfPresent("dumpLevel", dumpLevel);

    nameOtherEntries(
        dict,
        "dynamicFvMesh field lowerRefineLevel upperRefineLevel unrefineLevel "
        "maxRefinement maxCells refineInterval nBufferLayers dumpLevel correctFluxes");
    if (dict.found("correctFluxes"))
    {
        nameIgnored(
            "constant/dynamicMeshDict: correctFluxes",
            "phi is always found anew, and made solenoidal");
    }
}

} // namespace twoScale
} // namespace Foam
