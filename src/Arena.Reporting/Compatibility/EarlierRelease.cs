using Arena.Reporting.Ranking;
using Arena.Results;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Compatibility;

/// <summary>
/// All that a report does differently for the results of release 1.0 or 1.1, which charged nothing for a cut episode.
/// Later results have no such adapter.
/// </summary>
internal sealed class EarlierRelease
{
    private readonly Manifest manifest;

    private EarlierRelease(Manifest manifest) => this.manifest = manifest;

    /// <summary>The words with which those releases marked runs that avoided the goal.</summary>
    public static IReadOnlyList<string> Marks { get; } = ["stalled", "stranded"];

    /// <summary>The measure that they did not take.</summary>
    public static Measure Uncounted => Measure.GaveUp;

    private bool IsFirst => manifest.Engine is null;

    /// <summary>Null for the results of a later release.</summary>
    public static EarlierRelease? Of(Manifest manifest) => manifest.ChargesCutEpisodes ? null : new(manifest);

    /// <summary>One of the <see cref="Marks"/>, or empty.</summary>
    public static string MarkOf(Pairing pairing) => pairing switch
    {
        { Earlier: not null, Stalled: > 0 } => Marks[0],
        { Earlier: not null, Stranded: > 0 } => Marks[1],
        _ => "",
    };

    /// <summary>A note for the leaderboard, or empty.</summary>
    public static string NoteOn(Pairing pairing) =>
        HasUnchargedCuts(pairing) ? $"{Count(pairing.Truncated, "cut episode")} not charged" : "";

    /// <summary>Whether an agent may have given up episodes that were not counted.</summary>
    public static bool LacksGiveUps(Pairing pairing) => pairing.Earlier is not null
        && pairing.Environment.Entry.Options.GetValueOrDefault("giveUp") is [var first, ..] && char.IsAsciiDigit(first);

    /// <summary>A warning, if any cut episode was left uncharged.</summary>
    public static IEnumerable<string> Warnings(Summary summary)
    {
        var uncharged = summary.Pairings.Where(HasUnchargedCuts).OrderBy(pairing => pairing.Arrived);
        if (uncharged.Select(pairing => pairing.Record.Agent).Distinct().ToList() is [_, ..] agents)
        {
            yield return OneLine(
                $"These runs are from Arena {summary.Manifest.ArenaVersion}, in which cut episodes were not charged. "
                + $"So the score of {FirstFew(agents)} may be too low, above all where it is marked stalled or "
                + "stranded. Play the tournament again for a sound ranking.");
        }
    }

    /// <summary>The boards that release 1.0 ranked across: those with a contest. Null for release 1.1.</summary>
    public IEnumerable<Board>? RankedAcross(IEnumerable<Board> boards) =>
        IsFirst ? boards.Where(board => board.IsContest) : null;

    /// <summary>Each agent's score and ratio as release 1.0 printed them. Null for release 1.1.</summary>
    public Dictionary<string, (Estimate Score, Estimate Ratio)>? Intervals(IEnumerable<Board> boards) =>
        IsFirst ? FirstReleaseIntervals.Of(boards) : null;

    private static bool HasUnchargedCuts(Pairing pairing) => pairing is { Earlier: not null, Truncated: > 0 };
}
