using Arena.Reporting.Ranking;
using Arena.Results;

namespace Arena.Reporting.Tests;

/// <summary>Makes small tournaments out of a large one's runs. The large one's means are the truth.</summary>
internal sealed class Resampler(ulong seed)
{
    /// <summary>In the worst case for a test, the rival truly pays this share of the candidate's regret.</summary>
    private const double AHairLess = 0.999;

    private readonly RandomSource random = new(seed);

    /// <summary>The factor on the rival's runs that makes the candidate a hair worse.</summary>
    public static double WorstCase(Pairing candidate, Pairing rival) =>
        AHairLess * candidate.Regret.Mean / rival.Regret.Mean;

    /// <summary>The picked runs of a pool, each times a factor, as played in an environment of this name.</summary>
    public static Pairing Replay(Pairing pool, int[] picks, double factor = 1, string? environment = null)
    {
        var name = environment ?? pool.Record.Environment;
        var entry = pool.Environment.Entry with { Name = name };

        // The picks are independent even where their regrets agree, which different steps show.
        RunResult RunOf(int pick, int i) => new(i, RunStatus.Finished)
        {
            Measures = { [Measure.Steps] = i, [Measure.Regret] = factor * pool.Values[pick] },
        };
        return new(
            pool.Record with { Environment = name },
            pool.Environment with { Entry = entry, Family = name, Runs = picks.Length },
            picks.Select(RunOf));
    }

    public static bool Holds(Estimate interval, double truth) =>
        interval.Low <= truth + (1e-12 * Math.Abs(truth)) && truth - (1e-12 * Math.Abs(truth)) <= interval.High;

    /// <summary>Whether the candidate is declared the winner of a board with its rival.</summary>
    public static bool Wins(Pairing candidate, Pairing rival) =>
        new Board("", [candidate, rival]).Ranked[0] is { Tied: false } first && first.Pairing == candidate;

    public static SuiteComparison Compare(IEnumerable<Pairing> first, IEnumerable<Pairing> second) =>
        SuiteComparison.Of(new("first", [.. first]), new("second", [.. second]), isFinished: true)!;

    /// <summary>Positions in a pool of this size, with replacement.</summary>
    public int[] Pick(int count, int size) =>
        [.. Enumerable.Range(0, count).Select(_ => (int)(random.NextDouble() * size))];
}
