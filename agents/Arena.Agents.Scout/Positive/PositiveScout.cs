namespace Arena.Agents.Scout;

/// <summary>
/// Arena's own learner for positive systems, described in docs/methods/scout.md. It keeps a Bayesian belief
/// about x' = Ax + Bu + c, and applies the gain that is optimal for its mean, but for the <see cref="Probes"/>.
/// </summary>
[Agent("scout", ScoutOptions.Description)]
internal sealed class PositiveScout : IPositiveAgent
{
    /// <summary>The most states and inputs together. A belief of that size takes gigabytes.</summary>
    private const int MaxRegressors = 8000;

    /// <summary>With a known structure only the batch is large, and at this size it takes a gigabyte.</summary>
    private const int MaxRegressorsWithStructure = 100_000;

    /// <summary>The most entries in all rows' G together, if every entry is active.</summary>
    private const double MaxDenseSize = 8e6;

    private readonly PositiveProblem problem;
    private readonly PlantModel model;
    private readonly Planner planner;
    private readonly Probes probes;
    private readonly double[] input;
    private int episode;

    public PositiveScout(PositiveProblem problem, ScoutOptions options, RandomSource random)
    {
        var regressors = problem.StateCount + problem.InputCount + 1;
        var limit = problem.Structure is null ? MaxRegressors : MaxRegressorsWithStructure;
        if (regressors > limit)
        {
            throw new DeclinedException($"it would have {regressors} regressors, and its limit is {limit}");
        }

        var denseSize = problem.StateCount * Math.Pow(new Layout(problem).EntryCount, 2);
        if (problem.Structure is null && !options.Has(Part.Sparsity) && denseSize > MaxDenseSize)
        {
            throw new DeclinedException($"with {problem.StateCount} states, it cannot do without sparsity");
        }

        this.problem = problem;
        model = new(problem, options);
        planner = new(problem, model.Layout);
        probes = new(problem, model, planner, options, random);
        input = new double[problem.InputCount];
    }

    private double StepsLeft => problem.IsContinuing
        ? Math.Max(0, problem.StepLimit - model.Steps)
        : model.Steps / (episode + 1.0) * (problem.Episodes - episode);

    public void BeginEpisode(int episode) => this.episode = episode;

    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state)
    {
        probes.Choose(state, input);
        return input;
    }

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step)
    {
        if (model.Learn(state, action, step.Observation))
        {
            planner.Plan(model);
            probes.Order(StepsLeft);
        }
    }

    public bool TryCopyEstimate(Span<double> dynamics)
    {
        model.WriteEstimate(dynamics);
        return true;
    }

    public bool TryCopyPolicy(Span<double> weights) => problem.WritePolicy(planner.Gain, weights);

    public void Publish(IDiagnostics diagnostics) => diagnostics.Record("changes seen", model.Changes);
}
