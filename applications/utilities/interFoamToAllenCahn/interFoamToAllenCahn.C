// SPDX-License-Identifier: GPL-3.0-or-later

// Writes an interFoam case again as one for allenCahnFoam, and leaves the old one
// alone.

#include "application.H"
#include "atomicFile.H"
#include "input.H"
#include "movedCase.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

void list(const char* title, const std::vector<std::string>& items)
{
    Info << nl << title << (items.empty() ? " nothing" : "") << nl;
    for (const std::string& item : items)
    {
        Info << "    " << item.c_str() << nl;
    }
}

int run(const argList& args)
{
    fileName folder(args[1], false);
    folder = folder.isAbsolute() ? folder : cwd() / folder;
    folder.clean();
    if (exists(folder))
    {
        refuse(folder, "exists already. Name a new folder.");
    }
    openCase old(args.path());

    // The case appears whole, or not at all.
    const fileName draft(folder + ".writing" + Foam::name(pid()), false);
    movedCase moved(old.mesh(), draft);
    try
    {
        moved.writeAll();
    }
    catch (...)
    {
        rmDir(draft, true);
        throw;
    }
    publishFolder(draft, folder);
    markForParaView(folder);

    list("Chosen:", moved.chosen);
    list("Not carried over:", moved.left);
    Info << nl << "Wrote " << folder.c_str() << ". Run allenCahnFoam there." << endl;
    return 0;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Write an interFoam case, with its mesh and its initial fields, "
                     "again as a new case for allenCahnFoam.");
    argList::noParallel();
    argList::addArgument("newCase", "The folder to write");
    return runApplication(argc, argv, run);
}
