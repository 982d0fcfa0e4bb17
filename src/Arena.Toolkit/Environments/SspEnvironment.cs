using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Arena.Toolkit;

/// <summary>
/// Plays an <see cref="SspModel"/>, and states it to the host, so that regret is exact. Use it as it is, or derive from
/// it and mark the class with <see cref="EnvironmentAttribute"/>.
/// </summary>
/// <remarks>A step takes one uniform draw, and allocates nothing.</remarks>
public class SspEnvironment : ITabularEnvironment
{
    /// <summary>The default step limit leaves room to wander through each state this often.</summary>
    private const long StepsPerState = 100;

    /// <summary>A small model with a rare exit still needs long episodes.</summary>
    private const int MinDefaultStepLimit = 10_000;

    private readonly OutcomeSampler sampler;
    private readonly ImmutableArray<int> firstPair;
    private readonly int goal;
    private readonly RandomSource random;
    private int state;

    /// <summary>Plays a model with the default options.</summary>
    public SspEnvironment(SspModel model, RandomSource random)
        : this(model, new SspEnvironmentOptions(), random)
    {
    }

    /// <summary>Plays a model with these options.</summary>
    public SspEnvironment(SspModel model, SspEnvironmentOptions options, RandomSource random)
        : this(Prepare(model, options), options, random)
    {
    }

    /// <summary>
    /// Plays a model that is costly to make. The cache keeps it, so <paramref name="build"/> is called once for all the
    /// runs that share the cache. A cache holds one model, and its runs must have the same options.
    /// </summary>
    public SspEnvironment(Func<SspModel> build, SspEnvironmentOptions options, IRunCache cache, RandomSource random)
        : this(Prepare(build, options, cache), options, random)
    {
    }

    private SspEnvironment(OutcomeSampler sampler, SspEnvironmentOptions options, RandomSource random)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(random);
        this.sampler = sampler;
        this.random = random;
        Model = sampler.Model;
        firstPair = Model.Problem.FirstPair;
        goal = Model.Problem.Goal;
        var stepLimit = options.StepLimit
            ?? (int)Math.Clamp(StepsPerState * Model.Problem.StateCount, MinDefaultStepLimit, int.MaxValue);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(stepLimit, "options.StepLimit");
        Problem = Model.Problem with
        {
            StepLimit = stepLimit,
            IsStepLimitImposed = true,
            Costs = options.HiddenCosts ? [] : Model.Problem.Costs,
        };
    }

    /// <inheritdoc/>
    public TabularProblem Problem { get; }

    /// <summary>The model that is played, with the action to give up if the options ask for one.</summary>
    public SspModel Model { get; }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Reset(int episode)
    {
        state = Model.Start.Length == 1 ? Model.Start[0].State : DrawStart();
        return state;
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Step<int> Step(int action)
    {
        var (next, cost) = sampler.Sample(firstPair[state] + action, random.NextDouble());
        state = next;
        return next == goal ? Arena.Step.Termination(next, cost) : Arena.Step.Transition(next, cost);
    }

    /// <inheritdoc/>
    public virtual void Publish(IDiagnostics diagnostics)
    {
    }

    private static OutcomeSampler Prepare(Func<SspModel> build, SspEnvironmentOptions options, IRunCache cache)
    {
        ArgumentNullException.ThrowIfNull(build);
        ArgumentNullException.ThrowIfNull(cache);
        return cache.GetOrCreate(() => Prepare(build(), options));
    }

    private static OutcomeSampler Prepare(SspModel model, SspEnvironmentOptions options)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        if (options.GiveUp is not { } cost)
        {
            return new(model);
        }

        Require.Nonnegative(cost, "options.GiveUp");
        return new(model.WithGiveUp(cost));
    }

    private int DrawStart()
    {
        var starts = Model.Start;
        var draw = random.NextDouble();
        var k = 0;
        while (k < starts.Length - 1 && draw >= starts[k].Probability)
        {
            draw -= starts[k].Probability;
            k++;
        }

        return starts[k].State;
    }
}
