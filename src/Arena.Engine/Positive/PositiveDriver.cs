namespace Arena.Engine;

/// <summary>
/// Steps a positive run for a foreign caller, whose block holds x and then u. Rounding in single precision is clipped.
/// For a learner that plays the whole space, a block of u that is over its limit is scaled down to it.
/// </summary>
internal sealed class PositiveDriver(PositiveRun run) : RunDriver(run)
{
    /// <summary>The relative error of some tens of operations in single precision.</summary>
    private const double Rounding = 4e-6;

    /// <summary>Below this, single precision has no relative accuracy left.</summary>
    private const double Underflow = 1e-37;

    private readonly PositiveProblem problem = run.Problem;
    private readonly double[] state = new double[run.Problem.StateCount];
    private readonly double[] input = new double[run.Problem.InputCount];

    public override void Replay(IReadOnlyList<double> actions)
    {
        run.Reset().CopyTo(state);

        // Each step is recorded as its input and one more number, as an input may have no entries.
        foreach (var step in actions.Chunk(input.Length + 1))
        {
            run.Step(step.AsSpan(0, input.Length)).Observation.CopyTo(state);
        }
    }

    protected override int Begin(SharedBlock block)
    {
        run.Reset().CopyTo(state);
        block.WriteVector(0, state);
        return 0;
    }

    protected override int Advance(SharedBlock block)
    {
        block.ReadVector(state.Length, input);
        var wasScaled = false;
        for (var i = 0; i < state.Length; i++)
        {
            var amounts = input.AsSpan(problem.FirstInput[i]..problem.FirstInput[i + 1]);
            wasScaled |= Fit(amounts, problem.Limits.Dot(i, state), block.PlaysWholeSpace);
        }

        var step = run.Step(input);
        run.Card.Adjusted += wasScaled ? 1 : 0;
        Record?.Actions.AddRange([.. input, 0]);
        step.Observation.CopyTo(state);
        block.WriteVector(0, state);
        block.WriteCost(step.Cost);
        return Outcome.Of(step, 0);
    }

    /// <summary>Returns whether it changed more than rounding. The referee refuses what it leaves infeasible.</summary>
    private static bool Fit(Span<double> amounts, double limit, bool playsWholeSpace)
    {
        var tolerance = (Rounding * limit) + Underflow;
        var used = 0.0;
        foreach (ref var amount in amounts)
        {
            amount = amount < 0 && amount >= -tolerance ? 0 : amount;
            used += amount;
        }

        var isRounding = used <= limit + tolerance;
        if (used > limit && double.IsFinite(used) && (isRounding || playsWholeSpace))
        {
            foreach (ref var amount in amounts)
            {
                amount = limit * (amount / used);
            }
        }

        return !isRounding;
    }
}
