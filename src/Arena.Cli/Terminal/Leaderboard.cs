using Arena.Reporting;
using Arena.Reporting.Tables;

namespace Arena.Cli.Terminal;

/// <summary>The rankings, each with its verdict.</summary>
internal static class Leaderboard
{
    /// <summary>With more environments than this, their own rankings are left to the report.</summary>
    private const int MostBoards = 6;

    public static void Print(Summary summary)
    {
        var isSuite = summary.Boards.Count > MostBoards && summary.Across.Length > 0;
        if (isSuite)
        {
            TextTable.Print(SuiteTables.ByFamily(summary));
            Console.WriteLine();
        }

        foreach (var board in summary.Boards.Where(board => !isSuite || !board.HasModel))
        {
            TextTable.Print(BoardTables.Leaderboard(board, compact: true));
            Console.WriteLine(Verdicts.Of(board));
            if (board.IsUnequal)
            {
                Console.WriteLine(Verdicts.Unequal);
            }

            Console.WriteLine();
        }

        if (summary.Across.Length > 0)
        {
            TextTable.Print(SuiteTables.Across(summary.Across));
            Console.WriteLine(Verdicts.Of(summary.Across));
        }

        foreach (var sentence in Verdicts.Adjustments(summary.Pairings))
        {
            Console.WriteLine(sentence);
        }
    }
}
