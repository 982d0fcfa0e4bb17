namespace Arena.Agents.Adaptive;

/// <summary>
/// The adaptive policy on a sampled SSP. x indicates the state, and is 0 at the goal. A state's cheapest action is
/// "no input", and u indicates any other.
/// </summary>
[Agent("adaptive", "The adaptive policy of Bencherki and Rantzer, for positive systems and sampled SSPs.")]
internal sealed class SampledAdaptivePolicy : ITabularAgent
{
    private readonly PositiveProblem system;
    private readonly AdaptivePolicy policy;
    private readonly int[] idle;
    private readonly double[] x,
        u,
        next;

    public SampledAdaptivePolicy(
        TabularProblem problem,
        AdaptiveOptions options,
        RandomSource random,
        ILinearSolver linearSolver
    )
    {
        if (options.Excitation < 1)
        {
            throw new DeclinedException("additive excitation needs a flow that can be split");
        }

        if (problem.Costs.IsEmpty)
        {
            throw new DeclinedException("it needs the costs, which are hidden");
        }

        var costs = Enumerable
            .Range(0, problem.StateCount)
            .Select(state => problem.Costs.Slice(problem.FirstPair[state], problem.ActionCount(state)))
            .ToArray();
        idle = Array.ConvertAll(costs, row => row.IndexOf(row.Min()));
        system = new(
            SparseMatrix.Identity(problem.StateCount),
            costs.Select(row => row.Length - 1),
            costs.Select(row => row.Min()),
            costs.SelectMany((row, state) => row.RemoveAt(idle[state]).Select(cost => cost - row[idle[state]]))
        );
        policy = new(system, options, random, linearSolver);
        (x, u, next) = (new double[system.StateCount], new double[system.InputCount], new double[system.StateCount]);
    }

    public void BeginEpisode(int episode) => policy.BeginEpisode(episode);

    public int Act(int state)
    {
        Indicate(x, state);
        policy.Act(x).CopyTo(u);
        var input = u.AsSpan(system.FirstInput[state]..system.FirstInput[state + 1]).IndexOf(1.0);
        return input < 0 ? idle[state]
            : input < idle[state] ? input
            : input + 1;
    }

    public void Observe(int state, int action, Step<int> step)
    {
        Indicate(next, step.Observation);
        policy.Observe(x, u, Step.Transition<ReadOnlySpan<double>>(next, step.Cost));
    }

    public void Publish(IDiagnostics diagnostics) => policy.Publish(diagnostics);

    private static void Indicate(double[] vector, int state)
    {
        for (var i = 0; i < vector.Length; i++)
        {
            vector[i] = i == state ? 1 : 0;
        }
    }
}
