// SPDX-License-Identifier: GPL-3.0-or-later

#include "boundarySchedule.H"
#include "parallel.H"

#include "StringStream.H"
#include "fvOptions.H"
#include "volFields.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Add the Function1 that each patch has under a keyword. Boundary conditions keep
//  these private, so they are read back from what the patch writes.
template<class Type, class Value>
void collect(
    const GeometricField<Type, fvPatchField, volMesh>& field, const word& keyword,
    std::vector<std::shared_ptr<const Function1<Value>>>& functions)
{
    for (const fvPatchField<Type>& patch : field.boundaryField())
    {
        OStringStream text;
        text.precision(17);
        patch.write(text);
        const dictionary entries(IStringStream(text.str())());
        const entry* found = entries.findEntry(keyword);
        if (found == nullptr)
        {
            continue;
        }
        const token kind(
            found->isDict() ? found->dict().lookup("type").first()
                            : found->stream().first());
        if (kind.isWord()
            && Function1<Value>::dictionaryConstructorTablePtr_->found(
                kind.wordToken()))
        {
            functions.emplace_back(Function1<Value>::New(keyword, entries).ptr());
        }
    }
}

} // namespace

boundarySchedule::boundarySchedule(
    const volVectorField& U, const volScalarField& pressure)
{
    collect(U, "uniformValue", vectors_);
    for (const char* keyword : {"volumetricFlowRate", "massFlowRate"})
    {
        collect(U, keyword, scalars_);
    }
    for (const char* keyword : {"uniformValue", "p0"})
    {
        collect(pressure, keyword, scalars_);
    }
    for (const fv::option& source :
         static_cast<fv::optionList&>(fv::options::New(U.mesh())))
    {
        const dictionary& given = source.coeffs();
        if (given.found("timeStart"))
        {
            // A step that ends on a switch must not feel it yet.
            const auto start = given.get<scalar>("timeStart");
            for (const scalar time : {start, start + given.get<scalar>("duration")})
            {
                switches_.push_back(time - 1e-12 * mag(time));
            }
        }
    }
}

scalar boundarySchedule::nextCorner(timeSpan span) const
{
    for (const auto& function : scalars_)
    {
        span.to = cornerOf(*function, span);
    }
    for (const auto& function : vectors_)
    {
        span.to = cornerOf(*function, span);
    }
    for (const scalar time : switches_)
    {
        span.to = time > span.from + 1e-9 * (span.to - span.from) ? min(span.to, time)
                                                                  : span.to;
    }
    return -maxOverRanks(-span.to);
}

} // namespace twoScale
} // namespace Foam
