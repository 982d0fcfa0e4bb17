using Arena.Reporting.Statistics;
using MathNet.Numerics.Distributions;

namespace Arena.Reporting.Ranking;

/// <summary>Two pairings of one board, compared by the first's regret minus the second's.</summary>
/// <param name="First">The upper pairing.</param>
/// <param name="Second">The lower pairing.</param>
/// <param name="Difference">Of their means.</param>
/// <param name="Runs">The independent runs behind the difference.</param>
internal sealed record Comparison(Pairing First, Pairing Second, Difference Difference, int Runs)
{
    /// <summary>Where the model is right, cost is regret plus luck. So few boards should be disputed by luck.</summary>
    private const double DisputeLevel = 0.01;

    /// <summary>The p-value after Holm's correction over the board.</summary>
    public double P { get; init; }

    /// <summary>
    /// Whether the runs show that the first costs more, though it has less regret. Regret is measured in the model,
    /// and a disturbance that depends on the state or the input is outside it.
    /// </summary>
    public bool IsDisputedByCost { get; private init; }

    public Order Order => WinRule.Decide(
        new(Lead, Margin, Guard(Runs), Runs) { CorrectedP = P, IsDisputed = IsDisputedByCost, Looks = Looks },
        First.Tier != Second.Tier,
        IsFinished);

    /// <summary>The --runs that would establish the lead; NaN if it is, or if asking for more would not.</summary>
    public double RunsToAsk => Order == Order.Established || !IsFinished || HasCopies || IsDisputedByCost
        ? double.NaN
        : WinRule.RunsToAsk(Lead, Runs, Looks, Forecast);

    /// <summary>How often the first paid less than the second in the run of the same number.</summary>
    public SignTest Signs => SignTest.Of(First.MatchedWith(Second));

    private int Looks => Math.Max(First.Environment.Looks, Second.Environment.Looks);

    private bool HasCopies => First.HasIdenticalRuns || Second.HasIdenticalRuns;

    /// <summary>The number of comparisons on its board.</summary>
    private int Tests { get; init; }

    private bool IsFinished { get; init; }

    private double Lead => -Difference.Mean;

    /// <summary>How far the interval reaches towards no lead.</summary>
    private double Margin => Difference.Interval.High - Difference.Mean;

    /// <param name="pairings">A board's ranked pairings, in order.</param>
    /// <param name="isFinished">Whether all runs of the board are played.</param>
    public static Comparison[] Among(Pairing[] pairings, bool isFinished)
    {
        var all = pairings.SelectMany((first, i) => pairings.Skip(i + 1).Select(second => Of(first, second))).ToArray();
        var holm = Difference.Holm([.. all.Select(comparison => comparison.Difference.P)]);
        return
        [
            .. all.Select((pair, i) => pair with
            {
                P = holm[i],
                Tests = all.Length,
                IsFinished = isFinished,
                IsDisputedByCost = CostsMore(pair.First, pair.Second, all.Length),
            }),
        ];
    }

    /// <summary>Whether the first has less regret, and its paired runs show that it costs more.</summary>
    public static bool CostsMore(Pairing first, Pairing second, int tests)
    {
        var hasLead = first.IsRankedByRegret && first.Regret.Mean < second.Regret.Mean;
        if (!hasLead || first.Record.Environment != second.Record.Environment)
        {
            return false;
        }

        var excess = Difference.Paired(
            [.. first.SharedRuns(second).Select(run => first.Costs[run.Own] - second.Costs[run.Other])]);
        return excess.Mean > 0
            && excess.P * tests < DisputeLevel
            && !SignTest.AreEqual(first.Cost.Mean, first.Cost.Mean + excess.Mean);
    }

    private static Comparison Of(Pairing first, Pairing second)
    {
        var runs = Math.Min(first.IndependentRuns, second.IndependentRuns);
        if (runs == 1)
        {
            return new(first, second, Difference.Paired([first.Score.Mean - second.Score.Mean]), runs);
        }

        if (!first.SharesStreamsWith(second))
        {
            return new(first, second, Difference.Unpaired(first.Values, second.Values), runs);
        }

        double[] differences = [.. first.MatchedWith(second).Select(run => run.Own - run.Other)];
        return new(first, second, Difference.Paired(differences), differences.Length);
    }

    private double Guard(int runs) => First is { IsRankedByRegret: true, PaysNothing: true }
        ? WinRule.GuardWithoutScale(First, runs)
        : WinRule.Guard(First, runs);

    private (double Error, double Margin, double Guard) Forecast(int runs)
    {
        var error = double.IsNaN(Difference.Error) ? 0 : Difference.Error * Math.Sqrt((double)Runs / runs);
        var critical = Math.Max(Moments.Critical(runs), Normal.InvCDF(0, 1, 1 - (Difference.Level / 2 / Tests)));
        return (error, critical * error, Guard(runs));
    }
}
