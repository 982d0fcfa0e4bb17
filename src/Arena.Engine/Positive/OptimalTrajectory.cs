namespace Arena.Engine;

/// <summary>The state that the optimal gain would have, over the same steps and under the same disturbances.</summary>
internal sealed class OptimalTrajectory(PositiveProblem problem)
{
    private readonly double[] residual = new double[problem.StateCount];
    private double[] state = new double[problem.StateCount];
    private double[] next = new double[problem.StateCount];

    public ReadOnlySpan<double> State => state;

    public void Start(ReadOnlySpan<double> x) => x.CopyTo(state);

    /// <summary>
    /// Follows a real step from x by u to <paramref name="reached"/>, and returns its own step's cost.
    /// </summary>
    public double Advance(
        PositiveOracle oracle,
        ReadOnlySpan<double> disturbance,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> u,
        ReadOnlySpan<double> reached
    )
    {
        if (disturbance.IsEmpty)
        {
            oracle.Model.Advance(x, u, residual);
            for (var i = 0; i < residual.Length; i++)
            {
                residual[i] = reached[i] - residual[i];
            }

            disturbance = residual;
        }
        else if (disturbance.Length != state.Length)
        {
            throw new RuleException(
                $"the environment's disturbance has {disturbance.Length} entries, not {state.Length}"
            );
        }

        var cost = 0.0;
        for (var i = 0; i < state.Length; i++)
        {
            cost += oracle.ClosedLoopCosts[i] * state[i];
            var value = oracle.ClosedLoop.Dot(i, state) + disturbance[i];
            next[i] = value < 0 ? 0 : value;
        }

        (state, next) = (next, state);
        return cost;
    }
}
