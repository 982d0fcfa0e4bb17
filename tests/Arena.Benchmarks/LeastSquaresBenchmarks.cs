using Arena.Toolkit;
using BenchmarkDotNet.Attributes;

namespace Arena.Benchmarks;

/// <summary>
/// One update with m = 2n. Ten times the states should take a hundred times as long, while it fits the cache.
/// </summary>
[MemoryDiagnoser]
public class LeastSquaresBenchmarks
{
    private readonly RandomSource random = new(1);
    private LeastSquares estimate = null!;
    private double[] next = [];

    [Params(10, 100, 1000)]
    public int States { get; set; }

    [GlobalSetup]
    public void Build() => (estimate, next) = (new(States, 3 * States, 1, 1e-6), new double[States]);

    [Benchmark]
    public double Update()
    {
        for (var k = 0; k < 3 * States; k++)
        {
            estimate.Regressor[k] = next[k / 3] = random.NextDouble();
        }

        return estimate.Update(next);
    }
}
