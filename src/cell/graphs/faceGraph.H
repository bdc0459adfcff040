// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_faceGraph_H
#define twoScale_faceGraph_H

#include "MeshObject.H"
#include "surfaceFields.H"
#include "volFields.H"
#include "faceLink.H"

#include <functional>
#include <memory>

namespace Foam
{
namespace twoScale
{

//- A mesh's faces as flat arrays, for solvers whose fields have OpenFOAM's
//  boundary conditions. The patches' faces follow the inner ones, and beyond
//  each lies a ghost that holds the patch's value, or the coupled cell's.
//  It follows the mesh through a change. (cellGraph serves the periodic cell problems,
//  which have no such fields.)
class faceGraph : public MeshObject<fvMesh, UpdateableMeshObject, faceGraph>
{
    //- Carries plain arrays across coupled patches
    std::unique_ptr<volScalarField> scratch_;

    //- The centres of the patches' faces
    vectorField outerCentres_;

    //- For least squares on a mesh that is not orthogonal: each face's weighted delta,
    //  and the inverse of each cell's normal matrix
    vectorField weightedDelta_;
    symmTensorField normalInverse_;

    void build();
    void prepareLeastSquares();

public:
    TypeName("twoScaleFaceGraph");

    label nCells = 0;
    label nInner = 0;
    labelList patchStart;

    labelList owner, neighbour;
    vectorField area, delta;

    //- The owner's share in linear interpolation
    scalarField weight;

    //- Area over distance; and the rest of the area vector, for the non-orthogonal
    //  correction. The latter is empty on an orthogonal mesh.
    scalarField conductance;
    vectorField obliqueArea;

    //- Whether a cell lies beyond the face, and not a boundary value
    List<bool> joined;

    explicit faceGraph(const fvMesh& mesh);

    bool movePoints() override;
    void updateMesh(const mapPolyMesh&) override { build(); }

    label size() const { return owner.size(); }
    label nNodes() const { return nCells + size() - nInner; }
    bool orthogonal() const { return obliqueArea.empty(); }

    //- One face's geometry
    faceLink operator[](const label face) const
    {
        const point& centre =
            face < nInner ? mesh().faceCentres()[face] : outerCentres_[face - nInner];
        return {
            owner[face], neighbour[face], area[face], delta[face],
            centre - mesh().cellCentres()[owner[face]]};
    }

    //- A field's cells and ghosts
    template<class Type>
    Field<Type> nodes(const GeometricField<Type, fvPatchField, volMesh>& field) const
    {
        Field<Type> all(nNodes());
        std::copy_n(field.primitiveField().begin(), nCells, all.begin());
        forAll(patchStart, patchi)
        {
            const fvPatchField<Type>& patch = field.boundaryField()[patchi];
            const tmp<Field<Type>> beyond(
                patch.coupled() ? patch.patchNeighbourField()
                                : tmp<Field<Type>>(patch));
            std::copy_n(
                beyond().begin(), patch.size(),
                all.begin() + nCells + patchStart[patchi] - nInner);
        }
        return all;
    }

    //- Extend cell values to the ghosts, with zero gradient at the boundary.
    //  Collective.
    scalarField nodes(const UList<scalar>& values) const;
    template<class Type>
    Field<Type> nodes(const UList<Type>& values) const
    {
        const IOobject unregistered(
            "scratch", scratch_->instance(), mesh(), IOobject::NO_READ,
            IOobject::NO_WRITE, false);
        GeometricField<Type, fvPatchField, volMesh> field(
            unregistered, mesh(),
            dimensioned<Type>("zero", dimless, pTraits<Type>::zero), "zeroGradient");
        std::copy_n(values.begin(), nCells, field.primitiveFieldRef().begin());
        field.correctBoundaryConditions();
        return nodes(field);
    }

    labelList labelsAtNodes(const labelUList& values) const;

    //- The faces whose flux a pressure drives: the joined ones, and those of
    //  the patches that are open
    List<bool> freeFaces(const std::function<bool(label patchi)>& isOpen) const;

    //- From each face's owner to its centre
    vectorField toFaces() const;

    //- The cell means of the velocity that has this flux
    vectorField velocity(const UList<scalar>& flux) const;

    template<class Type>
    Type interpolate(const label face, const UList<Type>& values) const
    {
        return weight[face] * values[owner[face]]
            + (1 - weight[face]) * values[neighbour[face]];
    }

    template<class Type>
    Field<Type> interpolate(const Field<Type>& values) const
    {
        Field<Type> result(size());
        forAll(result, face)
        {
            result[face] = interpolate(face, values);
        }
        return result;
    }

    //- The neighbour's value less the owner's
    scalarField differences(const UList<scalar>& values) const;
    scalar difference(const label face, const UList<scalar>& values) const
    {
        return values[neighbour[face]] - values[owner[face]];
    }

    //- The values on the chosen faces, and 0 on the others
    static scalarField only(const UList<bool>& chosen, const scalarField& values);

    //- Each cell's net outflow
    scalarField outflow(const UList<scalar>& flux) const;

    //- Half of what flows in and out of each cell
    scalarField throughput(const UList<scalar>& flux) const;

    //- Gauss's gradient, from the difference across each face
    vectorField gradient(const UList<scalar>& differences) const;

    //- The gradient that fits those differences best. It is exact for a linear field on
    //  any mesh.
    vectorField leastSquaresGradient(const UList<scalar>& differences) const;

    //- The derivative of a cell's gradient by the difference across one of its faces.
    //  Only for a mesh that is not orthogonal.
    vector leastSquaresShare(const label face, const label cell) const
    {
        return (cell == owner[face] ? 1 - weight[face] : weight[face])
            * (normalInverse_[cell] & weightedDelta_[face]);
    }

    //- Values in this graph's order of faces, from values for all of the mesh's faces,
    //  which include those of empty patches
    scalarField flat(const scalarField& ofMesh) const;

    //- Copy a surface field to this graph's order of faces, and back
    scalarField flat(const surfaceScalarField& field) const;
    void assign(surfaceScalarField& field, const UList<scalar>& values) const;

    //- The same as a new field
    tmp<surfaceScalarField> field(
        const word& name, const dimensionSet& dimensions,
        const UList<scalar>& values) const;

    //- The reverse of nodes()
    void assign(volScalarField& field, const UList<scalar>& values) const;

    lduInterfaceFieldPtrsList interfaces() const
    {
        return scratch_->boundaryField().scalarInterfaces();
    }
};

} // namespace twoScale
} // namespace Foam

#endif
