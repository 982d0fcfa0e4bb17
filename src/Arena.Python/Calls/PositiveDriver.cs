using Arena.Engine;

namespace Arena.Python;

/// <summary>
/// Steps a positive run, whose block holds x and then u. Rounding in single precision is clipped. Where the
/// <see cref="ActionRule"/> allows, a block of u that is over its limit is scaled down to it.
/// </summary>
internal sealed class PositiveDriver(RunCopies copies, EnvironmentHandle handle, PositiveProblem problem)
    : Driver(copies, handle)
{
    /// <summary>The relative error of some tens of operations in single precision.</summary>
    private const double Rounding = 4e-6;

    /// <summary>Below this, single precision has no relative accuracy left.</summary>
    private const double Underflow = 1e-37;

    private readonly double[] state = new double[problem.StateCount];
    private readonly double[] input = new double[problem.InputCount];

    private PositiveRun Run => (PositiveRun)Handle.Run!;

    public override void Replay(IReadOnlyList<double> actions)
    {
        Run.State.CopyTo(state);

        // Each step is recorded as its input and one more number, as an input may have no entries.
        foreach (var step in actions.Chunk(input.Length + 1))
        {
            Run.Step(step.AsSpan(0, input.Length)).Observation.CopyTo(state);
        }
    }

    protected override int ShowStart(SharedBlock block)
    {
        Run.State.CopyTo(state);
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
            wasScaled |= Fit(amounts, problem.Limits.Dot(i, state), block.Rule != ActionRule.OwnActions);
        }

        var step = Run.Step(input);
        Run.Card.Adjusted += wasScaled ? 1 : 0;
        Record?.Actions.AddRange([.. input, 0]);
        step.Observation.CopyTo(state);
        block.WriteVector(0, state);
        block.WriteCost(step.Cost);
        return Outcome.Of(step, 0);
    }

    /// <summary>Returns whether it changed more than rounding. The referee refuses what it leaves infeasible.</summary>
    private static bool Fit(Span<double> amounts, double limit, bool mayScale)
    {
        var tolerance = (Rounding * limit) + Underflow;
        var used = 0.0;
        foreach (ref var amount in amounts)
        {
            amount = amount < 0 && amount >= -tolerance ? 0 : amount;
            used += amount;
        }

        var isRounding = used <= limit + tolerance;
        if (used > limit && double.IsFinite(used) && (isRounding || mayScale))
        {
            foreach (ref var amount in amounts)
            {
                amount = limit * (amount / used);
            }
        }

        return !isRounding;
    }
}
