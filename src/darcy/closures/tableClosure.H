// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_tableClosure_H
#define twoScale_tableClosure_H

#include "closure.H"

namespace Foam
{
namespace twoScale
{

/*
K [m^2/(Pa s)] and M [m/s] from a CSV file with the columns saturation, K1_xx ... M2_z,
interpolated by monotone cubics. Absent components are zero. A table of kr serves too
(see rockTable.H), with

    K_k = kr_k permeability/(porosity mu_k),    M_k = 0.

closure.H has the Darcy law and the common keywords.

    closure table;
    file    "<constant>/relPerm.csv";
    branch  1;      // only for the table of a sweep with hysteresis
*/
class tableClosure : public closure
{
    fileName file_;
    mobilityCurve curve_;

public:
    TypeName("table");

    //- A table keeps no files, so it needs no name.
    tableClosure(
        const word&, const dictionary& dict, const fvMesh& mesh, const labelList& cells,
        const vector& flowAxes);

    fileName source() const override { return file_; }
    const mobilityCurve& curve(label) const override { return curve_; }
};

} // namespace twoScale
} // namespace Foam

#endif
