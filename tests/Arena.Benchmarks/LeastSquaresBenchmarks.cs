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
    public void Build()
    {
        estimate = new(States, 3 * States, forgetting: 1, regularization: 1e-6);
        next = new double[States];
    }

    [Benchmark]
    public double Update()
    {
        var regressor = estimate.Regressor;
        for (var k = 0; k < regressor.Length; k++)
        {
            regressor[k] = random.NextDouble();
            next[k / 3] = regressor[k];
        }

        return estimate.Update(next);
    }
}
