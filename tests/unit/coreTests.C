// SPDX-License-Identifier: GPL-3.0-or-later

#include "unitTest.H"
#include "controlGroups.H"
#include "parallel.H"
#include "pores.H"

#include <fstream>

using namespace Foam;
using namespace Foam::twoScale;

TEST_CASE("A ghost copies the cell that lies one link and one shift away")
{
    const cellGraph graph(testMesh());
    const vectorField centres(graph.extended(testMesh().cellCentres()));
    REQUIRE(sumOverRanks(graph.ghosts().size()) >= 20);
    for (const cellGraph::ghost& ghost : graph.ghosts())
    {
        const cellGraph::link& f = ghost.connection;
        CHECK(
            mag(centres[f.owner] + f.delta - centres[f.neighbour] - ghost.shift)
            < 1e-12);
        CHECK(f.weight() == Approx(0.5));
    }
}

TEST_CASE("Accumulating is the transpose of filling")
{
    const cellGraph graph(testMesh());
    const scalarField x(graph.extended(testMesh().cellCentres().component(0)()));
    scalarField y(graph.nNodes());
    forAll(y, i)
    {
        y[i] = std::sin(i);
    }
    const scalar product = gSumProd(x, y);
    graph.exchange().accumulate(y.data(), 1);
    y.resize(graph.nCells());
    CHECK(gSumProd(scalarField(SubList<scalar>(x, y.size())), y) == Approx(product));
}

TEST_CASE("Pores know their volumes and where they lead")
{
    const cellGraph graph(testMesh());
    const periodicCell cell(graph);
    const pores space(cell);
    CHECK(cell.periods().size() == 1);
    CHECK(mag(cell.wrapped(vector(2.9, 3, 0)) - vector(-0.1, 3, 0)) < 1e-12);
    REQUIRE(space.size() == 3);
    CHECK(sum(space.volumes()) == Approx(cell.poreVolume()));
    CHECK(
        space.open(0).dimension() + space.open(1).dimension()
            + space.open(2).dimension()
        == 2);
    CHECK(mag(space.percolating().projector() - sqr(vector(1, 0, 0))) < 1e-12);
}

TEST_CASE("The tightest control group limits the memory, in either version")
{
    const fileName root(cwd() / ("groups" + Foam::name(myRank())));
    const auto put = [&](const char* name, const char* text)
    {
        mkDir((root / name).path());
        std::ofstream(root / name) << text;
    };

    CHECK(groupMemory(root) == 1e30);
    put("proc/self/cgroup", "0::/job/step\n");
    put("sys/fs/cgroup/job/step/memory.max", "3000\n");
    put("sys/fs/cgroup/memory.max", "max\n");
    CHECK(groupMemory(root) == 3000);

    put("proc/self/cgroup", "5:cpuset:/a\n4:cpu,cpuacct:/b\n3:memory:/c\n");
    put("sys/fs/cgroup/memory/c/memory.limit_in_bytes", "5000\n");
    CHECK(groupMemory(root) == 5000);
    rmDir(root);
}
