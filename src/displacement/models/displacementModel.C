// SPDX-License-Identifier: GPL-3.0-or-later

#include "displacementModel.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(displacementModel, 0);
defineRunTimeSelectionTable(displacementModel, plan);

wordList displacementModel::names()
{
    return planConstructorTablePtr_->sortedToc();
}

autoPtr<displacementModel> displacementModel::New(
    const word& name, const pores& given, const displacementPlan& plan)
{
    return (*planConstructorTablePtr_->cfind(name))(given, plan);
}

} // namespace twoScale
} // namespace Foam
