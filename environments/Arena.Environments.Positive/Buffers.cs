namespace Arena.Environments.Positive;

internal sealed class BuffersOptions : FlowOptions
{
    [Option("The number of buffers.", Min = 1, Max = 1000)]
    public int Length { get; init; } = 4;

    [Option("Picks the yields and costs.", Min = 0)]
    public int Instance { get; init; } = 1;
}

/// <summary>A job may yield more than one job downstream, so the columns are no probabilities.</summary>
[Environment("buffers", "A processing line. Each buffer waits, or is served slowly or fast at a price.")]
internal sealed class Buffers(
    BuffersOptions options, IModelFiles files, IWarnings warnings, IRunCache cache, RandomSource random)
    : Flow(() => Build(options), options, files, warnings, cache, random)
{
    private const double Retained = 0.9;

    private static PositiveModel Build(BuffersOptions options)
    {
        var (random, n) = (new RandomSource((ulong)options.Instance), options.Length);
        List<(int, int, double)> b = [];
        List<double> s = [], r = [];
        for (var i = 0; i < n; i++)
        {
            var yield = 0.8 + (0.6 * random.NextDouble());
            s.Add(1 + random.NextDouble());
            foreach (var served in (double[])[0.4, Retained])
            {
                b.Add((i, r.Count, -served));
                b.AddRange(i + 1 < n ? [(i + 1, r.Count, served * yield)] : []);
                r.Add(served * served * (1 + (3 * random.NextDouble())));
            }
        }

        var problem = new PositiveProblem(SparseMatrix.Identity(n), Enumerable.Repeat(2, n), s, r);
        var a = new SparseMatrix(n, n, Enumerable.Range(0, n).Select(i => (i, i, Retained)));
        return new(problem, a, new(n, r.Count, b), Enumerable.Repeat(1.0, n));
    }
}
