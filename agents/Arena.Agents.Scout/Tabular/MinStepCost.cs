namespace Arena.Agents.Scout;

/// <summary>
/// A minimum step cost, which ends every kind of loop. A step costs at least a share of its state's value. The share
/// rises while an episode pays too slowly to arrive within the step limit, and falls from one episode to the next.
/// </summary>
internal sealed class MinStepCost(int stepLimit)
{
    /// <summary>Too little to change a choice, but enough that no loop is free.</summary>
    private const double Least = 1e-5;

    /// <summary>
    /// The pace is checked so often within the step limit. Nine rises take the share from its least to 1.
    /// </summary>
    private const int Checks = 16;

    private const double Rise = 4;
    private const double Fall = 0.7;

    private readonly int window = Math.Max(1, stepLimit / Checks);
    private int steps;
    private double paid;

    public double Share { get; private set; } = Least;

    /// <summary>Returns whether the share has changed.</summary>
    public bool BeginEpisode()
    {
        steps = 0;
        paid = 0;
        return Scale(Fall);
    }

    /// <summary>Takes a step's cost and its state's value, and returns whether the share has changed.</summary>
    public bool Count(double cost, double value)
    {
        steps++;
        paid += cost;
        if (steps % window != 0)
        {
            return false;
        }

        var isTooSlow = paid / window * (stepLimit - steps) <= value;
        paid = 0;
        return isTooSlow && Scale(Rise);
    }

    private bool Scale(double factor)
    {
        var before = Share;
        Share = Math.Clamp(factor * Share, Least, 1);
        return Share != before;
    }
}
