using Arena.Reporting;
using Arena.Results;
using Arena.Tournaments;

namespace Arena.Engine.Tests;

/// <summary>Plays tournaments in the test's own process.</summary>
internal static class InProcess
{
    public static Summary PlayHere(this Scratch scratch, string yaml, RunSettings? settings = null)
    {
        settings ??= new() { Messages = TextWriter.Null };
        var fixtures = Path.GetDirectoryName(Repository.Fixtures)!;
        var folder = Tournament.Run(
            scratch.Write("t.yaml", yaml),
            settings with { Out = scratch.PathOf("out"), InProcess = true, Plugins = [fixtures] });
        using var store = ResultStore.Open(folder);
        return Summary.Of(store.Latest);
    }
}
