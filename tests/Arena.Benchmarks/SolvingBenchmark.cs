using System.Runtime.InteropServices;
using Arena.Environments.Tabular;
using Arena.Models;
using Arena.Testing;

namespace Arena.Benchmarks;

/// <summary>Solves one large model once, as a user's process would, for solving.py.</summary>
internal static class SolvingBenchmark
{
    /// <summary>Prints the processor time, the megabytes allocated, the bound and the start value.</summary>
    public static void Run(string shape, int states, string folder)
    {
        var side = (int)Math.Sqrt(states);
        var model = shape == "gridworld"
            ? Gridworld.Build(new() { Rows = side, Columns = side }, null!)
            : LargeShapes.Of(shape, states);
        var allocated = GC.GetTotalAllocatedBytes();
        var before = Environment.CpuUsage.TotalTime;
        var (bound, value) = model is SspModel ssp && Solver.Solve(ssp) is var solution
            ? (solution.ErrorBound, solution.StartValue)
            : Solver.Solve((PositiveModel)model) is var flow ? (flow.ErrorBound, flow.StartValue) : default;
        var seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        var megabytes = (GC.GetTotalAllocatedBytes() - allocated) >> 20;
        Console.WriteLine(FormattableString.Invariant($"{seconds} {megabytes} {bound} {value}"));
        Save(model, folder);
    }

    private static void Save(Model model, string folder)
    {
        void Write<T>(string name, ReadOnlySpan<T> values)
            where T : struct => File.WriteAllBytes(Path.Combine(folder, name), MemoryMarshal.AsBytes(values));
        if (model is SspModel ssp)
        {
            Write("first", ssp.FirstOutcome);
            Write("pairs", ssp.Problem.FirstPair.AsSpan());
            Write("successors", ssp.Successors);
            Write("probabilities", ssp.Probabilities);
            Write("costs", ssp.Problem.Costs.AsSpan());
        }
        else
        {
            ModelFiles.Write(model, Path.Combine(folder, "system.json"));
        }
    }
}
