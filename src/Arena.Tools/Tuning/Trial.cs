using Arena.Reporting.Ranking;

namespace Arena.Tools.Tuning;

/// <summary>A setting of the tuned options, with what it paid.</summary>
/// <param name="With">The values of the options.</param>
/// <param name="Paid">
/// What the search minimises: the geometric mean of regret, or with no model of cost. It is infinite if a run failed.
/// </param>
internal sealed record Trial(IReadOnlyDictionary<string, string> With, double Paid)
{
    /// <summary>Why its first failed run failed, or null.</summary>
    public string? Fault { get; init; }

    /// <summary>If not, it is ranked by cost.</summary>
    public bool IsRankedByRegret { get; init; } = true;

    /// <summary>The families in which it had a stalled episode.</summary>
    public IReadOnlyList<string> Stalls { get; init; } = [];

    /// <summary>One for each environment that it played; none if a run failed.</summary>
    public IReadOnlyList<Pairing> Pairings { get; init; } = [];

    /// <summary>Whether the runs establish that it pays less than a worse trial, by the report's rule.</summary>
    public bool IsAheadOf(Trial other)
    {
        if ((Pairings, other.Pairings) is ([var own], [var rival]))
        {
            return Comparison.Among([own, rival], isFinished: true)[0].Order == Order.Established;
        }

        // Costs with no model have no ratio, and so no test across environments.
        var across = SuiteComparison.Of(new("", [.. Pairings]), new("", [.. other.Pairings]), isFinished: true);
        return IsRankedByRegret && across?.Order == Order.Established;
    }

    /// <summary>The instances of a family share one environment's weight, as in the report.</summary>
    public static Trial Of(IReadOnlyDictionary<string, string> with, IReadOnlyList<Pairing> pairings)
    {
        var failure = pairings.SelectMany(pairing => pairing.Failures).FirstOrDefault();
        if (failure is not null || pairings.Count == 0)
        {
            return new(with, double.PositiveInfinity) { Fault = failure?.Text ?? "it declines every environment" };
        }

        var families = pairings.GroupBy(pairing => pairing.Environment.Family).ToList();
        double Average(Func<Pairing, double> value) => families.Average(family => family.Average(value));

        // A cost may be 0 or negative, and then has no logarithm. So asinh(x / floor) takes the place of log x: it
        // rises everywhere, and far above the floor the two differ only by a constant.
        double Scaled(Pairing pairing) => Math.Asinh(pairing.Score.Mean / RegretFloor.Of(pairing.Environment));
        var floor = Math.Exp(Average(pairing => Math.Log(RegretFloor.Of(pairing.Environment))));
        var byRegret = pairings.All(pairing => pairing.IsRankedByRegret);
        var paid = byRegret ? Math.Exp(Average(pairing => pairing.LogRegret)) : floor * Math.Sinh(Average(Scaled));
        return new(with, paid)
        {
            IsRankedByRegret = byRegret,
            Pairings = pairings,
            Stalls =
            [
                .. from family in families
                   where family.Any(pairing => pairing.Stalled > 0)
                   select family.Key.Replace(Tuner.Suffix, "", StringComparison.Ordinal),
            ],
        };
    }
}
