using Arena.Environments.Tabular;
using Arena.Models;
using BenchmarkDotNet.Attributes;

namespace Arena.Benchmarks;

/// <summary>Ten times the states should take ten times the time and memory.</summary>
[MemoryDiagnoser]
public class ReadingBenchmarks
{
    private readonly string path = Path.Combine(Path.GetTempPath(), $"arena-{Guid.NewGuid():N}.csv");

    [Params(100_000, 1_000_000)]
    public int States { get; set; }

    [GlobalSetup]
    public void Write() => ModelFiles.Write(Chain.Build(new() { Length = States }), path);

    [GlobalCleanup]
    public void Delete() => File.Delete(path);

    [Benchmark]
    public Model ReadTable() => new ModelFiles().Read(path, new());
}
