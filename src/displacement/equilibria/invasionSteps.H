// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_invasionSteps_H
#define twoScale_invasionSteps_H

#include "invadingField.H"
#include "clockTime.H"

#include <functional>
#include <limits>

namespace Foam
{
namespace twoScale
{

/*
Takes an invadingField through the equilibria at a rising push, and notes when the
invader takes each element.

The pushes are the rungs of a ladder, which is even near zero and geometric beyond. The
volume leads: where a step takes much, the next ones are short, so that the steps make
no jumps of their own. Within a true jump the push eases, so that the invader
goes on by the easiest way alone. Time is counted in stages. A new one begins with each
step, and whenever enough has been taken. All calls are collective.
*/
class invasionSteps
{
    const poreSpace& space_;
    invadingField& field_;
    const double volume_;

    //- The push at which the ladder turns from even to geometric
    const double scale_;

    //- The rungs in the longest step, and in the last
    const int longest_;
    int stride_;

    int rung_ = 0;
    double push_ = 0;
    bool gently_ = true, ledByVolume_ = false;
    double invadedVolume_ = 0, sinceStep_ = 0, sinceStage_ = 0;

    //- What the log calls the branch, and the tenth of the pores that it last showed
    const std::string branch_;
    int shownTenth_ = 0;
    const clockTime clock_;

    void count(double volume);
    bool stepUp(int nRungs);
    void pressAt(int rung);

public:
    //- The elements that the invader holds, and the stage at which it took each
    poreSet invaded;
    largeArray<fillStage> stageOf;

    //- Each stage's push, in 1/voxel
    std::vector<double> pushes;

    //- The log shows the progress of a branch that has a name. The first step goes
    //  beyond the given push.
    invasionSteps(
        const poreSpace& space, invadingField& field, std::string branch = "",
        double push = 0);

    int rung() const { return rung_; }
    double push() const { return push_; }
    double invadedVolume() const { return invadedVolume_; }

    //- A rung above all others
    static const int top = std::numeric_limits<int>::max() / 2;

    //- Take a step, which is short near a rung to stop at. Returns false at that rung,
    //  or beyond the entry pressure of a single voxel.
    bool climb(int last = top);

    //- Take a step of the longest kind, where the volume does not matter
    bool climbQuickly()
    {
        ledByVolume_ = false;
        return stepUp(longest_);
    }

    //- Give the invader a set
    void fill(const poreSet& set);

    //- Relax to the equilibrium. After each few sweeps the observer gets the volume
    //  that the invader has gained, and whether the field is at rest. It returns
    //  whether it has changed the field.
    using observer = std::function<bool(double volume, bool atRest)>;
    void settle(const observer& observe = nullptr);
};

} // namespace twoScale
} // namespace Foam

#endif
