// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_orderCode_H
#define twoScale_orderCode_H

#include "voxelFlood.H"

#include <cstring>
#include <istream>
#include <string>

namespace Foam
{
namespace twoScale
{

/*
Turns an order into bytes. Whole numbers take seven bits to a byte, and the eighth says
that more follow. An arrival is given by the bits in which it differs from the last of
its run, so most need one or two bytes. A rank can read any run without the others.
*/
class orderEncoder
{
    arrival last_ = 0;

    void putWhole(std::uint64_t number)
    {
        for (; number > 127; number >>= 7U)
        {
            runs.back() += char(number | 128U);
        }
        runs.back() += char(number);
    }

public:
    std::vector<std::string> runs{std::string()};

    void beginRun()
    {
        runs.emplace_back();
        last_ = 0;
    }

    void putArrival(const arrival when)
    {
        const arrival steps = (when ^ last_) & mostSteps;
        putWhole(2 * stageOfArrival(when ^ last_) + (steps > 0 ? 1 : 0));
        if (steps > 0)
        {
            putWhole(steps);
        }
        last_ = when;
    }

    void putNumber(const double number)
    {
        std::uint64_t bits = 0;
        std::memcpy(&bits, &number, sizeof(bits));
        putWhole(bits);
    }
};

//- Reads what an orderEncoder has written
class orderDecoder
{
    std::streambuf& bytes_;
    arrival last_ = 0;

    std::uint64_t nextWhole()
    {
        std::uint64_t number = 0;
        for (int shift = 0, byte = 128; byte > 127; shift += 7)
        {
            byte = bytes_.sbumpc();
            number |= std::uint64_t(byte & 127) << shift;
        }
        return number;
    }

public:
    explicit orderDecoder(std::istream& stream) : bytes_(*stream.rdbuf()) {}

    void beginRun() { last_ = 0; }

    arrival nextArrival()
    {
        const auto code = arrival(nextWhole());
        return last_ ^= code / 2 << stepBits | arrival(code % 2 == 1 ? nextWhole() : 0);
    }

    double nextNumber()
    {
        const std::uint64_t bits = nextWhole();
        double number = 0;
        std::memcpy(&number, &bits, sizeof(number));
        return number;
    }
};

} // namespace twoScale
} // namespace Foam

#endif
