using Arena.Reporting.Tables;
using Arena.Results;

namespace Arena.Reporting;

/// <summary>How many of a tournament's runs have finished or failed.</summary>
internal readonly record struct Progress(long Played, long Planned)
{
    public bool IsFinished => Played >= Planned;

    /// <summary>What every output of an unfinished tournament says; null for a finished one.</summary>
    public string? Notice =>
        IsFinished ? null : $"Unfinished tournament: {Format.Count(Played)} of {Format.Count(Planned, "run")} played";

    public static Progress Of(IResults results) => new(
        results.Manifest.Pairings.Sum(pairing => results.Runs(pairing, withDetail: false).LongCount()),
        results.Manifest.Pairings.Sum(pairing => (long)results.Manifest.RunsOf(pairing)));

    /// <summary>The table with the notice in its title, so that a copy of the table keeps it.</summary>
    public Table Mark(Table table) => IsFinished ? table : table with { Title = $"{Notice}. {table.Title}" };
}
