using Arena.Reporting.Compatibility;
using Arena.Reporting.Grids;
using Arena.Reporting.Ranking;
using Arena.Results;

namespace Arena.Reporting;

/// <summary>A tournament's statistics and rankings, from the final numbers of its runs.</summary>
internal sealed record Summary(Manifest Manifest, IReadOnlyList<Pairing> Pairings, IReadOnlyList<Board> Boards)
{
    /// <summary>More rankings than this are too many to read one by one.</summary>
    private const int MaxBoards = 6;

    /// <summary>Agents across all environments; null unless at least two have a contest.</summary>
    public SuiteRanking? Across => field ??= Boards.Count(board => board.IsContest) > 1 ? new([.. Counted]) : null;

    /// <summary>Agents across each half of the suite that has a contest, the scored half first.</summary>
    public IReadOnlyList<(SuiteHalf Half, SuiteRanking Ranking)> Halves => field ??=
    [
        .. from board in Counted
           where Across is not null && board.Environment.Half is not null
           group board by board.Environment.Half!.Value into half
           where half.Any(board => board.IsContest)
           orderby half.Key descending
           select (half.Key, new SuiteRanking([.. half])),
    ];

    /// <summary>Regret against each fact that the key against names.</summary>
    public IReadOnlyList<Scaling> Scalings { get; private init; } = [];

    public bool IsSuite => Boards.Count > MaxBoards;

    /// <summary>What gets a leaderboard of its own: each board, or in a suite each family.</summary>
    public IReadOnlyList<Family> Sections => field ??=
    [
        .. Boards.GroupBy(
            board => IsSuite ? board.Environment.Family : board.Name, (name, boards) => new Family(name, [.. boards])),
    ];

    /// <inheritdoc cref="Pairing.Earlier"/>
    public EarlierRelease? Earlier => EarlierRelease.Of(Manifest);

    public int Failed => Pairings.Sum(pairing => pairing.Failed);

    public Progress Progress => new(
        Pairings.Sum(pairing => (long)pairing.Finished + pairing.Failed),
        Pairings.Sum(pairing => (long)pairing.Environment.Runs));

    private IEnumerable<Board> Counted =>
        Earlier?.RankedAcross(Boards) ?? Boards.Where(board => board.IsRankedByRegret && !board.IsMixed);

    public SuiteRanking? RankingOf(SuiteHalf half) => Halves.FirstOrDefault(other => other.Half == half).Ranking;

    /// <summary>The pairings with a provisional order on their board, or across environments.</summary>
    public IEnumerable<PairingRecord> OpenPairings()
    {
        var rankings = Halves.Select(half => half.Ranking).Append(Across).OfType<SuiteRanking>();
        var across =
            from ranking in rankings
            from pair in ranking.Comparisons
            where pair.Order == Order.Provisional
            from agent in new[] { pair.First, pair.Second }
            select ranking.RowOf(agent)!.Contestant;
        var onBoards = Boards.SelectMany(board => board.Comparisons).Where(pair => pair.Order == Order.Provisional)
            .SelectMany(pair => new[] { pair.First, pair.Second });
        return onBoards.Concat(across.Distinct().SelectMany(agent => agent.Pairings)).Select(pairing => pairing.Record);
    }

    /// <param name="results">The runs.</param>
    /// <param name="warns">Whether to look for what may mislead, which reads some runs' curves.</param>
    public static Summary Of(IResults results, bool warns = true)
    {
        var manifest = results.Manifest;
        var environments = manifest.Environments.ToDictionary(environment => environment.Entry.Name);
        var views = manifest.Agents.ToDictionary(agent => agent.Name, agent => agent.View?.Name);
        var references = manifest.Agents.Where(agent => agent.Use == "optimal").Select(agent => agent.Name).ToHashSet();

        // Where every learner is the user's, a mark would set none apart.
        var hasRivals = manifest.Agents.Any(agent => !agent.IsOwn && !references.Contains(agent.Name));
        var own = manifest.Agents.Where(agent => agent.IsOwn && hasRivals).Select(agent => agent.Name).ToHashSet();
        Pairing[] pairings =
        [
            .. manifest.Pairings.Select(record =>
                new Pairing(
                    record,
                    environments[record.Environment] with { Runs = manifest.RunsOf(record) },
                    results.Runs(record, withDetail: false),
                    manifest.RanksByCost)
                {
                    MostRuns = environments[record.Environment].Runs,
                    IsReference = references.Contains(record.Agent),
                    IsBaseline = record.Agent == manifest.Baseline,
                    Streams = manifest.StreamsByKey?.GetValueOrDefault(record.Key),
                    View = views.GetValueOrDefault(record.Agent),
                    IsOwn = own.Contains(record.Agent),
                    Earlier = EarlierRelease.Of(manifest),
                }),
        ];

        // Neither of these two learns, so neither can mislead.
        var learners = manifest.Agents.Where(agent => agent.Use is not ("optimal" or "random"))
            .Select(agent => agent.Name).ToHashSet();
        foreach (var pairing in pairings.Where(pairing => warns && learners.Contains(pairing.Record.Agent)))
        {
            pairing.Warnings = [.. pairing.AgentWarnings.Find(pairing, results.Runs(pairing.Record, withDetail: true))];
        }

        // Totals over different numbers of episodes cannot be ranked together, nor cost with regret.
        var together = manifest.Together && pairings.All(pairing =>
            pairing.HasModel == pairings[0].HasModel
            && pairing.Environment.IsContinuing == pairings[0].Environment.IsContinuing
            && pairing.Environment.Episodes == pairings[0].Environment.Episodes);
        var groups = pairings.GroupBy(pairing => together ? manifest.Name : pairing.Record.Environment);
        return new(manifest, pairings, [.. groups.Select(group => new Board(group.Key, [.. group]))])
        {
            Scalings = [.. Scaling.Of(results, pairings)],
        };
    }
}
