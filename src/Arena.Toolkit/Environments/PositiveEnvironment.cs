namespace Arena.Toolkit;

/// <summary>
/// Plays a <see cref="PositiveModel"/>: x' = max(0, Ax + Bu + w), from the model's start until the sum of x falls below
/// a stopping level. The disturbance w is 0 unless a derived class overrides <c>Disturb</c>.
/// </summary>
/// <remarks>A state that it returns is valid until the step after the next. A step allocates nothing.</remarks>
public class PositiveEnvironment : IPositiveEnvironment
{
    private readonly double[] disturbance;
    private double[] state;
    private double[] next;
    private double stop;

    /// <summary>Plays a model, with the step limit of its problem.</summary>
    /// <param name="model">The plant.</param>
    /// <param name="stop">An episode ends when the sum of x is below this.</param>
    public PositiveEnvironment(PositiveModel model, double stop)
        : this(model, stop, (model ?? throw new ArgumentNullException(nameof(model))).Problem.StepLimit)
    {
        Problem = model.Problem;
    }

    /// <summary>Plays a model, with a step limit of its own.</summary>
    /// <param name="model">The plant.</param>
    /// <param name="stop">An episode ends when the sum of x is below this.</param>
    /// <param name="stepLimit">Steps after which the host truncates an episode.</param>
    public PositiveEnvironment(PositiveModel model, double stop, int stepLimit)
    {
        ArgumentNullException.ThrowIfNull(model);
        RequireLevel(stop);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(stepLimit);
        Model = model;
        Problem = model.Problem with { StepLimit = stepLimit };
        this.stop = stop;
        state = new double[Problem.StateCount];
        next = new double[Problem.StateCount];
        disturbance = new double[Problem.StateCount];
    }

    /// <inheritdoc/>
    public PositiveProblem Problem { get; }

    /// <inheritdoc/>
    public PositiveModel Model { get; private set; }

    /// <inheritdoc/>
    public ReadOnlySpan<double> Disturbance => disturbance;

    /// <summary>Whether the run is continuing, so that the stopping level has no effect.</summary>
    protected bool IsContinuing { get; private set; }

    /// <inheritdoc/>
    public void BeginContinuing() => IsContinuing = true;

    /// <inheritdoc/>
    public virtual ReadOnlySpan<double> Reset(int episode)
    {
        Model.Start.CopyTo(state);
        return state;
    }

    /// <inheritdoc/>
    public Step<ReadOnlySpan<double>> Step(ReadOnlySpan<double> action)
    {
        var x = state;
        var w = disturbance;
        var nextX = next;
        var cost = Problem.Cost(x, action);
        Model.Advance(x, action, nextX);
        Disturb(x, action, w);
        var total = 0.0;
        for (var i = 0; i < nextX.Length; i++)
        {
            var clipped = Math.Max(0, nextX[i] + w[i]);
            nextX[i] = clipped;
            total += clipped;
        }

        state = nextX;
        next = x;
        return total < stop && !IsContinuing
            ? Arena.Step.Termination<ReadOnlySpan<double>>(nextX, cost)
            : Arena.Step.Transition<ReadOnlySpan<double>>(nextX, cost);
    }

    /// <inheritdoc/>
    public virtual void Publish(IDiagnostics diagnostics)
    {
    }

    /// <summary>Writes the disturbance of a step.</summary>
    /// <param name="state">x before the step.</param>
    /// <param name="disturbance">w, which holds the last step's entries, and at first 0.</param>
    protected virtual void Disturb(ReadOnlySpan<double> state, Span<double> disturbance)
    {
    }

    /// <summary>Writes a disturbance that also depends on the input u.</summary>
    protected virtual void Disturb(ReadOnlySpan<double> state, ReadOnlySpan<double> input, Span<double> disturbance) =>
        Disturb(state, disturbance);

    /// <summary>
    /// Puts another plant in force. Call it from <see cref="Reset"/>, before the base method, or in a continuing run
    /// from <c>Disturb</c>. The plant must have the E, blocks, s and r of the first, since agents are told those only
    /// once.
    /// </summary>
    protected void SwitchTo(PositiveModel model, double stop)
    {
        ArgumentNullException.ThrowIfNull(model);
        RequireLevel(stop);
        if (!model.Problem.FirstInput.AsSpan().SequenceEqual(Problem.FirstInput.AsSpan()))
        {
            throw new ArgumentException("The plant must have the states and blocks of the first.", nameof(model));
        }

        Model = model;
        this.stop = stop;
    }

    /// <summary>An infinite level is allowed, and ends each episode at its first step.</summary>
    private static void RequireLevel(double stop)
    {
        if (!double.IsPositiveInfinity(stop))
        {
            Require.Nonnegative(stop);
        }
    }
}
