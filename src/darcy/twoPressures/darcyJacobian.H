// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_darcyJacobian_H
#define twoScale_darcyJacobian_H

#include "faceGraph.H"
#include "pressureFirstMatrix.H"

namespace Foam
{
namespace twoScale
{

//- The derivatives of the Darcy-scale equations, addressed by the cells and faces of a
//  mesh
class darcyJacobian
{
    //- The places of the blocks in the matrix
    labelList diagonal_, upper_, lower_;

public:
    using block = pressureFirstMatrix::block;

    std::unique_ptr<pressureFirstMatrix> matrix;

    explicit darcyJacobian(const faceGraph& faces);

    block& diagonal(const label cell) const { return matrix->blocks[diagonal_[cell]]; }

    //- The derivatives of the owner's equations by the unknowns beyond a joined face,
    //  and for an inner face those of the neighbour's by the owner's
    block& upper(const label face) const { return matrix->blocks[upper_[face]]; }
    block& lower(const label face) const { return matrix->blocks[lower_[face]]; }

    void clear() const
    {
        std::fill(matrix->blocks.begin(), matrix->blocks.end(), block{});
    }
};

} // namespace twoScale
} // namespace Foam

#endif
