using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class LinearSspOptions : FamilyOptions
{
    [Option("The number of states.", Min = 2 * LinearSsp.Regions, Max = 500_000)]
    public int States { get; init; } = 1000;

    [Option("The share of each pair's features that is noise. At 0 the model is exactly linear.", Min = 0, Max = 1)]
    public double Blur { get; init; }
}

/// <summary>
/// Tests whether regret depends on the features and not on the number of states. Each region has three pure behaviours,
/// each with a cost, a chance of the goal and a hub to lead to. An action is a random mixture of its region's
/// behaviours, and its features are the mixture's weights. The one action of a hub has a feature of its own, and leads
/// to a uniform state of the hub's region. So costs and transitions are linear in 20 features, as in the linear MDP of
/// Jin, Yang, Wang and Jordan (2020), and the model's size is linear in its states.
/// </summary>
[Environment("linear-ssp", "Any number of states, with costs and transitions that are linear in 20 features.")]
internal sealed class LinearSsp(LinearSspOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>The first states are their hubs.</summary>
    public const int Regions = 5;

    private const int Behaviours = 3;
    private const int Actions = 4;
    private const double HubCost = 0.1;

    private static readonly (double, double) Costs = (0.1, 1);

    /// <summary>Episodes then last some tens of steps.</summary>
    private static readonly (double, double) GoalChances = (0.01, 0.2);

    public static SspModel Build(LinearSspOptions options)
    {
        // The behaviours are drawn first, so that they are the same for any number of states.
        var draws = new Draws(options.Instance);
        Behaviour Draw() => new(draws.Uniform(Costs), draws.Uniform(GoalChances), draws.Below(Regions));
        var behaviours = Draws.Many(Regions * Behaviours, Draw);
        var builder = new SspModelBuilder();
        for (var hub = 0; hub < Regions; hub++)
        {
            builder.AddState().AddAction();
            var members = (options.States - 1 - hub) / Regions;
            for (var state = hub + Regions; state < options.States; state += Regions)
            {
                builder.AddOutcome(state, 1.0 / members, HubCost);
            }
        }

        var shown = new double[options.States * Actions * Behaviours];
        for (var state = Regions; state < options.States; state++)
        {
            builder.AddState();
            for (var action = 0; action < Actions; action++)
            {
                var mixture = Mixture(draws);
                var noise = Mixture(draws);
                AddAction(builder, mixture, behaviours.AsSpan(state % Regions * Behaviours, Behaviours));
                for (var k = 0; k < Behaviours; k++)
                {
                    shown[Place(state, action) + k] = ((1 - options.Blur) * mixture[k]) + (options.Blur * noise[k]);
                }
            }
        }

        var starts = Enumerable.Range(0, Regions).Select(hub => (hub, 1.0 / Regions));
        return builder.Build(starts, new() { PairFeatures = FeaturesOf(shown), StateFeatures = OfStates(shown) });
    }

    private static int Place(int state, int action) => ((state * Actions) + action) * Behaviours;

    /// <summary>Uniform on the simplex: the gaps between sorted draws.</summary>
    private static double[] Mixture(Draws draws)
    {
        var first = draws.Uniform((0, 1));
        var second = draws.Uniform((0, 1));
        return [Math.Min(first, second), Math.Abs(first - second), 1 - Math.Max(first, second)];
    }

    private static void AddAction(SspModelBuilder builder, double[] mixture, ReadOnlySpan<Behaviour> behaviours)
    {
        var cost = 0.0;
        var goalChance = 0.0;
        for (var k = 0; k < Behaviours; k++)
        {
            cost += mixture[k] * behaviours[k].Cost;
            goalChance += mixture[k] * behaviours[k].GoalChance;
        }

        builder.AddAction().AddOutcome(SspModelBuilder.Goal, goalChance, cost);
        for (var k = 0; k < Behaviours; k++)
        {
            builder.AddOutcome(behaviours[k].Hub, mixture[k] * (1 - behaviours[k].GoalChance), cost);
        }
    }

    private static PairFeatures FeaturesOf(double[] shown)
    {
        var names = Enumerable.Range(0, Regions).Select(region => $"hub {region}")
            .Concat(Enumerable.Range(0, Regions * Behaviours).Select(behaviour => $"behaviour {behaviour}"));
        return new(names.Select(name => new Feature(name, 0, 1)), (state, action, vector) =>
        {
            if (state < Regions)
            {
                vector.Add(state, 1);
                return;
            }

            for (var k = 0; k < Behaviours; k++)
            {
                vector.Add(Regions + (state % Regions * Behaviours) + k, shown[Place(state, action) + k]);
            }
        });
    }

    /// <summary>For a learner that sees only states: the region, and the mixtures of all its actions.</summary>
    private static StateFeatures OfStates(double[] shown)
    {
        var weights = Enumerable.Range(0, Actions * Behaviours).Select(k => $"weight {k}");
        var names = Enumerable.Range(0, Regions).Select(region => $"region {region}").Concat(weights);
        return new(names.Select(name => new Feature(name, 0, 1)), (state, vector) =>
        {
            vector.Add(state % Regions, 1);
            for (var k = 0; k < Actions * Behaviours; k++)
            {
                vector.Add(Regions + k, shown[Place(state, 0) + k]);
            }
        });
    }

    private readonly record struct Behaviour(double Cost, double GoalChance, int Hub);
}
