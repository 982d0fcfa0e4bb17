using Arena.Toolkit;

namespace Arena.Environments.Tabular;

internal sealed class LowerBoundOptions : SspEnvironmentOptions
{
    [Option("Picks the best action of each state.", Min = 0)]
    public int Instance { get; init; } = 1;

    [Option("S, the number of states.", Min = 1, Max = 100_000)]
    public int States { get; init; } = 10;

    [Option("A, the number of actions in each state.", Min = 2, Max = 100)]
    public int Actions { get; init; } = 4;

    [Option("B*, the optimal cost from each state.", Min = 1, Max = 10_000)]
    public double BStar { get; init; } = 20;

    [Option("How much less often a wrong action arrives, as a share; by default sqrt(SA / K), and at most 0.5.",
        Min = 0, Max = 0.99)]
    public double? Epsilon { get; init; }
}

/// <summary>
/// The family behind the lower bound B* sqrt(SAK) of Rosenberg, Cohen, Mansour and Kaplan (2020), "Near-optimal Regret
/// Bounds for Stochastic Shortest Path", https://proceedings.mlr.press/v119/rosenberg20a.html. An episode starts in a
/// uniform state. Every step costs 1, and either arrives or stays. One action of each state arrives with the chance
/// 1 / B*, and the others with (1 - epsilon) / B*. With epsilon = sqrt(SA / K), a state's K / S episodes are just too
/// few to tell them apart.
/// </summary>
[Environment("lower-bound", "The hard family on which every learner pays about B* sqrt(SAK) in K episodes.")]
internal sealed class LowerBound(LowerBoundOptions options, IRunLength length, IRunCache cache, RandomSource random)
    : ITabularEnvironment
{
    /// <summary>With a larger one, a wrong action's cost would no longer be of the order of B*.</summary>
    private const double MaxEpsilon = 0.5;

    /// <summary>The default step limit, in units of B*. Random play passes it once in e^50 episodes.</summary>
    private const int LimitInBStars = 100;

    private readonly SspEnvironment played =
        new(() => Build(options, length.Episodes), WithLimit(options), cache, random);

    private int episodes;

    public TabularProblem Problem => played.Problem;

    public SspModel Model => played.Model;

    public int Reset(int episode)
    {
        episodes = episode + 1;
        return played.Reset(episode);
    }

    public Step<int> Step(int action) => played.Step(action);

    public void Publish(IDiagnostics diagnostics) => diagnostics.Record(
        "reference: B* sqrt(SAK)", options.BStar * Math.Sqrt((double)options.States * options.Actions * episodes));

    private static SspEnvironmentOptions WithLimit(LowerBoundOptions options) => new()
    {
        StepLimit = options.StepLimit ?? (int)(LimitInBStars * options.BStar),
        HiddenCosts = options.HiddenCosts,
        GiveUp = options.GiveUp,
    };

    private static SspModel Build(LowerBoundOptions options, int episodes)
    {
        var pairs = options.States * options.Actions;
        var epsilon = options.Epsilon ?? Math.Min(MaxEpsilon, Math.Sqrt((double)pairs / episodes));
        var random = new RandomSource((ulong)options.Instance);
        var builder = new SspModelBuilder(pairs, 2 * pairs);
        for (var state = 0; state < options.States; state++)
        {
            builder.AddState();
            var best = random.Next(options.Actions);
            for (var action = 0; action < options.Actions; action++)
            {
                var arrival = (action == best ? 1 : 1 - epsilon) / options.BStar;
                builder.AddAction().AddOutcome(SspModelBuilder.Goal, arrival, 1).AddOutcome(state, 1 - arrival, 1);
            }
        }

        return builder.Build(Enumerable.Range(0, options.States).Select(state => (state, 1.0 / options.States)), new());
    }
}
