// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_untrapped_H
#define twoScale_untrapped_H

#include <cfenv>

namespace Foam
{
namespace twoScale
{

//- While it lives, no floating-point exception traps. A file's NaN, or a singular
//  matrix, can then be reported, and is no crash.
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
