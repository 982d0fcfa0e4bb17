namespace Arena.Environments.Positive;

internal sealed class BuffersOptions : FlowOptions
{
    [Option("The number of buffers.", Min = 1, Max = 1000)]
    public int Length { get; init; } = 4;

    [Option("Picks the yields and costs.", Min = 0)]
    public int Instance { get; init; } = 1;
}

/// <summary>
/// Tests a system that is no SSP as it stands: a job may yield more than one job downstream, so the columns are no
/// probabilities. Whether serving a buffer pays depends on the yields and prices of all the buffers after it.
/// </summary>
[Environment("buffers", "A processing line. Each buffer waits, or is served slowly or fast at a price.")]
internal sealed class Buffers(
    BuffersOptions options, IModelFiles files, IWarnings warnings, IRunCache cache, RandomSource random)
    : FlowEnvironment(() => Build(options), options, files, warnings, cache, random)
{
    /// <summary>The share of a buffer's jobs that stays for another step. Below 1, so that waiting is stable.</summary>
    private const double Retained = 0.9;

    /// <summary>The share of a buffer that slow service takes. Fast service takes all that would stay.</summary>
    private const double SlowService = 0.4;

    // A yield lies between 0.8 and 1.4, so some buffers shrink the work and others multiply it.
    private const double MinYield = 0.8;
    private const double YieldRange = 0.6;

    /// <summary>Service costs the square of its share times 1 to 4, so that the best speed differs by buffer.</summary>
    private const double PriceRange = 3;

    private static PositiveModel Build(BuffersOptions options)
    {
        var random = new RandomSource((ulong)options.Instance);
        var n = options.Length;
        List<(int, int, double)> b = [];
        List<double> s = [];
        List<double> r = [];
        for (var i = 0; i < n; i++)
        {
            var yield = MinYield + (YieldRange * random.NextDouble());
            s.Add(1 + random.NextDouble());
            foreach (var served in (double[])[SlowService, Retained])
            {
                var input = r.Count;
                b.Add((i, input, -served));
                if (i + 1 < n)
                {
                    b.Add((i + 1, input, served * yield));
                }

                var price = 1 + (PriceRange * random.NextDouble());
                r.Add(served * served * price);
            }
        }

        var problem = new PositiveProblem(SparseMatrix.Identity(n), Enumerable.Repeat(2, n), s, r);
        var a = new SparseMatrix(n, n, Enumerable.Range(0, n).Select(i => (i, i, Retained)));
        return new(problem, a, new(n, r.Count, b), Enumerable.Repeat(1.0, n));
    }
}
