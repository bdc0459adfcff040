// SPDX-License-Identifier: GPL-3.0-or-later

// Prints a table as our programs understand it. relPermReport reads tables through it.

#include "application.H"
#include "curveTable.H"
#include "spelling.H"
#include "text.H"

#include <iostream>

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

std::string rowText(const curveTable& table, const label row, const labelUList& columns)
{
    std::string text;
    for (const label i : columns)
    {
        text += ',' + (table.isBlank(row, i) ? "nan" : asText(table.value(row, i), 15));
    }
    return text;
}

int run(const argList& args)
{
    dictionary flags;
    flags.set("units", word(args.getOrDefault<word>("units", "METRIC")));
    const curveTable table(
        fileName(args[1], false),
        readChoice(flags, "units", {"METRIC", "FIELD", "LAB"}));

    std::string text = "branch";
    DynamicList<label> columns;
    for (label i = 0; i < label(table.names().size()); ++i)
    {
        const std::string& name = table.names()[i];
        if (table.isKnown(i) && name != "branch" && name != "converged")
        {
            columns.append(table.column(name));
            text += ',' + name;
        }
    }
    label nFailed = 0;
    for (label row = 0; row < table.size(); ++row)
    {
        nFailed += table.hasFailed(row) ? 1 : 0;
    }
    for (const label branch : table.branches())
    {
        for (const label row : table.rowsOf(branch))
        {
            text += table.hasFailed(row)
                ? ""
                : '\n' + std::to_string(branch) + rowText(table, row, columns);
        }
    }

    for (const std::string& note : table.notes)
    {
        std::cout << "# " << note << '\n';
    }
    for (const std::string& limit : table.limits)
    {
        std::cout << "# limit: " << limit << '\n';
    }
    std::cout << "# failed: " << nFailed << "\n# missing: " << table.nMissing << '\n'
              << text << std::endl;
    return 0;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Print a table of curves as twoScaleFoam understands it: with our "
                     "names, in SI units, and without failed states.");
    argList::noBanner();
    argList::noParallel();
    argList::addArgument("table", "A CSV file, or a simulator's deck or a part of one");
    argList::addOption(
        "units", "name", "Of a deck that names none: METRIC (default), FIELD or LAB");
    return runApplication(argc, argv, run);
}
