using Arena.Reporting;
using Arena.Results;

namespace Arena.Cli.Terminal;

/// <summary>How a command that has results ends: the leaderboard or JSON, what went wrong, and the report.</summary>
internal static class ResultsView
{
    /// <summary>Returns the exit code: 1 if any run failed.</summary>
    public static int Show(string folder, bool json)
    {
        using var results = ResultStore.OpenToRead(folder);
        var summary = Summary.Of(results);
        if (json)
        {
            using var output = Console.OpenStandardOutput();
            SummaryJson.Write(summary, output);
        }
        else
        {
            Leaderboard.Print(summary);
        }

        Explain(summary);
        Console.Error.WriteLine($"Report: {Report.Write(results, summary, folder)}");
        return summary.Failed > 0 ? 1 : 0;
    }

    /// <summary>Lists the skipped pairs and the first failures, with their reasons.</summary>
    private static void Explain(Summary summary)
    {
        foreach (var pairs in summary.Manifest.Skipped.GroupBy(pair => (pair.Agent, pair.Reason)))
        {
            var places = string.Join(", ", pairs.Select(pair => pair.Environment));
            Console.Error.WriteLine($"Skipped {pairs.Key.Agent} on {places}: {pairs.Key.Reason}.");
        }

        foreach (var pairing in summary.Pairings)
        {
            var (environment, agent, _) = pairing.Record;
            foreach (var failure in pairing.Failures.OrderBy(failure => failure.FirstRun).Take(3))
            {
                Console.Error.WriteLine($"Failed: {agent} on {environment}, run {failure.FirstRun}, {failure.Cause}");
            }
        }
    }
}
