namespace Arena.Environments.Tabular;

/// <summary>The options of every environment that samples an SSP model.</summary>
internal class SampledOptions : IPluginOptions
{
    [Option("Steps after which an episode is truncated; by default 10,000, or 100 for each state if that is more.",
        Min = 1)]
    public int? StepLimit { get; init; }

    [Option("Keep the costs from the agent, which then learns them from its steps.")]
    public bool HiddenCosts { get; init; }

    [Option("The cost of an extra last action in every state, which ends the episode.", Min = 0)]
    public double? GiveUp { get; init; }

    public virtual IEnumerable<(string Key, string Message)> Validate() => [];
}

/// <summary>Plays an SSP model, with one uniform draw for each step.</summary>
internal abstract class SampledEnvironment : ITabularEnvironment
{
    private readonly SspModel model;
    private readonly RandomSource random;
    private int state;

    protected SampledEnvironment(Func<SspModel> build, SampledOptions options, IRunCache cache, RandomSource random)
    {
        this.random = random;
        model = cache.GetOrCreate(() => options.GiveUp is { } cost ? WithGiveUp(build(), cost) : build());
        Problem = model.Problem with
        {
            StepLimit = options.StepLimit ?? (int)Math.Clamp(100L * model.Problem.StateCount, 10_000, int.MaxValue),
            Costs = options.HiddenCosts ? [] : model.Problem.Costs,
        };
    }

    public TabularProblem Problem { get; }

    public SspModel? Model => model;

    public int Reset(int episode)
    {
        var (starts, k) = (model.Start, 0);
        var draw = starts.Length > 1 ? random.NextDouble() : 0;
        for (; k < starts.Length - 1 && draw >= starts[k].Probability; k++)
        {
            draw -= starts[k].Probability;
        }

        return state = starts[k].State;
    }

    public Step<int> Step(int action)
    {
        var pair = Problem.Pair(state, action);
        var first = model.FirstOutcome[pair];
        var (draw, outcome) = (random.NextDouble(), first);
        foreach (var probability in model.Probabilities[first..(model.FirstOutcome[pair + 1] - 1)])
        {
            // Counted without a branch, which no processor could predict.
            draw -= probability;
            outcome += draw >= 0 ? 1 : 0;
        }

        state = model.Successors[outcome];
        var cost = model.Cost(pair, outcome);
        return state == Problem.Goal ? Arena.Step.Termination(state, cost) : Arena.Step.Transition(state, cost);
    }

    private static SspModel WithGiveUp(SspModel model, double cost)
    {
        var (problem, labels) = (model.Problem, model.Labels);
        var builder =
            new SspModelBuilder(problem.PairCount + problem.StateCount, model.Successors.Length + problem.StateCount);
        for (var state = 0; state < problem.StateCount; state++)
        {
            builder.AddState();
            for (var pair = problem.FirstPair[state]; pair < problem.FirstPair[state + 1]; pair++)
            {
                builder.AddAction();
                for (var k = model.FirstOutcome[pair]; k < model.FirstOutcome[pair + 1]; k++)
                {
                    var next = model.Successors[k] == problem.Goal ? SspModelBuilder.Goal : model.Successors[k];
                    builder.AddOutcome(next, model.Probabilities[k], model.Cost(pair, k));
                }
            }

            builder.AddAction().AddOutcome(SspModelBuilder.Goal, 1, cost);
        }

        return builder.Build(model.Start, labels with
        {
            Action = (state, action) => action == problem.ActionCount(state) ? "give up" : labels.Action(state, action),
        });
    }
}
