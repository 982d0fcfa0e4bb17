using Arena.Models.Conversion;

namespace Arena.Models;

/// <summary>Converts between the two kinds of model, keeping the optimal start value.</summary>
public static class ModelConversion
{
    /// <summary>
    /// The relative error that the solvers certify. A smaller difference between values proves nothing.
    /// </summary>
    private const double SolverError = 1e-7;

    /// <summary>The model as an SSP, or <see cref="InputException"/> if it has no exact one.</summary>
    public static SspModel ToSsp(Model model) => model switch
    {
        SspModel ssp => ssp,
        PositiveModel system => FromPositive(system),
        _ => throw NoConversion(model, "an SSP"),
    };

    /// <summary>
    /// The model as a positive system, in which each state's cheapest action is "no input". States that a free loop
    /// joins become one state, with a warning.
    /// </summary>
    public static PositiveModel ToPositive(Model model, IWarnings warnings) => model switch
    {
        PositiveModel system => system,
        SspModel ssp => FromSsp(WithoutFreeLoops(ssp, warnings), warnings),
        _ => throw NoConversion(model, "a positive system"),
    };

    /// <summary>
    /// A problem of rewards as an SSP. Each step ends the episode with the chance 1 - discount, and costs minus its
    /// reward. Where some reward is positive, all values are raised by one amount, which changes no regret.
    /// </summary>
    /// <param name="dynamics">The transitions. Its costs are ignored.</param>
    /// <param name="rewards">One for each of <see cref="SspModel.Successors"/>.</param>
    /// <param name="discount">With 1, only a step to the goal may have a positive reward.</param>
    public static SspModel WithRewards(SspModel dynamics, IReadOnlyList<double> rewards, double discount)
    {
        ArgumentNullException.ThrowIfNull(dynamics);
        ArgumentNullException.ThrowIfNull(rewards);
        ArgumentOutOfRangeException.ThrowIfNotEqual(rewards.Count, dynamics.Successors.Length);
        return Rewards.Convert(dynamics, rewards, discount);
    }

    /// <summary>
    /// The plant dx/dt = Ax + Bu in steps of dt, over which the input is held. If that is not positive, it takes
    /// Euler's steps, with a warning. The costs s and r stay those of one step.
    /// </summary>
    public static PositiveModel ToDiscreteTime(PositiveModel plant, double dt, IWarnings warnings)
    {
        ArgumentNullException.ThrowIfNull(plant);
        ArgumentNullException.ThrowIfNull(warnings);
        return Sampling.Convert(plant, dt, warnings);
    }

    /// <inheritdoc cref="SspModel.ValueOffset"/>
    internal static double ValueOffsetOf(SspModel model) => model.ValueOffset;

    private static InputException NoConversion(Model model, string kind)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new($"a {model.GetType().Name} cannot be converted to {kind}.");
    }

    private static SspModel FromPositive(PositiveModel system)
    {
        var ssp = new SystemToSsp(system).Build();
        RequireSameValue(ssp, system);
        return ssp;
    }

    /// <summary>A positive system could stay in a free loop for nothing, where an SSP must go on to the goal.</summary>
    private static SspModel WithoutFreeLoops(SspModel ssp, IWarnings warnings)
    {
        var free = ssp.Problem.Costs.Contains(0) ? new LoopMerger(ssp) : null;
        if (free is not { Loops: [var first, ..] })
        {
            return ssp;
        }

        var merged = free.Merge();
        warnings.Warn(
            $"A flow could stay for nothing in the model's free loops ({free.Loops.Count} in all, the first at the "
                + $"state \"{ssp.Labels.State(first[0])}\"). Each becomes one state without its free moves, which "
                + $"keeps the optimal value. The length of x is {merged.Problem.StateCount}, and the SSP's number of "
                + $"states {ssp.Problem.StateCount}."
        );
        return merged;
    }

    /// <summary>
    /// A column of A is where the idle action leads, and one of B how another action differs from it.
    /// </summary>
    private static PositiveModel FromSsp(SspModel ssp, IWarnings warnings)
    {
        var form = new PositiveForm(ssp.Problem);
        var n = form.Problem.StateCount;
        var a = new List<(int, int, double)>();
        var b = new List<(int, int, double)>();
        var choices = new List<(int State, int Action)>();
        for (var state = 0; state < n; state++)
        {
            var idle = ssp.Problem.Pair(state, form.Action(state, choice: 0));
            a.AddRange(Column(ssp, idle, state, sign: 1));
            for (var choice = 1; choice < ssp.Problem.ActionCount(state); choice++)
            {
                var pair = ssp.Problem.Pair(state, form.Action(state, choice));
                var input = form.Problem.FirstInput[state] + choice - 1;
                choices.Add((state, form.Action(state, choice)));
                b.AddRange(Column(ssp, pair, input, sign: 1));
                b.AddRange(Column(ssp, idle, input, sign: -1));
            }
        }

        var start = new double[n];
        foreach (var (state, probability) in ssp.Start)
        {
            start[state] += probability;
        }

        var system = new PositiveModel(form.Problem, new(n, n, a), new(n, form.Problem.InputCount, b), start)
        {
            Labels = new()
            {
                State = ssp.Labels.State,
                Input = input => ssp.Labels.Action(choices[input].State, choices[input].Action),
                Idle = state => ssp.Labels.Action(state, form.Action(state, choice: 0)),
            },
        };
        if (Assumptions.CostMargins(system.Problem).Min() <= 0)
        {
            warnings.Warn(
                "As a positive system this model fails Assumption 2 (s > E-bar'r), "
                    + "so the paper's guarantees do not apply."
            );
        }

        return system;
    }

    /// <summary>A pair's probabilities as the entries of a column. What reaches the goal leaves the system.</summary>
    private static IEnumerable<(int, int, double)> Column(SspModel ssp, int pair, int column, double sign) =>
        from k in Enumerable.Range(ssp.FirstOutcome[pair], ssp.FirstOutcome[pair + 1] - ssp.FirstOutcome[pair])
        where ssp.Successors[k] != ssp.Problem.Goal
        select (ssp.Successors[k], column, sign * ssp.Probabilities[k]);

    /// <summary>Only a state that costs nothing can make the two kinds disagree.</summary>
    private static void RequireSameValue(SspModel ssp, PositiveModel system)
    {
        if (
            system.Problem.StateCosts.Contains(0)
            && Solver.Solve(system).StartValue < Solver.Solve(ssp).StartValue * (1 - SolverError)
        )
        {
            throw new InputException(
                "the model has a free loop. A positive system may stay in it, but an SSP must reach the goal, "
                    + "so conversion would change the optimal value."
            );
        }
    }
}
