using Arena.Models.Theory;

namespace Arena.Engine;

/// <summary>
/// Asks an agent for its estimate at a run's checkpoints, and records the paper's guarantees as diagnostics.
/// </summary>
internal sealed class GuaranteeLog(PositiveRun run)
{
    /// <summary>An estimate with k times as many entries is asked for at every k-th checkpoint.</summary>
    private const int EntriesPerCheckpoint = 250_000;

    /// <summary>An input within this share of the limit is the gain's, computed in single precision.</summary>
    private const double Rounding = 1e-5;

    /// <summary>The checkpoint that has been reached and not reviewed, with the last step's state and input.</summary>
    private (int Index, PositiveOracle Oracle, double[] State, double[] Input)? due;

    /// <summary>Corollary 1 since the last review; null before the first.</summary>
    public CostBound? Span { get; private set; }

    /// <summary>Is told of a checkpoint. An agent that drives the run answers later, before the next step.</summary>
    public void Reach(PositiveOracle oracle, double[] lastState, double[] lastInput, IAgent? agent)
    {
        var index = run.Card.Diagnostics.Checkpoint;
        var left = run.Context.Checkpoints.Length - 1 - index;
        if (oracle.Estimate.Length > 0 && left % (1 + (oracle.Estimate.Length / EntriesPerCheckpoint)) == 0)
        {
            due = (index, oracle, lastState, lastInput);
        }

        if (agent is not null)
        {
            Review((IPositiveAgent)agent);
        }
    }

    /// <summary>Takes the estimate of an agent of the true problem, for the checkpoint that was reached last.</summary>
    public void Review(IPositiveAgent agent)
    {
        var reached = due;
        due = null;
        if (reached is var (index, oracle, state, input) && agent.TryCopyEstimate(oracle.Estimate))
        {
            var found = oracle.Guarantees.Assess(
                oracle.Estimate,
                greedy => run.StatementForm.PolicyOf(agent) ?? IfApplied(oracle.Model.Problem, greedy, state, input));
            Record(oracle.Guarantees, found, (name, value) => run.Card.Diagnostics.Record(name, value, index));
            Span = new(oracle.Guarantees, found);
        }
    }

    /// <summary>An agent that states no policy is held to its estimate's gain, if its last step applied that.</summary>
    private static double[]? IfApplied(PositiveProblem problem, int[] gain, double[] state, double[] input)
    {
        var expected = new double[input.Length];
        var shares = new double[input.Length];
        problem.ApplyGain(gain, state, expected);
        problem.WritePolicy(gain, shares);
        return expected.Zip(input).All(u => Math.Abs(u.First - u.Second) <= Rounding * u.First) ? shares : null;
    }

    private void Record(Guarantees guarantees, Assessment found, Action<string, double> record)
    {
        // The corollary is about one plant.
        var span = Span?.Guarantees == guarantees ? Span : null;
        record("rho", found.Rho);
        record("rho limit", 1 / guarantees.Beta);
        record("verdict: Theorem 1, upper", (int)found.Upper);
        record("verdict: Theorem 1, lower", (int)found.Lower);
        record("verdict: Theorem 2", (int)found.Storage);
        record("verdict: Corollary 1", (int)(span?.Verdict ?? Verdict.PremiseNotMet));
        if (found.Gain is not null)
        {
            record("Theorem 1: upper bound", found.Bounds.Upper);
            record("Theorem 1: greatest", found.Ratios.Greatest);
            record("Theorem 1: least", found.Ratios.Least);
            record("Theorem 1: lower bound", Math.Max(0, found.Bounds.Lower));
        }

        if (span?.PerStep is var (cost, bound))
        {
            record("Corollary 1: bound", bound);
            record("Corollary 1: cost", cost);
        }
    }
}
