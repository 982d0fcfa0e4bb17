namespace Arena.Environments.Tabular;

/// <summary>The example of Bencherki and Rantzer, https://arxiv.org/abs/2412.17012, section 4, as an SSP.</summary>
internal static class PaperExample
{
    // The cost of each state's first action, and of any other.
    private const double IdleCost = 1.5;
    private const double InputCost = 2;

    public static SspModel Model { get; } = Build();

    private static SspModel Build()
    {
        // By state and action: the probabilities of states 1, 2, 3 and the goal.
        double[][][] transitions =
        [
            [
                [0.4, 0, 0.4, 0.2],
                [0, 0.4, 0.4, 0.2],
            ],
            [
                [0, 0.6, 0.4, 0],
                [0.3, 0, 0.7, 0],
                [0, 0.1, 0.4, 0.5],
            ],
            [
                [0, 0, 0.4, 0.6],
                [0.2, 0.2, 0, 0.6],
            ],
        ];
        var builder = new SspModelBuilder();
        foreach (var actions in transitions)
        {
            builder.AddState();
            for (var action = 0; action < actions.Length; action++)
            {
                builder.AddAction();
                var cost = action == 0 ? IdleCost : InputCost;
                foreach (var (column, probability) in actions[action].Index())
                {
                    var next = column < transitions.Length ? column : SspModelBuilder.Goal;
                    builder.AddOutcome(next, probability, cost);
                }
            }
        }

        return builder.Build(
            [(0, 1.0)],
            new() { State = state => $"{state + 1}", Action = (_, action) => $"{(char)('a' + action)}" }
        );
    }
}
