using System.Diagnostics;
using Arena.Reporting;
using Arena.Reporting.Tables;
using Arena.Results;

namespace Arena.Cli.Terminal;

/// <summary>The leaderboard of a tournament that is being played, as lines for a terminal.</summary>
internal sealed class LiveBoard(string storePath)
{
    /// <summary>A tournament that ends sooner has no need of one.</summary>
    private static readonly TimeSpan LeastInterval = TimeSpan.FromSeconds(2);

    /// <summary>Ranking takes at most one part in so many of the time.</summary>
    private const int TimeShare = 30;

    private readonly Stopwatch sinceRanking = Stopwatch.StartNew();
    private TimeSpan interval = LeastInterval;
    private List<string> lines = [];

    public List<string> Lines()
    {
        if (sinceRanking.Elapsed >= interval)
        {
            sinceRanking.Restart();
            using var store = ResultStore.OpenIfStarted(storePath)!;
            var summary = Summary.Of(store.Latest, warns: false);
            var tables = summary.Across is null
                ? summary.Sections.Select(section => FamilyTables.Leaderboard(section, compact: true))
                : SuiteTables.Standings(summary, compact: true).Take(1);
            lines = [.. tables.SelectMany(table => TextTable.Lines(table with { Title = $"So far. {table.Title}" }))];
            interval = LeastInterval + (TimeShare * sinceRanking.Elapsed);
            sinceRanking.Restart();
        }

        return lines;
    }
}
