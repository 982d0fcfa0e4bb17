using Arena.Reporting.Statistics;

namespace Arena.Reporting.Ranking;

/// <summary>
/// Agents across environments. They are ordered by their own results, so the order of two never depends on a third.
/// </summary>
internal sealed class SuiteRanking
{
    private readonly Dictionary<(string, string), SuiteComparison> byNames;

    /// <param name="boards">Boards of one environment each, which has a model.</param>
    public SuiteRanking(IReadOnlyList<Board> boards)
    {
        var contestants = boards.SelectMany(board => board.Entered)
            .GroupBy(pairing => pairing.Record.Agent, (agent, pairings) => new Contestant(agent, [.. pairings]))
            .OrderBy(contestant => contestant.Tier)
            .ThenBy(contestant => contestant.LogRegret)
            .ThenBy(contestant => contestant.Agent, StringComparer.Ordinal).ToArray();
        Comparisons =
        [
            .. contestants
                .SelectMany((first, i) => contestants.Skip(i + 1).Select(next => SuiteComparison.Of(first, next)))
                .OfType<SuiteComparison>(),
        ];
        byNames = Comparisons.ToDictionary(pair => (pair.First, pair.Second));
        var placings = Placing.Of(contestants, PaysTheSame, Beats);
        var contests = boards.Where(board => board.IsContest).ToDictionary(board => board.Environment.Entry.Name);
        var played = boards.Where(board => board.Entered.Any()).ToArray();
        Families = [.. played.Select(board => board.Environment.Family).Distinct()];
        Rows =
        [
            .. contestants.Select((contestant, i) => new Overall(contestant, contests)
            {
                Placing = placings[i],
                Complete = contestant.Pairings.Length == played.Length,
            }),
        ];
    }

    public IReadOnlyList<string> Families { get; }

    /// <summary>Best first.</summary>
    public IReadOnlyList<Overall> Rows { get; }

    /// <summary>Each two agents with an environment in common, the one listed higher first.</summary>
    public IReadOnlyList<SuiteComparison> Comparisons { get; }

    public Overall? RowOf(string agent) => Rows.FirstOrDefault(row => row.Agent == agent);

    public SuiteComparison? Between(string upper, string lower) => byNames.GetValueOrDefault((upper, lower));

    /// <summary>Whether the place of an agent above another is established.</summary>
    public bool Beats(Contestant upper, Contestant lower) =>
        upper.Tier != lower.Tier || Between(upper.Agent, lower.Agent) is { Established: true };

    private static bool PaysTheSame(Contestant upper, Contestant lower) =>
        upper.Tier == lower.Tier && SignTest.AreEqual(Math.Exp(upper.LogRegret), Math.Exp(lower.LogRegret));
}
