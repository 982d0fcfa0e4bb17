using Arena.Reporting;
using Arena.Reporting.Compatibility;
using Arena.Reporting.Statements;
using Arena.Reporting.Tables;

namespace Arena.Cli.Terminal;

/// <summary>The rankings, each with its verdict.</summary>
internal static class Leaderboard
{
    /// <summary>The table with a column for each family is cut into parts that fit a terminal this wide.</summary>
    private const int Width = 120;

    public static void Print(Summary summary)
    {
        void PrintTable(Table table) => TextTable.Print(summary.Progress.Mark(table));

        // A suite's single rankings are left to the report.
        var isBrief = summary.IsSuite && summary.Across is not null;
        foreach (var table in isBrief ? SuiteTables.ByFamily(summary).SelectMany(table => table.Split(Width)) : [])
        {
            PrintTable(table);
            Console.WriteLine();
        }

        foreach (var section in summary.Sections.Where(section => !isBrief || !section.Boards[0].IsRankedByRegret))
        {
            PrintTable(FamilyTables.Leaderboard(section, compact: true));
            PrintLines(Verdicts.Of(section));
            if (section.Boards[0].IsUnequal)
            {
                Console.WriteLine(Verdicts.Unequal);
            }

            Console.WriteLine();
        }

        var stated = summary.Sections.SelectMany(section => StatementTables.Of(summary.Manifest, section));
        foreach (var table in stated.Select(noted => noted.Table).Concat(summary.Scalings.Select(ScalingTable.Of)))
        {
            PrintTable(table);
            Console.WriteLine();
        }

        if (summary.Across is not null)
        {
            PrintTable(SuiteTables.Standings(summary, compact: true).First());
            PrintLines(SuiteVerdicts.Of(summary));
        }

        PrintLines(ScalingTable.Unfitted(summary));
        PrintLines(EarlierRelease.Warnings(summary));
        PrintLines(Verdicts.Adjustments(summary.Pairings));
    }

    private static void PrintLines(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Console.WriteLine(line);
        }
    }
}
