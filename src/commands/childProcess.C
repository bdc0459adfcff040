// SPDX-License-Identifier: GPL-3.0-or-later

#include "childProcess.H"
#include "controlGroups.H"
#include "input.H"
#include "OSspecific.H"

#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <fstream>
#include <iostream>
#include <sched.h>
#include <set>
#include <sys/file.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace Foam
{
namespace twoScale
{

namespace
{

//- Replace this forked process by the command, with its standard output redirected
[[noreturn]] void becomeCommand(const std::vector<std::string>& words, const int output)
{
    std::vector<char*> arguments;
    arguments.reserve(words.size() + 1);
    for (const std::string& text : words)
    {
        arguments.push_back(const_cast<char*>(text.c_str()));
    }
    arguments.push_back(nullptr);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    dup2(output, STDOUT_FILENO);
    execvp(arguments[0], arguments.data());
    std::cerr << "Error: " << words[0] << " cannot be started: " << std::strerror(errno)
              << ". Source etc/bashrc, and check that it is installed." << std::endl;
    _exit(1);
}

//- Copy a child's log to the standard output, without OpenFOAM's banner
void relayLog(const int input)
{
    FILE* log = fdopen(input, "r");
    std::string banner;
    char line[4096];
    while (std::fgets(line, sizeof(line), log) != nullptr)
    {
        if (banner.empty() && std::strncmp(line, "/*-----", 7) != 0)
        {
            std::cout << line << std::flush;
        }
        else
        {
            banner += line;
            banner.resize(std::strncmp(line, "// * * *", 8) == 0 ? 0 : banner.size());
        }
    }
    // A run that has failed within its banner may say why there.
    std::cout << banner << std::flush;
    std::fclose(log);
}

} // namespace

int runCommand(const std::vector<std::string>& words)
{
    std::cout.flush();
    int ends[2];
    const pid_t child = pipe2(ends, O_CLOEXEC) == 0 ? fork() : -1;
    if (child < 0)
    {
        refuse(
            words[0], std::string("cannot be started: ") + std::strerror(errno) + '.');
    }
    if (child == 0)
    {
        becomeCommand(words, ends[1]);
    }
    close(ends[1]);
    relayLog(ends[0]);
    int status = 0;
    waitpid(child, &status, 0);
    if (WIFSIGNALED(status))
    {
        refuse(
            words[0],
            std::string("was stopped by a signal: ") + strsignal(WTERMSIG(status))
                + ". If memory ran out, close other programs, or use -crop, -coarsen "
                  "or fewer -cells. The same command goes on from the last finished "
                  "state.");
    }
    return WEXITSTATUS(status);
}

int runFunction(const fileName& folder, const std::string& line)
{
    return runCommand(
        {"bash", "-c",
         R"(cd "$1" || exit 1; . "$TWOSCALE_DIR/etc/runFunctions"; )" + line, "bash",
         folder});
}

std::string shellWord(const std::string& text)
{
    const char* const plain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.,/+=:";
    if (!text.empty() && text.find_first_not_of(plain) == std::string::npos)
    {
        return text;
    }
    std::string quoted = "'";
    for (const char letter : text)
    {
        quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    }
    return quoted + '\'';
}

void lockFolder(const fileName& folder)
{
    // The ranks of a run that has just been killed take a moment to end, so the lock is
    // tried for five seconds. A longer wait would only delay the refusal.
    const int maxRetries = 50;
    const useconds_t retryMicroseconds = 100000;
    const int handle = open(folder.c_str(), O_RDONLY);
    for (int attempt = 0; flock(handle, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
         ++attempt)
    {
        if (attempt == maxRetries)
        {
            refuse(
                folder,
                "is in use by another run. Wait for it, or name another folder with "
                "-case.");
        }
        usleep(retryMicroseconds);
    }
}

int availableCores()
{
    // These are Slurm's, LSF's, Grid Engine's and Torque's; PBS lists a line for each.
    // A Slurm job of one task gives it all of its cores.
    for (const std::string name :
         {"SLURM_NTASKS", "SLURM_CPUS_ON_NODE", "LSB_DJOB_NUMPROC", "NSLOTS", "PBS_NP"})
    {
        const auto allotted = int(std::strtol(getEnv(name).c_str(), nullptr, 10));
        if (allotted > (name == "SLURM_NTASKS" ? 1 : 0))
        {
            return allotted;
        }
    }
    std::ifstream nodes(getEnv("PBS_NODEFILE"));
    const auto lines = std::count(std::istreambuf_iterator<char>(nodes), {}, '\n');
    if (lines > 0)
    {
        return int(lines);
    }

    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof(allowed), &allowed) != 0)
    {
        return 1;
    }
    std::set<std::string> cores;
    for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu)
    {
        if (CPU_ISSET(cpu, &allowed))
        {
            std::string siblings = std::to_string(cpu);
            std::ifstream(
                "/sys/devices/system/cpu/cpu" + siblings
                + "/topology/thread_siblings_list")
                >> siblings;
            cores.insert(siblings);
        }
    }
    return int(std::min(double(cores.size()), std::max(groupCores(), 1.0)));
}

} // namespace twoScale
} // namespace Foam
