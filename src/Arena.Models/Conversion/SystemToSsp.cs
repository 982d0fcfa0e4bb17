using Arena.Models.Solving;

namespace Arena.Models.Conversion;

/// <summary>
/// A state gets an action for each combination of choices in the blocks that it feeds. Where columns sum to more than
/// 1, state i is measured in units of d_i, with d'(A + BK) &lt;= d' for every gain.
/// </summary>
internal sealed class SystemToSsp(PositiveModel model)
{
    private const int MaxActions = 10_000;

    private readonly PositiveProblem problem = model.Problem;
    private readonly ModelColumns columns = new(model);

    public SspModel Build()
    {
        Positivity.Require(problem, columns);
        var actions = Enumerable.Range(0, problem.StateCount).Select(ActionsOf).ToArray();
        double Mass(int state, double[] d) =>
            actions[state].Max(action => action.Column.Sum(entry => entry.Value * d[entry.Key]));
        var units = Iteration.ToRest([.. actions.Select(_ => 1.0)], d =>
            [.. d.Select((_, state) => Mass(state, d) is > 1 + 1e-12 and var mass ? mass : 1)]
        );
        if (units.Where((unit, state) => !(Mass(state, units) <= unit * (1 + 1e-10))).Any())
        {
            throw new InputException(
                "some gain makes the system unstable, so no rescaling turns its columns into probabilities."
            );
        }

        // An SSP starts with a mass of 1, so the mass of x0 moves into the costs.
        var startMass = model.Start.Select((x, state) => x * units[state]).Sum();
        if (startMass == 0)
        {
            throw new InputException("x0 is 0, so there is no state to start in.");
        }

        var builder = new SspModelBuilder();
        for (var state = 0; state < actions.Length; state++)
        {
            builder.AddState();
            foreach (var (_, unscaledCost, column) in actions[state])
            {
                var (cost, rest) = (unscaledCost * startMass / units[state], 1.0);
                builder.AddAction();
                foreach (var (next, flow) in column.Where(entry => entry.Value > 1e-15))
                {
                    builder.AddOutcome(next, flow * units[next] / units[state], cost);
                    rest -= flow * units[next] / units[state];
                }

                builder.AddOutcome(SspModelBuilder.Goal, rest > 1e-14 ? rest : 0, cost);
            }
        }

        return builder.Build(
            model.Start.Select((x, state) => (state, x * units[state] / startMass)),
            new() { State = model.Labels.State, Action = (state, action) => actions[state][action].Name }
        );
    }

    private List<Choice> ActionsOf(int state)
    {
        var idle = model.Labels.AreGiven ? model.Labels.Idle(state) : "idle";
        List<Choice> actions = [new(idle, problem.StateCosts[state], columns.OfState(state))];
        foreach (var block in columns.Limits.Columns(state))
        {
            var (share, before) = (columns.Limits[state, block], actions.ToArray());
            for (var j = problem.FirstInput[block]; j < problem.FirstInput[block + 1]; j++)
            {
                actions.AddRange(
                    before.Select(
                        (other, k) =>
                            new Choice(
                                k == 0 ? model.Labels.Input(j) : $"{other.Name}+{model.Labels.Input(j)}",
                                other.Cost + (share * problem.InputCosts[j]),
                                columns.AddInput(new(other.Column), j, share)
                            )
                    )
                );
                if (actions.Count > MaxActions)
                {
                    throw new InputException(
                        $"state {state + 1} feeds so many blocks that it would need more than {MaxActions} actions."
                    );
                }
            }
        }

        return actions;
    }

    private sealed record Choice(string Name, double Cost, Dictionary<int, double> Column);
}
