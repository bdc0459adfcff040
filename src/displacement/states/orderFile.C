// SPDX-License-Identifier: GPL-3.0-or-later

#include "orderFile.H"
#include "atomicFile.H"
#include "input.H"
#include "parallel.H"

#include <fstream>
#include <numeric>

namespace Foam
{
namespace twoScale
{

// The first line is a checksum of all that follows. The key and the model's doubt come
// next, and then the branches as orderCode.H gives them.

namespace
{

template<class Iterator>
std::uint64_t sumOfBytes(const Iterator first, const Iterator last)
{
    return std::accumulate(
        first, last, std::uint64_t(0),
        [](const std::uint64_t sum, const char byte)
        { return sum + std::uint8_t(byte); });
}

} // namespace

autoPtr<displacementModel> orderFile::read(const displacementModel::pores& given) const
{
    std::ifstream file(path, std::ios::binary);
    std::string checksum, storedKey;
    std::getline(file, checksum);
    const std::streampos start = file.tellg();
    const bool whole = file
        && checksum
            == std::to_string(sumOfBytes(std::istreambuf_iterator<char>(file), {}));
    std::getline(file.seekg(start), storedKey);
    if (onAnyRank(!whole || storedKey != key))
    {
        if (file.is_open())
        {
            Info << path.c_str() << " is damaged, or belongs to other settings." << nl
                 << "Placing the fluids again" << endl;
        }
        return nullptr;
    }
    Info << "Reading the displacement from " << path.c_str() << endl;

    orderDecoder in(file);
    const bool onVoxels = in.nextNumber() > 0, imbibes = in.nextNumber() > 0;
    autoPtr<displacementModel> model(
        new displacementModel(onVoxels ? given.voxels : given.own));
    std::getline(file, model->doubt, '\0');
    const serialScope alone(model->space.replicated);
    model->drainage.reset(new drainageOrder(model->space, in));
    model->imbibition.reset(imbibes ? new imbibitionOrder(model->space, in) : nullptr);
    return model;
}

void orderFile::write(const displacementModel& model) const
{
    const poreSpace& space = model.space;
    orderEncoder drainage, imbibition;
    drainage.runs[0] = key + '\n';
    drainage.putNumber(dynamic_cast<const imageSpace*>(&space) != nullptr ? 1 : 0);
    drainage.putNumber(model.imbibition ? 1 : 0);
    drainage.runs[0] += model.doubt + '\0';
    model.drainage->write(space, drainage);
    if (model.imbibition)
    {
        model.imbibition->write(space, imbibition);
    }

    std::vector<std::vector<std::string>> sections(1);
    std::uint64_t checksum = 0;
    for (orderEncoder* branch : {&drainage, &imbibition})
    {
        // The master alone gives what all ranks know: the first run, or all of them.
        std::vector<std::string>& runs = branch->runs;
        if (myRank() > 0)
        {
            runs.erase(runs.begin(), space.replicated ? runs.end() : runs.begin() + 1);
        }
        for (const std::string& run : runs)
        {
            checksum += sumOfBytes(run.begin(), run.end());
        }
        sections.push_back(std::move(runs));
    }
    sections[0].assign(
        myRank() == 0 ? 1 : 0, std::to_string(sumOverRanks(checksum)) + '\n');

    // The other ranks would wait for ever if the master gave up before it had their
    // runs.
    if (myRank() == 0)
    {
        makeFolder(path.path());
    }
    try
    {
        writeInRankOrder(path, sections);
    }
    catch (const error&)
    {
        warn(
            path
            + " could not be written, so the sweep will place the fluids again if it "
              "has to resume.");
    }
}

} // namespace twoScale
} // namespace Foam
