using Arena.Hosting;

namespace Arena.Engine;

/// <summary>
/// Steps a positive run. Rounding in single precision is clipped. Where the <see cref="ActionRule"/> allows, a block of
/// u that is over its limit is scaled down to it.
/// </summary>
internal sealed class PositiveStepper(RunCopies copies, EnvironmentHandle handle, PositiveProblem problem)
    : Stepper<ReadOnlySpan<double>>(copies, handle)
{
    /// <summary>The relative error of some tens of operations in single precision.</summary>
    private const double Rounding = 4e-6;

    /// <summary>Below this, single precision has no relative accuracy left.</summary>
    private const double Underflow = 1e-37;

    private readonly double[] input = new double[problem.InputCount];

    public override ReadOnlySpan<double> State => Run.State;

    private PositiveRun Run => (PositiveRun)Handle.Run!;

    public override bool TryStep(ReadOnlySpan<double> action, out Step<ReadOnlySpan<double>> step)
    {
        if (!Copies.TryStep(Handle))
        {
            step = default;
            return false;
        }

        if (action.Length != input.Length)
        {
            throw new RuleException($"u has {action.Length} entries, not {input.Length}");
        }

        action.CopyTo(input);
        var wasScaled = false;
        for (var i = 0; i < problem.StateCount; i++)
        {
            var amounts = input.AsSpan(problem.FirstInput[i]..problem.FirstInput[i + 1]);
            wasScaled |= Fit(amounts, problem.Limits.Dot(i, State), Rule != ActionRule.OwnActions);
        }

        step = Run.Step(input);
        Run.Card.Adjusted += wasScaled ? 1 : 0;
        Record?.Actions.AddRange([.. input, 0]);
        if (step.Terminated || step.Truncated)
        {
            Leave();
        }

        return true;
    }

    /// <summary>Each step is recorded as its input and one more number, as an input may have no entries.</summary>
    public override void Replay(IReadOnlyList<double> actions)
    {
        foreach (var step in actions.Chunk(input.Length + 1))
        {
            Run.Step(step.AsSpan(0, input.Length));
        }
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
