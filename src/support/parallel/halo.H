// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_halo_H
#define twoScale_halo_H

#include <cstddef>
#include <cstdint>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- Keeps the ghost rows of a distributed array up to date. Rows are numbered globally
//  in the order of the ranks, and an array holds a rank's own rows followed by its
//  ghosts. A ghost may copy a row of the same rank, and several may copy one row. Free
//  of OpenFOAM's headers, so that it can stand beside PETSc's.
class halo
{
    struct partner
    {
        int rank;
        //- Own rows that the partner copies
        std::vector<int> shared;
        //- Ghosts that copy the partner's rows
        std::vector<int> ghosts;
    };

    partner self_{};
    std::vector<partner> others_;

    void fillBytes(char* rows, std::size_t rowSize) const;

    template<class Number>
    void addUp(Number* rows, int width) const;

public:
    halo() = default;

    //- Construct from the global row that each ghost copies. Collective.
    halo(int nOwned, const std::vector<std::int64_t>& sources);

    //- Global number of this rank's first row. Collective.
    static std::int64_t firstRow(int nOwned);

    //- Copy each row to its ghosts
    template<class Type>
    void fill(Type* rows, const int width = 1) const
    {
        fillBytes(reinterpret_cast<char*>(rows), width * sizeof(Type));
    }

    //- Add each ghost to the row that it stands for
    void accumulate(double* rows, int width) const;
    void accumulate(float* rows, int width) const;
};

} // namespace twoScale
} // namespace Foam

#endif
