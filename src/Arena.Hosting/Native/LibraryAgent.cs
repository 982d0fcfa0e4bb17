using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Arena.Hosting;

/// <summary>Passes a run on to a learner in a native library.</summary>
internal sealed unsafe class LibraryAgent : ITabularAgent, IPositiveAgent, IDisposable
{
    private const int RandomWords = 4;

    private readonly List<nint> blocks = [];
    private readonly NativeFunctions functions;
    private readonly List<string> diagnosticNames;
    private readonly double[] input;
    private readonly NativeRun* run;
    private nint self;

    public LibraryAgent(Problem problem, LibraryOptions options, RandomSource random, IRunCache cache)
    {
        var library = cache.GetOrCreate(() => new AgentLibrary(options.LibraryFile!.FullName));
        functions = library.Functions;
        diagnosticNames = library.DiagnosticNames;
        var plant = problem as PositiveProblem;
        input = new double[plant?.InputCount ?? 0];
        if (plant is null ? functions.Act is null || functions.Observe is null
            : functions.ActPositive is null || functions.ObservePositive is null)
        {
            throw new DeclinedException(
                $"it does not play {(plant is null ? "tabular problems" : "positive systems")}");
        }

        var told = plant is null ? Describe((TabularProblem)problem) : Describe(plant);
        told.Random = Copy(random.State);
        told.Options = Copy(options.Texts.Select(LibraryOptions.NumberIn));
        told.OptionTexts = Copy(options.Texts.Select(text => (nint)Copy(Encoding.UTF8.GetBytes(text + '\0'))));
        told.Episodes = problem.Episodes;
        told.StepLimit = problem.StepLimit;
        told.IsContinuing = problem.IsContinuing ? 1 : 0;
        run = Copy([told]);
        self = functions.Create(run);
        if (self == 0)
        {
            Dispose();
            throw new DeclinedException("its create returned NULL");
        }
    }

    public void BeginEpisode(int episode)
    {
        if (functions.BeginEpisode is not null)
        {
            functions.BeginEpisode(self, episode);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Act(int state) => functions.Act(self, state);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe(int state, int action, Step<int> step) =>
        functions.Observe(self, state, action, step.Cost, step.Observation, EndingOf(step));

    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state)
    {
        Array.Clear(input);
        fixed (double* x = state, u = input)
        {
            functions.ActPositive(self, x, u);
        }

        return input;
    }

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step)
    {
        fixed (double* x = state, u = action, next = step.Observation)
        {
            functions.ObservePositive(self, x, u, step.Cost, next, EndingOf(step));
        }
    }

    public void Publish(IDiagnostics diagnostics)
    {
        Span<double> values = new double[diagnosticNames.Count];
        if (!values.IsEmpty && TryAsk(functions.Diagnostics, values))
        {
            for (var k = 0; k < values.Length; k++)
            {
                diagnostics.Record(diagnosticNames[k], values[k]);
            }
        }
    }

    public bool TryCopyPolicy(Span<double> weights) => TryAsk(functions.Policy, weights);

    public bool TryCopyQValues(Span<double> q) => TryAsk(functions.QValues, q);

    public void Dispose()
    {
        if (self != 0 && functions.Destroy is not null)
        {
            functions.Destroy(self);
        }

        self = 0;
        blocks.ForEach(Marshal.FreeHGlobal);
        blocks.Clear();
    }

    private static int EndingOf<T>(Step<T> step)
        where T : allows ref struct => step.Terminated ? 1 : step.Truncated ? 2 : 0;

    /// <summary>A learner that breaks ties at random here goes on with the numbers that it would have had.</summary>
    private bool TryAsk(delegate* unmanaged<nint, double*, void> question, Span<double> answer)
    {
        if (question is null)
        {
            return false;
        }

        var random = new Span<ulong>(run->Random, RandomWords);
        var before = random.ToArray();
        fixed (double* written = answer)
        {
            question(self, written);
        }

        before.CopyTo(random);
        return true;
    }

    private NativeRun Describe(TabularProblem table) => new()
    {
        Horizon = table.Horizon,
        States = table.StateCount,
        FirstChoice = Copy(table.FirstPair),
        Costs = table.Costs.IsEmpty ? null : Copy(table.Costs),
    };

    private NativeRun Describe(PositiveProblem plant)
    {
        var firstLimit = new int[plant.StateCount + 1];
        for (var row = 0; row < plant.StateCount; row++)
        {
            firstLimit[row + 1] = firstLimit[row] + plant.Limits.Columns(row).Length;
        }

        return new()
        {
            IsPositive = 1,
            States = plant.StateCount,
            FirstChoice = Copy(plant.FirstInput),
            Costs = Copy(plant.StateCosts.Concat(plant.InputCosts)),
            FirstLimit = Copy(firstLimit),
            LimitColumns = Copy(plant.Limits.Entries.Select(entry => entry.Column)),
            LimitValues = Copy(plant.Limits.Entries.Select(entry => entry.Value)),
        };
    }

    /// <summary>Copies to memory that stays in place until the run ends.</summary>
    private T* Copy<T>(IEnumerable<T> items)
        where T : unmanaged
    {
        T[] values = [.. items];
        var block = Marshal.AllocHGlobal((nint)values.Length * sizeof(T));
        blocks.Add(block);
        values.CopyTo(new Span<T>((T*)block, values.Length));
        return (T*)block;
    }
}
