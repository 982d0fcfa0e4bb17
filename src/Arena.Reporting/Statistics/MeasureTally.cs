using Arena.Results;

namespace Arena.Reporting.Statistics;

/// <summary>Every measure of a pairing's finished runs.</summary>
internal sealed class MeasureTally
{
    private readonly Moments[] finite = new Moments[Measure.All.Count];
    private readonly double[] sums = new double[Measure.All.Count];
    private readonly int[] infinite = new int[Measure.All.Count];

    /// <summary>Those of the runs in which the agent stated a policy or Q values, with their curves.</summary>
    public List<MeasureValues> Stated { get; } = [];

    public void Add(MeasureValues run)
    {
        for (var k = 0; k < finite.Length; k++)
        {
            var value = run[Measure.All[k]];
            infinite[k] += double.IsInfinity(value) ? 1 : 0;
            if (double.IsFinite(value))
            {
                finite[k].Add(value);
                sums[k] += value;
            }
        }

        if (run.HasCurves)
        {
            Stated.Add(run);
        }
    }

    /// <summary>The moments of its finite values.</summary>
    public Moments Of(Measure measure) => finite[measure.Index];

    /// <summary>The sum of its finite values.</summary>
    public double Sum(Measure measure) => sums[measure.Index];

    /// <summary>The number of runs in which it is infinite.</summary>
    public int InfiniteRuns(Measure measure) => infinite[measure.Index];
}
