using System.Text;
using Arena.Hosting;
using Arena.Reporting;
using Arena.Results;
using Arena.Tournaments;
using Arena.Tournaments.Files;

[assembly: Parallelizable(ParallelScope.Fixtures)]
[assembly: LevelOfParallelism(2)]

namespace Arena.Engine.Tests;

/// <summary>
/// Plays tournaments in the test's own process, into the scratch folder's "out", and draws no report.
/// </summary>
internal static class InProcess
{
    public static Summary PlayHere(this Scratch scratch, string yaml, RunSettings? settings = null) =>
        Summarize(scratch, scratch.Write("t.yaml", yaml), settings ?? new() { Messages = TextWriter.Null });

    /// <summary>Returns what arena run --json would: its exit code, its JSON and its messages.</summary>
    public static Command Play(this Scratch scratch, string yaml, RunSettings? settings = null) =>
        scratch.PlayPreset(scratch.Write("t.yaml", yaml), settings);

    /// <inheritdoc cref="Play"/>
    public static Command PlayPreset(this Scratch scratch, string preset, RunSettings? settings = null)
    {
        using var messages = new StringWriter();
        try
        {
            var summary = Summarize(scratch, preset, (settings ?? new()) with { Messages = messages });
            using var json = new MemoryStream();
            SummaryJson.Write(summary, json);
            return new(summary.Failed > 0 ? 1 : 0, Encoding.UTF8.GetString(json.ToArray()), messages.ToString());
        }
        catch (InputException refusal)
        {
            return new(2, "", refusal.Message);
        }
    }

    /// <summary>The curves of each run of the first pairing that was played.</summary>
    public static List<RunDetail> Details(this Scratch scratch)
    {
        using var store = ResultStore.Open(scratch.PathOf("out"));
        return [.. store.Latest.Runs(store.Latest.Manifest.Pairings[0], withDetail: true).Select(run => run.Detail!)];
    }

    private static Summary Summarize(Scratch scratch, string fileOrPreset, RunSettings settings)
    {
        var folder = scratch.PathOf(settings.Out ?? "out");
        var fixtures = Path.GetDirectoryName(Repository.Fixtures)!;
        var file = TournamentFile.Load(fileOrPreset, new Messages(settings.Messages));
        using (var runner = new Runner(file, settings with { Out = folder, InProcess = true, Plugins = [fixtures] }))
        {
            runner.Play(_ => { });
        }

        using var store = ResultStore.Open(folder);
        return Summary.Of(store.Latest);
    }
}
