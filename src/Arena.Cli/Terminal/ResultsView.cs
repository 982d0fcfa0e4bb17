using System.Globalization;
using System.Text.RegularExpressions;
using Arena.Reporting;
using Arena.Reporting.Figures;
using Arena.Reporting.Tables;
using Arena.Results;
using Arena.Tools.Comparing;

namespace Arena.Cli.Terminal;

/// <summary>How a command that has results ends: the leaderboard or JSON, what went wrong, and the report.</summary>
/// <param name="json">Whether to print JSON in place of the leaderboard.</param>
internal sealed partial class ResultsView(bool json)
{
    /// <summary>Where to write the report; by default beside the results, if that is possible.</summary>
    public string? ReportFolder { get; init; }

    public bool WritesReport { get; init; } = true;

    public Selection Selection { get; init; } = Selection.All;

    public FigureStyle Style { get; init; } = new();

    /// <summary>Returns the exit code: 1 if any run failed.</summary>
    /// <param name="folder">The results folder, or an archive.</param>
    /// <param name="at">The number of a tournament in the folder's history; by default the latest.</param>
    public int Show(string folder, int? at = null)
    {
        using var store = ResultStore.Open(folder);
        var stored = store.At(at);
        Caller.Tell("folder", Path.GetFullPath(folder));
        Caller.Tell("number", stored.Number);
        var results = Selection.Of(stored);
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
        WarnIfUnfinished(summary.Progress);
        WarnOfUnusedThresholds(results);
        if (WritesReport)
        {
            WriteReport(results, summary, ReportFolder ?? Report.FolderFor(store, stored));
        }

        return summary.Failed > 0 ? 1 : 0;
    }

    public static void WarnIfUnfinished(Progress progress)
    {
        if (progress.Notice is { } notice)
        {
            Console.Error.WriteLine($"warning: {notice}.");
        }
    }

    private void WriteReport(IResults results, Summary summary, string folder)
    {
        try
        {
            var page = Report.Write(results, summary, folder, Style);
            Caller.Tell("report", page);
            Console.Error.WriteLine($"Report: {page}");
        }
        catch (InputException unwritable) when (ReportFolder is null)
        {
            Console.Error.WriteLine($"warning: {unwritable.Message} arena report --out writes it elsewhere.");
        }
    }

    private static void WarnOfUnusedThresholds(IResults results)
    {
        var details = results.Manifest.Pairings.SelectMany(pairing => results.Runs(pairing, withDetail: true))
            .Select(run => run.Detail).OfType<RunDetail>();
        foreach (var name in results.Manifest.Thresholds.Keys)
        {
            if (!details.Any(detail => Array.Exists(detail.Diagnostics, curve => curve.Name == name)))
            {
                Console.Error.WriteLine(
                    $"warning: the threshold \"{name}\" has no effect, as no run has that diagnostic.");
            }
        }
    }

    /// <summary>Lists the skipped pairs and the first failures, with their reasons.</summary>
    private static void Explain(Summary summary)
    {
        if (summary.Manifest.Together && summary.Boards.Count > 1)
        {
            Console.Error.WriteLine(
                "warning: together has no effect, as the environments differ in their episodes or in having a model.");
        }

        var unmodelled = summary.Boards.Where(board => !board.HasModel).Select(board => board.Name).ToList();
        if (summary.Manifest.Measures is [_, ..] && unmodelled.Count > 0)
        {
            Console.Error.WriteLine($"warning: measures need a model, and {Format.FirstFew(unmodelled)} states none.");
        }

        foreach (var warning in Verdicts.Warnings(summary.Pairings))
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        foreach (var pairs in DetailTables.SkippedByFamily(summary.Manifest).GroupBy(pair => (pair.Agent, pair.Reason)))
        {
            var places = string.Join(", ", pairs.Select(pair => pair.Environment));
            Console.Error.WriteLine($"Skipped {pairs.Key.Agent} on {places}: {pairs.Key.Reason}.");
        }

        // The instances of a family tend to fail alike, so in a suite the first speaks for the rest.
        var failed = summary.Pairings.Where(pairing => pairing.Failed > 0).DistinctBy(pairing =>
            (pairing.Record.Agent, summary.IsSuite ? pairing.Environment.Family : pairing.Record.Environment));
        foreach (var pairing in failed)
        {
            var (environment, agent, _) = pairing.Record;
            foreach (var failure in pairing.Failures.OrderBy(failure => failure.FirstRun).Take(3))
            {
                Console.Error.WriteLine($"Failed: {agent} on {environment}, run {failure.FirstRun}, {failure.Text}");
            }
        }

        SuggestShorterRuns(summary);
    }

    /// <summary>A script that ends before its run says in its failure how many episodes it can play.</summary>
    private static void SuggestShorterRuns(Summary summary)
    {
        var possible = summary.Pairings.SelectMany(pairing => pairing.Failures)
            .Select(failure => ShorterRun().Match(failure.Cause)).Where(match => match.Success)
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)).ToList();
        if (possible.Count > 0)
        {
            var command = LengthFlags().Replace(summary.Manifest.Command, "");
            Console.Error.WriteLine($"To play shorter runs: {command} --episodes {possible.Min()}");
        }
    }

    [GeneratedRegex(@"play it with --episodes (\d{1,9})$")]
    private static partial Regex ShorterRun();

    [GeneratedRegex(@" --episode(?:s|-factor) \S+")]
    private static partial Regex LengthFlags();
}
