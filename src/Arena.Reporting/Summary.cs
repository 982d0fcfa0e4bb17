using Arena.Reporting.Ranking;
using Arena.Results;

namespace Arena.Reporting;

/// <summary>A tournament's statistics and rankings, from the final numbers of its runs.</summary>
internal sealed record Summary(Manifest Manifest, IReadOnlyList<Pairing> Pairings, IReadOnlyList<Board> Boards)
{
    /// <summary>Agents across environments. It needs a bootstrap, so it is computed on first use.</summary>
    public Overall[] Across => field ??= Overall.Of(Boards);

    public int Failed => Pairings.Sum(pairing => pairing.Failed);

    public int Pending => Pairings.Sum(pairing => pairing.Pending);

    public static Summary Of(IResults results)
    {
        var manifest = results.Manifest;
        var environments = manifest.Environments.ToDictionary(environment => environment.Entry.Name);
        var references = manifest.Agents.Where(agent => agent.Use == "optimal").Select(agent => agent.Name).ToHashSet();
        Pairing[] pairings =
        [
            .. manifest.Pairings.Select(record =>
                new Pairing(record, environments[record.Environment], results.Runs(record, withDetail: false))
                {
                    IsReference = references.Contains(record.Agent),
                }),
        ];

        // Totals over different numbers of episodes cannot be ranked together, nor cost with regret.
        var together = manifest.Together && pairings.All(pairing =>
            pairing.HasModel == pairings[0].HasModel
            && pairing.Environment.Episodes == pairings[0].Environment.Episodes);
        var groups = pairings.GroupBy(pairing => together ? manifest.Name : pairing.Record.Environment);
        return new(manifest, pairings, [.. groups.Select(group => new Board(group.Key, [.. group]))]);
    }
}
