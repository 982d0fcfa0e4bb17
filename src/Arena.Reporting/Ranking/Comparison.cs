using Arena.Reporting.Statistics;
using MathNet.Numerics.Distributions;

namespace Arena.Reporting.Ranking;

/// <summary>Two pairings of one board, compared by the first's regret minus the second's.</summary>
internal sealed record Comparison(Pairing First, Pairing Second, Difference Difference)
{
    /// <summary>The p-value after Holm's correction over the board.</summary>
    public double P { get; init; }

    /// <summary>Whether the runs establish that the one with the lesser mean pays less.</summary>
    public bool Separated => P < Difference.Level && WinRule.Holds(Lead, Margin, Guard(Runs), Runs);

    /// <summary>The --runs that would separate them; NaN if they are, or if no number of runs would.</summary>
    public double RunsToAsk => Separated || !(Lead > 0) ? double.NaN : WinRule.RunsToAsk(Lead, Runs, Forecast);

    public int Runs => Math.Min(First.Finished, Second.Finished);

    /// <summary>How often the first paid less than the second in the run of the same number.</summary>
    public SignTest Signs => SignTest.Of(First.MatchedWith(Second));

    /// <summary>The number of comparisons on its board.</summary>
    private int Tests { get; init; }

    private Pairing Leader => Difference.Mean < 0 ? First : Second;

    private double Lead => Math.Abs(Difference.Mean);

    /// <summary>How far the interval reaches towards no difference.</summary>
    private double Margin =>
        Difference.Mean < 0 ? Difference.Interval.High - Difference.Mean : Difference.Mean - Difference.Interval.Low;

    public static Comparison[] Among(Pairing[] pairings)
    {
        var all = pairings.SelectMany((first, i) => pairings.Skip(i + 1).Select(second => Of(first, second))).ToArray();
        var corrected = Difference.Holm([.. all.Select(comparison => comparison.Difference.P)]);
        return [.. all.Select((comparison, i) => comparison with { P = corrected[i], Tests = all.Length })];
    }

    /// <summary>Runs of two environments meet different random streams, so they are not paired.</summary>
    private static Comparison Of(Pairing first, Pairing second) => new(
        first,
        second,
        first.Record.Environment == second.Record.Environment
            ? Difference.Paired([.. first.MatchedWith(second).Select(run => run.Own - run.Other)])
            : Difference.Unpaired(first.Values, second.Values));

    private double Guard(int runs) => Leader is { HasModel: true, PaysNothing: true }
        ? WinRule.GuardWithoutScale(Leader, runs)
        : WinRule.Guard(Leader, runs);

    private (double Error, double Margin, double Guard) Forecast(int runs)
    {
        var error = double.IsNaN(Difference.Error) ? 0 : Difference.Error * Math.Sqrt((double)Runs / runs);
        var critical = Math.Max(Moments.Critical(runs), Normal.InvCDF(0, 1, 1 - (Difference.Level / 2 / Tests)));
        return (error, critical * error, Guard(runs));
    }
}
