namespace Arena.Environments.Positive;

internal enum DisturbanceKind
{
    None,

    /// <summary>Each w_i is uniform from 0 to the noise level.</summary>
    Uniform,

    /// <summary>Each w_i is normal, with the noise level as its standard deviation.</summary>
    Gaussian,

    /// <summary>Dynamics outside the model: w_i = noise * tanh(x_j), where j is the state before i.</summary>
    Unmodelled,

    /// <summary>A fixed bias: the noise level's worth of flow goes to the state that costs most.</summary>
    Adversary,

    /// <summary>Each w_i is normal, with the noise level times x_i as its standard deviation.</summary>
    Proportional,

    /// <summary>Each w_i is 0, or once in 50 steps 25 times the noise level. Its mean is that of Uniform.</summary>
    Bursts,

    /// <summary>That of the <see cref="MisleadingAdversary"/>.</summary>
    Misleading,
}

internal enum Structure
{
    Unknown,
    Known,
}

/// <summary>The options of every positive environment.</summary>
internal class FlowOptions : IPluginOptions
{
    [Option("The kind of w. The state is clipped at 0.")]
    public DisturbanceKind Disturbance { get; init; } = DisturbanceKind.Uniform;

    [Option("The state in which the first plant's episodes start; by default the model's.", Min = 0)]
    public IReadOnlyList<double> X0 { get; init; } = [];

    [Option("The size of w; by default 0.01, or less where that would hide the flow from x0.", Min = 0)]
    public double? Noise { get; init; }

    [Option("For the disturbance misleading: the error rho that it may cause; by default 5 / (6 beta).", Min = 0)]
    public double? Budget { get; init; }

    [Option("A constant vector that is added to w. Agents are not told it.", Min = 0)]
    public IReadOnlyList<double> Inflow { get; init; } = [];

    [Option("With known, agents are told which entries of A and B are not 0.")]
    public Structure Structure { get; init; }

    [Option("Adds dynamics outside the model to any w: this times tanh(x_j), where j is the state before i.", Min = 0)]
    public double Crosstalk { get; init; }

    [Option(
        "An episode ends when the sum of x is below this; by default 0.04 for the paper's example, "
            + "else just above the noise floor.",
        Min = 0
    )]
    public double? Stop { get; init; }

    [Option(
        "Steps after which an episode is truncated; by default 100, or more for a flow that drains slowly.",
        Min = 1
    )]
    public int? StepLimit { get; init; }

    [Option("Model files of plants that take over in turn, and then the first again. They share its costs and limits.")]
    public IReadOnlyList<FileInfo> SwitchTo { get; init; } = [];

    [Option("Adds a last plant to switch to: the first, with B times this.", Min = 0, Max = 1)]
    public double? SwitchInputScale { get; init; }

    [Option("Episodes from one switch of plant to the next, or steps in a continuing run.", Min = 1)]
    public int SwitchEvery { get; init; } = 500;

    [Option("Makes each switch gradual: this many equal steps, spread over switchEvery episodes.", Min = 1, Max = 1000)]
    public int DriftSteps { get; init; } = 1;

    /// <summary>Whether the environment builds a second plant by itself.</summary>
    protected virtual bool HasSecondPlant => false;

    public IEnumerable<(string Key, string Reason)> Unused()
    {
        if (Disturbance == DisturbanceKind.None)
        {
            yield return ("noise", "the disturbance is none");
        }

        yield return Disturbance == DisturbanceKind.Misleading
            ? ("noise", "the size of the disturbance misleading is its budget")
            : ("budget", "it is for the disturbance misleading");

        if (SwitchTo.Count == 0 && SwitchInputScale is null && !HasSecondPlant)
        {
            yield return ("switchEvery", "there is no other plant to switch to");
            yield return ("driftSteps", "there is no other plant to drift to");
        }
    }
}
