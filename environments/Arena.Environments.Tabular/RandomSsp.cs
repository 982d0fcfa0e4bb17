using Arena.Toolkit;

namespace Arena.Environments.Tabular;

internal sealed class RandomSspOptions : SspEnvironmentOptions
{
    [Option("Picks the member of the family.", Min = 0)]
    public int Instance { get; init; } = 1;

    [Option("The number of states, without the goal.", Min = 1, Max = ModelLimits.MostStates)]
    public int States { get; init; } = 8;

    [Option("The number of actions in a state.", Min = 1, Max = 1000)]
    public int Actions { get; init; } = 2;

    [Option("Draw each state's number of actions uniformly from 1 to actions.")]
    public bool UnevenActions { get; init; }

    [Option("The number of next states drawn for an action, besides the goal; by default every state.", Min = 1)]
    public int? Branching { get; init; }

    [Option("Scales the goal's weight among an action's outcomes. A small value makes goals rare.",
        Min = 1e-6, Max = 1e6)]
    public double GoalWeight { get; init; } = 1;

    [Option("The share of an action's draw that is its own, not its state's. A small value gives small gaps.",
        Min = 0, Max = 1)]
    public double Gap { get; init; } = 1;

    [Option("Each state's costs are scaled by a log-uniform factor from 1 to this.", Min = 1, Max = 1e9)]
    public double CostSpread { get; init; } = 1;

    public override IEnumerable<(string Key, string Message)> Validate()
    {
        var drawsPerAction = Gap < 1 ? 2 : 1;
        var outcomes = (double)States * Actions * ((Branching ?? States) + 1.0) * drawsPerAction;
        if (outcomes > ModelLimits.MostOutcomes)
        {
            yield return (
                "states",
                $"the model would pass the limit of {ModelLimits.MostOutcomes} transitions. Set a small branching.");
        }
    }
}

/// <summary>
/// Tests estimation where there is no structure to exploit. An action has many outcomes, so its value takes many visits
/// to learn; the options make goals rare, actions nearly equal or costs uneven. The default is like the RandomMDP of
/// Jafarnia-Jahromi, Chen, Jain and Luo, https://arxiv.org/abs/2106.05335.
/// </summary>
[Environment("random-ssp", "An SSP with uniformly random transitions and costs.")]
internal sealed class RandomSsp(RandomSspOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    public static SspModel Build(RandomSspOptions options)
    {
        var random = new RandomSource((ulong)options.Instance);
        var builder = new SspModelBuilder();
        for (var state = 0; state < options.States; state++)
        {
            builder.AddState();
            var scale = Math.Pow(options.CostSpread, random.NextDouble());
            var common = Draw(options, random);
            var commonCost = random.NextDouble();
            var actions = options.UnevenActions ? random.Next(1, options.Actions + 1) : options.Actions;
            for (var action = 0; action < actions; action++)
            {
                builder.AddAction();
                var cost = scale * (((1 - options.Gap) * commonCost) + (options.Gap * random.NextDouble()));
                foreach (var (next, chance) in Draw(options, random))
                {
                    builder.AddOutcome(next, options.Gap * chance, cost);
                }

                foreach (var (next, chance) in common)
                {
                    builder.AddOutcome(next, (1 - options.Gap) * chance, cost);
                }
            }
        }

        return builder.Build();
    }

    /// <summary>A distribution in which the goal has some weight, so that every policy is proper.</summary>
    private static (int Next, double Chance)[] Draw(RandomSspOptions options, RandomSource random)
    {
        var outcomes = new (int Next, double Weight)[(options.Branching ?? options.States) + 1];
        for (var k = 0; k < outcomes.Length - 1; k++)
        {
            var next = options.Branching is null ? k : random.Next(options.States);
            outcomes[k] = (next, 1 - random.NextDouble());
        }

        outcomes[^1] = (SspModelBuilder.Goal, options.GoalWeight * (1 - random.NextDouble()));
        var total = outcomes.Sum(outcome => outcome.Weight);
        return Array.ConvertAll(outcomes, outcome => (outcome.Next, outcome.Weight / total));
    }
}
