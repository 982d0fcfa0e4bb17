using Arena.Reporting.Statistics;

namespace Arena.Reporting.Ranking;

/// <summary>Two agents across the environments that both finished, by the first's regret over the second's.</summary>
internal sealed class SuiteComparison
{
    private readonly (Pairing First, Pairing Second)[][] shared;
    private readonly FamilyGap[] gaps;
    private readonly bool isFinished;

    private SuiteComparison(
        Contestant first, Contestant second, (Pairing First, Pairing Second)[][] families, bool isFinished)
    {
        First = first.Agent;
        Second = second.Agent;
        shared = families;
        this.isFinished = isFinished;
        gaps = Array.ConvertAll(families, FamilyGap.Of);
        Ratio = FamilyGap.OnNewRuns(gaps);
        OnOtherFamilies = FamilyGap.OnOtherFamilies(gaps);
        var margin = Math.Log(Ratio.High / Ratio.Mean);
        var evidence = new Evidence(Lead, margin, Guard(pairing => pairing.Finished), Runs)
        {
            Looks = Looks,
            IsDisputed = families.Average(family => family.Average(pair =>
                Comparison.CostsMore(pair.First, pair.Second, tests: 1) ? 1.0 : 0)) > 0.5,
        };
        Order = WinRule.Decide(evidence, first.Tier != second.Tier, isFinished);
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

    /// <summary>What the first's place above the second rests on.</summary>
    public Order Order { get; }

    /// <summary>Whether the runs establish that the first pays less on these families.</summary>
    public bool Established => Order == Order.Established;

    public bool HoldsForOtherFamilies => Established && OnOtherFamilies.High < Math.Exp(-LeadFromCopies);

    /// <summary>The --runs that would establish the lead; NaN if it is, or if asking for more would not.</summary>
    public double RunsToAsk => Established || !isFinished ? double.NaN : WinRule.RunsToAsk(Lead, Runs, Looks, Forecast);

    /// <summary>Whether some of the first's lead comes from environments where either has identical runs.</summary>
    public bool LeansOnCopies => LeadFromCopies > 0;

    /// <summary>Whether more instances of a family would narrow the interval.</summary>
    public bool HasInstances => Array.Exists(shared, family => family.Length > 1);

    /// <summary>The fewest finished runs in any environment.</summary>
    public int Runs => gaps.Min(gap => gap.Runs);

    private int Looks => shared.Max(family => family.Max(pair => pair.First.Environment.Looks));

    /// <summary>Copies of one run are no evidence for a lead, though they count against one.</summary>
    private double Lead => -Math.Log(Ratio.Mean) - LeadFromCopies;

    private double LeadFromCopies => shared.Average(family => family.Average(pair =>
        pair.First.HasIdenticalRuns || pair.Second.HasIdenticalRuns
            ? Math.Max(0, pair.Second.LogRegret - pair.First.LogRegret)
            : 0));

    /// <summary>Null if they finished no environment in common.</summary>
    /// <param name="first">The agent that is listed higher.</param>
    /// <param name="second">The other.</param>
    /// <param name="isFinished">Whether all runs of their ranking are played.</param>
    public static SuiteComparison? Of(Contestant first, Contestant second, bool isFinished) =>
        first.SharedWith(second) is [_, ..] families ? new(first, second, families, isFinished) : null;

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
