// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_patchFieldClones_H
#define twoScale_patchFieldClones_H

// OpenFOAM copies boundary conditions through two virtual functions, which
// read the same in every class.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types
#define twoScalePatchFieldClones(Class, Type)                                          \
    tmp<fvPatchField<Type>> clone() const override                                     \
    {                                                                                  \
        return tmp<fvPatchField<Type>>(new Class(*this, internalField()));             \
    }                                                                                  \
    tmp<fvPatchField<Type>> clone(const Internal& field) const override                \
    {                                                                                  \
        return tmp<fvPatchField<Type>>(new Class(*this, field));                       \
    }

// NOLINTEND(bugprone-macro-parentheses)

#endif
