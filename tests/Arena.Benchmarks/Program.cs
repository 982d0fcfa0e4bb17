using System.Globalization;
using Arena.Benchmarks;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

if (args is ["solve", var shape, var states, var folder])
{
    SolvingBenchmark.Run(shape, int.Parse(states, CultureInfo.InvariantCulture), folder);
    return;
}

if (args is ["evaluate"])
{
    EvaluationBenchmark.Run();
    return;
}

if (args is ["statistics", var results])
{
    StatisticsBenchmark.Run(results);
    return;
}

// In process, because a generated project would rebuild every plugin for each benchmark.
var job = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).AsDefault();
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
