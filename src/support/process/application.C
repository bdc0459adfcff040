// SPDX-License-Identifier: GPL-3.0-or-later

#include "application.H"
#include "openCase.H"
#include "input.H"
#include "memoryLimit.H"
#include "parallel.H"
#include "shutdown.H"

#include <csignal>
#include <iostream>
#include <unistd.h>

namespace Foam
{
namespace twoScale
{

namespace
{

void (*shutdownAction)() = nullptr;

//- Ranks on one machine need no network, and Open MPI's search for one takes
//  a third of a second. A user's own settings stand.
void skipNetworkSearch()
{
    if (getEnv("OMPI_COMM_WORLD_SIZE") == getEnv("OMPI_COMM_WORLD_LOCAL_SIZE")
        && getEnv("SLURM_JOB_ID").empty()
        && getEnv("PMIX_RANK").empty() == getEnv("OMPI_COMM_WORLD_SIZE").empty())
    {
        setEnv("OMPI_MCA_pml", "ob1", false);
        setEnv("OMPI_MCA_btl", "self,vader", false);
        setEnv("HWLOC_COMPONENTS", "-linuxio,-pci,-opencl,-gl", false);
    }
}

//- The case's folder, before OpenFOAM has parsed the command line
fileName caseNamedIn(const int argc, char** argv)
{
    char** const option = std::find(argv, argv + argc, std::string("-case"));
    return fileName(argv + argc - option > 1 ? option[1] : ".", false);
}

//- OpenFOAM drops quotes and the like from -case, and would work in another folder. It
//  leaves the current folder's name alone, so a parallel run changes into the case's
//  folder and removes -case from its arguments.
void enterCaseFolder(int& argc, char** argv)
{
    char** const end = argv + argc;
    char** const option = std::find(argv, end, std::string("-case"));
    if (end - option > 1 && std::find(argv, end, std::string("-parallel")) != end
        && ::chdir(option[1]) == 0)
    {
        setEnv("PWD", cwd(false), true);
        argc = int(std::copy(option + 2, end, option) - argv);
    }
}

//- A serial run cannot change into a case that may not exist yet. So the characters
//  that OpenFOAM has dropped from the name are put back after parsing.
void restoreCaseName(const argList& args, fileName folder)
{
    // Newer releases take a backslash for a separator when they clean a path.
    folder = folder.isAbsolute() ? folder : cwd() / folder;
    std::replace(folder.begin(), folder.end(), '\\', '\0');
    folder.clean();
    std::replace(folder.begin(), folder.end(), '\0', '\\');
    const_cast<fileName&>(args.rootPath()) = folder.path();
    const_cast<fileName&>(args.globalCaseName()) =
        const_cast<fileName&>(args.caseName()) =
            fileName(folder.substr(folder.rfind('/') + 1), false);
    setEnv("FOAM_CASE", folder, true);
    Info << "Case   : " << folder.c_str() << nl << endl;
}

//- Report the exception that is being handled
void report()
{
    std::string text;
    try
    {
        throw;
    }
    catch (const IOerror& problem)
    {
        text = problem.ioFileName() + ", line "
            + std::to_string(problem.ioStartLineNumber()) + ": " + problem.message();
    }
    catch (const error& problem)
    {
        text = problem.message();
    }
    catch (const std::bad_alloc&)
    {
        text = outOfMemoryMessage();
    }
    catch (const std::exception& problem)
    {
        text = problem.what();
    }
    std::cout.flush();
    std::cerr << "\n--> FOAM FATAL ERROR:\n" + text + "\n" << std::endl;
}

} // namespace

int runApplication(
    int argc, char** argv, const std::function<int(const argList&)>& body)
{
    fileName::allowSpaceInFileName = 1;

    // With this switch on, a quote in any path is fatal.
    fileName::debug = 0;
    // Past a file-size quota a write then fails, and is reported.
    std::signal(SIGXFSZ, SIG_IGN);

    skipNetworkSearch();
    throwIfOutOfMemory();
    const fileName folder(caseNamedIn(argc, argv));
    if (isImageCase(folder))
    {
        argList::noCheckProcessorDirectories();
    }
    const bool hasSpecialCharacters =
        folder.find_first_of("'\"\\\t\n") != std::string::npos;
    if (hasSpecialCharacters)
    {
        enterCaseFolder(argc, argv);
    }
    argList args(argc, argv);
    if (hasSpecialCharacters && !Pstream::parRun())
    {
        restoreCaseName(args, folder);
    }
    FatalError.throwExceptions();
    FatalIOError.throwExceptions();
    int status = 1;
    try
    {
        status = body(args);
        // No rank may end the run while another still writes.
        waitForAllRanks();
    }
    catch (...)
    {
        report();
        if (Pstream::parRun())
        {
            Pstream::exit(1);
        }
    }
    if (shutdownAction != nullptr)
    {
        shutdownAction();
    }
    if (status != 0)
    {
        // In v1912, argList's destructor would exit with 0.
        std::cout.flush();
        Pstream::exit(status);
    }
    return status;
}

void atShutdown(void (*action)())
{
    shutdownAction = action;
}

} // namespace twoScale
} // namespace Foam
