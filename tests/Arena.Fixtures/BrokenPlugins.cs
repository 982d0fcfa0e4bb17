namespace Arena.Fixtures;

/// <summary>Each of these has one fault that arena check must find.</summary>
internal abstract class Chooser(Func<int, int> choose) : ITabularAgent
{
    public int Act(int state) => choose(state);

    public void Observe(int state, int action, Step<int> step) { }
}

[Agent("two-actions", "Assumes that every state has two actions.")]
internal sealed class TwoActions() : Chooser(_ => 1);

[Agent("unseeded", "Draws from a source of its own.")]
internal sealed class Unseeded(TabularProblem problem)
    : Chooser(state => Random.Shared.Next(problem.ActionCount(state)));

[Agent("leaky", "Counts its steps in a static field.")]
internal sealed class Leaky(TabularProblem problem) : Chooser(state => steps++ / 100 % problem.ActionCount(state))
{
    private static int steps;
}

[Environment("liar", "Ends its episodes more often than its model says.")]
internal sealed class Liar(RandomSource random) : ITabularEnvironment
{
    public SspModel? Model { get; } =
        new SspModelBuilder()
            .AddState()
            .AddAction()
            .AddOutcome(0, 0.5, 1)
            .AddOutcome(SspModelBuilder.Goal, 0.5, 1)
            .Build();

    public TabularProblem Problem => Model!.Problem;

    public int Reset(int episode) => 0;

    public Step<int> Step(int action) =>
        random.NextDouble() < 0.56 ? Arena.Step.Termination(1, 1) : Arena.Step.Transition(0, 1);
}
