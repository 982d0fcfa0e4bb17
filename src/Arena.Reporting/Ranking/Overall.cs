using Arena.Reporting.Statistics;

namespace Arena.Reporting.Ranking;

/// <summary>
/// Agents across environments, with a stratified bootstrap (Agarwal et al., NeurIPS 2021). In each environment an
/// agent's ratio is its mean regret over the least mean regret there, and its score is the inverse.
/// </summary>
/// <param name="Agent">The agent's name.</param>
/// <param name="Score">The mean score; an environment where the agent failed or stalled scores 0.</param>
/// <param name="Ratio">The geometric mean of the ratios; NaN unless the agent has one everywhere.</param>
/// <param name="Ratios">The ratio in each environment that it entered; infinite where it scores 0.</param>
/// <param name="Complete">Whether it entered every environment.</param>
internal sealed record Overall(string Agent, Estimate Score, Estimate Ratio, double[] Ratios, bool Complete)
{
    /// <summary>Whether it failed or stalled anywhere, which puts it below those that did not.</summary>
    public bool Flawed { get; init; }

    /// <summary>
    /// The mean of <see cref="Pairing.Avoidance"/>, which ranks it below those that avoid the goal less.
    /// </summary>
    public double Avoidance { get; init; }

    public string Note => (Complete, Flawed) switch
    {
        (true, false) => "",
        (true, true) => "failed or stalled",
        (false, false) => "played only some",
        (false, true) => "played only some; failed or stalled",
    };

    /// <summary>Best first; empty unless at least two environments have a contest.</summary>
    public static Overall[] Of(IReadOnlyList<Board> all)
    {
        var boards = all.Where(board => board.HasModel && !board.IsMixed && board.Ranked.Count > 1).ToArray();
        if (boards.Length < 2)
        {
            return [];
        }

        // The instances of a family share the weight of one environment.
        var families = boards.CountBy(Family).ToDictionary();
        var entries = boards.SelectMany((board, i) => Entries(board, (ulong)i, 1.0 / families[Family(board)]));
        return
        [
            .. entries.GroupBy(entry => entry.Pairing.Record.Agent)
                .Select(group => Combine(group.Key, [.. group], boards.Length))
                .OrderByDescending(overall => overall.Complete)
                .ThenBy(overall => overall.Avoidance)
                .ThenBy(overall => overall.Flawed)
                .ThenByDescending(overall => overall.Score.Mean),
        ];
    }

    private static string Family(Board board) => board.Standings[0].Pairing.Environment.Family;

    private static IEnumerable<Entry> Entries(Board board, ulong seed, double weight)
    {
        var pairings = board.Standings.Select(row => row.Pairing)
            .Where(pairing => !pairing.IsReference && pairing.Finished + pairing.Failed > 0).ToArray();

        // Element 0 is the estimate itself, and the rest are its resamples.
        var means = pairings.Where(pairing => pairing.Tier == 0).ToDictionary(
            pairing => pairing,
            double[] (pairing) => pairing.PaysNothing
                ? new double[Bootstrap.Resamples + 1]
                : [pairing.Regret.Mean, .. Bootstrap.Means(pairing.Values, seed)]);
        var least = Draws(draw => means.Count == 0 ? 0 : means.Values.Min(mean => mean[draw]));
        return pairings.Select(pairing => new Entry(pairing, weight, Draws(draw =>
            !means.TryGetValue(pairing, out var mean) ? double.PositiveInfinity
            : mean[draw] == least[draw] ? 1
            : mean[draw] / least[draw])));
    }

    private static Overall Combine(string agent, Entry[] entries, int environments)
    {
        var weight = entries.Sum(entry => entry.Weight);
        var scores = Draws(draw => entries.Sum(entry => entry.Weight / entry.Ratios[draw]) / weight);
        var ratios = Draws(draw =>
            Math.Exp(entries.Sum(entry => entry.Weight * Math.Log(entry.Ratios[draw])) / weight));
        var resampled = entries.All(entry => entry.Pairing.Tier > 0 || entry.Pairing.Finished > 1);
        Estimate Interval(double[] draws) => resampled && draws.All(double.IsFinite)
            ? Bootstrap.Around(draws[0], draws[1..])
            : new(double.IsFinite(draws[0]) ? draws[0] : double.NaN, double.NaN, double.NaN);
        double[] each = [.. entries.Select(entry => entry.Ratios[0])];
        return new(agent, Interval(scores), Interval(ratios), each, entries.Length == environments)
        {
            Flawed = entries.Any(entry => entry.Pairing.Tier > 0),
            Avoidance = entries.Sum(entry => entry.Weight * entry.Pairing.Avoidance) / weight,
        };
    }

    private static double[] Draws(Func<int, double> value) =>
        [.. Enumerable.Range(0, Bootstrap.Resamples + 1).Select(value)];

    private sealed record Entry(Pairing Pairing, double Weight, double[] Ratios);
}
