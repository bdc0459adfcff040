// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_untrapped_H
#define twoScale_untrapped_H

#include <cfenv>

namespace Foam
{
namespace twoScale
{

//- While an object of this class exists, floating-point exceptions do not trap. A NaN
//  in a file, or a singular matrix, can then be reported without a crash.
class untrapped
{
    std::fenv_t traps_;

public:
    untrapped() { std::feholdexcept(&traps_); }
    untrapped(const untrapped&) = delete;
    void operator=(const untrapped&) = delete;
    ~untrapped() { std::fesetenv(&traps_); }
};

} // namespace twoScale
} // namespace Foam

#endif
