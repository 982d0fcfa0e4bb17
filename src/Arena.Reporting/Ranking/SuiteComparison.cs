using Arena.Reporting.Statistics;

namespace Arena.Reporting.Ranking;

/// <summary>Two agents across the environments that both finished, by the first's regret over the second's.</summary>
internal sealed class SuiteComparison
{
    private readonly (Pairing First, Pairing Second)[][] shared;
    private readonly FamilyGap[] gaps;

    private SuiteComparison(Contestant first, Contestant second, (Pairing First, Pairing Second)[][] families)
    {
        First = first.Agent;
        Second = second.Agent;
        shared = families;
        gaps = Array.ConvertAll(families, FamilyGap.Of);
        Ratio = FamilyGap.OnNewRuns(gaps);
        OnOtherFamilies = FamilyGap.OnOtherFamilies(gaps);
        var margin = Math.Log(Ratio.High / Ratio.Mean);
        Established = WinRule.Holds(Lead, margin, Guard(pairing => pairing.Finished), Runs);
    }

    public string First { get; }

    public string Second { get; }

    public int Families => gaps.Length;

    /// <summary>The geometric mean, with its interval for new runs and instances of these families.</summary>
    public Estimate Ratio { get; }

    public Estimate OnOtherFamilies { get; }

    /// <summary>How often the first paid less in a run. Each environment gives equally many runs.</summary>
    public SignTest Signs => SignTest.Of(
        shared.SelectMany(family => family).SelectMany(pair => pair.First.MatchedWith(pair.Second).Take(Runs)));

    /// <summary>Whether the runs establish that the first pays less on these families.</summary>
    public bool Established { get; }

    public bool HoldsForOtherFamilies => Established && OnOtherFamilies.High < 1;

    /// <summary>The --runs that would establish the lead; NaN if it is, or if no number of runs would.</summary>
    public double RunsToAsk => Established ? double.NaN : WinRule.RunsToAsk(Lead, Runs, Forecast);

    /// <summary>Whether more instances of a family would narrow the interval.</summary>
    public bool HasInstances => Array.Exists(shared, family => family.Length > 1);

    /// <summary>The fewest finished runs in any environment.</summary>
    public int Runs => gaps.Min(gap => gap.Runs);

    private double Lead => -Math.Log(Ratio.Mean);

    /// <summary>Null if they finished no environment in common.</summary>
    public static SuiteComparison? Of(Contestant first, Contestant second)
    {
        var families = first.Pairings
            .Where(pairing => pairing.Finished > 0 && second.Finished.ContainsKey(pairing.Record.Environment))
            .GroupBy(
                pairing => pairing.Environment.Family,
                pairing => (pairing, second.Finished[pairing.Record.Environment]))
            .Select(family => family.ToArray()).ToArray();
        return families.Length == 0 ? null : new(first, second, families);
    }

    /// <summary>The missed runs are put all in one environment, or spread over all, whichever costs more.</summary>
    private double Guard(Func<Pairing, int> runs)
    {
        double Rise(Pairing leader, double share) =>
            Math.Log(1 + (share * WinRule.Guard(leader, runs(leader)) / leader.FlooredRegret));
        var weighted = shared.SelectMany(
            family => family, (family, pair) => (Leader: pair.First, Weight: 1.0 / family.Length / shared.Length));
        var inOne = weighted.Max(place => place.Weight * Rise(place.Leader, 1));
        var spread = weighted.Sum(place => place.Weight * Rise(place.Leader, place.Weight));
        return Math.Max(inOne, spread);
    }

    private (double Error, double Margin, double Guard) Forecast(int runs)
    {
        var noise = Noise.OfAverage([.. gaps.Select(gap => gap.NoiseAt(runs))]);
        return (Math.Sqrt(noise.Variance), noise.Margin, Guard(_ => runs));
    }
}
