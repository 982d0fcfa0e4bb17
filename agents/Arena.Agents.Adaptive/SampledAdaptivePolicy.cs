using Arena.Models;

namespace Arena.Agents.Adaptive;

/// <summary>
/// The adaptive policy of https://arxiv.org/abs/2412.17012 on a sampled SSP, which it sees in its
/// <see cref="PositiveForm"/>. x indicates the state, and is 0 at the goal; u indicates the action.
/// </summary>
[Agent("adaptive", AdaptivePolicy.Description)]
internal sealed class SampledAdaptivePolicy : ITabularAgent
{
    private readonly TabularProblem problem;
    private readonly PositiveForm form;
    private readonly AdaptivePolicy policy;
    private readonly double[] x;
    private readonly double[] u;
    private readonly double[] next;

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

        if (options.Gain.Count > 0)
        {
            throw new DeclinedException("the option gain is for a positive system");
        }

        if (problem.Costs.IsEmpty)
        {
            throw new DeclinedException("it needs the costs, which are hidden");
        }

        this.problem = problem;
        form = new(problem);
        policy = new(form.Problem, options, random, linearSolver);
        x = new double[problem.StateCount];
        u = new double[form.Problem.InputCount];
        next = new double[problem.StateCount];
    }

    public void BeginEpisode(int episode) => policy.BeginEpisode(episode);

    public int Act(int state)
    {
        Indicate(x, state);

        // The block holds one 1, or none for the choice 0.
        var block = policy.Act(x)[form.Problem.FirstInput[state]..form.Problem.FirstInput[state + 1]];
        return form.Action(state, choice: block.IndexOf(1.0) + 1);
    }

    public void Observe(int state, int action, Step<int> step)
    {
        var idle = form.Action(state, choice: 0);
        Indicate(x, state);
        Indicate(u, action == idle ? -1 : form.Problem.FirstInput[state] + action - (action > idle ? 1 : 0));
        Indicate(next, step.Observation);
        policy.Observe(x, u, Step.Transition<ReadOnlySpan<double>>(next, step.Cost));
    }

    public bool TryCopyPolicy(Span<double> weights) =>
        problem.WritePolicy(state => form.Action(state, policy.Gain[state]), weights);

    public void Publish(IDiagnostics diagnostics) => policy.Publish(diagnostics);

    private static void Indicate(double[] vector, int index)
    {
        for (var i = 0; i < vector.Length; i++)
        {
            vector[i] = i == index ? 1 : 0;
        }
    }
}
