namespace Arena.Models.Theory;

/// <summary>
/// Both sides of Corollary 1 over a span of steps, for the gain K at its start. All else that moves the state, be it
/// exploration, a later gain or the disturbance, is the corollary's B epsilon + w, which is x' - (A + BK)x.
/// </summary>
internal sealed class CostBound(Guarantees guarantees, Assessment start)
{
    private readonly PositiveModel? loop =
        start is { Gain: { } gain, Gamma: > 0 } ? Solving.GainLoop.Close(guarantees.Model, gain) : null;

    private double paid;
    private double allowed;
    private long steps;
    private bool isInEpisode;

    public Guarantees Guarantees => guarantees;

    public Verdict Verdict => start.Gain is null ? Verdict.PremiseNotMet
        : loop is null ? Verdict.Vacuous
        : Guarantees.Judge(start.Gamma * paid <= allowed * (1 + Guarantees.Slack));

    /// <summary>The mean of s'x + r'Kx over the steps, and its bound; null if the corollary gives none.</summary>
    public (double Cost, double Bound)? PerStep => steps == 0 ? null : (paid / steps, allowed / start.Gamma / steps);

    /// <summary>Says that the next step does not follow from the last.</summary>
    public void BeginEpisode() => isInEpisode = false;

    public void Step(ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        if (loop is null)
        {
            return;
        }

        var stateCosts = guarantees.Model.Problem.StateCosts;
        for (var i = 0; i < state.Length; i++)
        {
            paid += loop.Problem.StateCosts[i] * state[i];
            allowed += guarantees.Beta * stateCosts[i] * Math.Abs(next[i] - loop.A.Dot(i, state));
            allowed += isInEpisode ? 0 : guarantees.Optimal[i] * state[i];
        }

        isInEpisode = true;
        steps++;
    }
}
