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
        IsFinished = boards.All(board => board.IsFinished);
        Comparisons =
        [
            .. from first in contestants.Index()
               from second in contestants.Skip(first.Index + 1)
               let pair = SuiteComparison.Of(first.Item, second, IsFinished)
               where pair is not null
               select pair,
        ];
        byNames = Comparisons.ToDictionary(pair => (pair.First, pair.Second));
        var placings = Placing.Of(contestants, PaysTheSame, OrderOf);
        var contests = boards.Where(board => board.IsContest).ToDictionary(board => board.Environment.Entry.Name);
        var played = boards.Where(board => board.Entered.Any()).ToArray();
        DisputedByCost = [.. boards.Where(board => board.Comparisons.Any(pair => pair.IsDisputedByCost))];
        Environments = played.Length;
        Contests = contests.Count;
        Families = [.. played.Select(board => board.Environment.Family).Distinct()];
        Rows =
        [
            .. contestants.Select((contestant, i) => new Overall(contestant, contests)
            {
                Placing = placings[i],
                Complete = contestant.Pairings.Length == Environments,
            }),
        ];
    }

    public IReadOnlyList<string> Families { get; }

    /// <summary>The boards on which cost orders some two agents the other way from regret.</summary>
    public IReadOnlyList<Board> DisputedByCost { get; }

    /// <summary>The number of environments that some agent played.</summary>
    public int Environments { get; }

    /// <summary>The number of those with at least two ranked agents, which give ratios.</summary>
    public int Contests { get; }

    /// <inheritdoc cref="Board.IsFinished"/>
    public bool IsFinished { get; }

    /// <summary>Best first.</summary>
    public IReadOnlyList<Overall> Rows { get; }

    /// <summary>Each two agents with an environment in common, the one listed higher first.</summary>
    public IReadOnlyList<SuiteComparison> Comparisons { get; }

    public IReadOnlyList<ArrivalGap> ArrivalGaps => field ??=
    [
        .. ArrivalGap.Among([.. Rows.Select(row => row.Contestant)])
            .Where(gap => RowOf(gap.Upper)!.Placing.Position < RowOf(gap.Lower)!.Placing.Position),
    ];

    public Overall? RowOf(string agent) => Rows.FirstOrDefault(row => row.Agent == agent);

    public SuiteComparison? Between(string upper, string lower) => byNames.GetValueOrDefault((upper, lower));

    /// <summary>What an agent's place above another rests on. Two that never met have no evidence.</summary>
    public Order OrderOf(Contestant upper, Contestant lower) =>
        Between(upper.Agent, lower.Agent)?.Order ?? WinRule.Decide(default, upper.Tier != lower.Tier, IsFinished);

    /// <summary>Those listed below an agent, whose order with it is of this kind.</summary>
    public IEnumerable<Overall> Below(Overall upper, Order order) =>
        Rows.SkipWhile(row => row != upper).Skip(1).Where(row => OrderOf(upper.Contestant, row.Contestant) == order);

    private static bool PaysTheSame(Contestant upper, Contestant lower) =>
        upper.Tier == lower.Tier && SignTest.AreEqual(Math.Exp(upper.LogRegret), Math.Exp(lower.LogRegret));
}
