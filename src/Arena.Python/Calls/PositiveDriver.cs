using Arena.Engine;

namespace Arena.Python;

/// <summary>Drives a positive run, whose block holds x and then u.</summary>
internal sealed class PositiveDriver(PositiveRun run, PositiveStepper stepper) : Driver(run)
{
    private readonly double[] state = new double[run.Problem.StateCount];
    private readonly double[] input = new double[run.Problem.InputCount];

    public override Stepper Stepper => stepper;

    protected override int ShowStart(SharedBlock block)
    {
        stepper.State.CopyTo(state);
        block.WriteVector(0, state);
        return 0;
    }

    protected override int Advance(SharedBlock block)
    {
        block.ReadVector(state.Length, input);
        if (!stepper.TryStep(input, out var step))
        {
            return Outcome.Over;
        }

        step.Observation.CopyTo(state);
        block.WriteVector(0, state);
        block.WriteCost(step.Cost);
        return Outcome.Of(step, 0);
    }
}
