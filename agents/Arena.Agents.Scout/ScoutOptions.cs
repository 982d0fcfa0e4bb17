namespace Arena.Agents.Scout;

/// <summary>The parts that an ablation can leave out.</summary>
internal enum Part
{
    // For SSPs.
    StandardError,
    UnseenOutcomes,
    ProgressBound,
    LearnedPrior,

    // For positive systems.
    Probes,
    ProbeBudget,
    Intercept,
    ChangePoints,
    Drift,
    Sparsity,
    Weights,

    // The names of earlier releases.
    Luck,
    Reach,
    Dosing,
    Alarm,
    Audits,
    Scepticism,
}

internal sealed class ScoutOptions : IPluginOptions
{
    public const string Description = "Explores only where the information is worth its price. Plays both kinds.";

    private const double DefaultWidth = 0.648;

    [Option("The multiplier on every standard error.", Min = 0)]
    [Tune(0.05, 2, Logarithmic = true)]
    public double Width { get; init; } = DefaultWidth;

    [Option("Parts to leave out, for an ablation. The last six are the names of earlier releases.")]
    public IReadOnlyList<Part> Without { get; init; } = [];

    /// <summary>The rules are stated for the default width, which is that of release 1.0.</summary>
    internal double RelativeWidth => Width / DefaultWidth;

    public bool Has(Part part) => !Without.Select(PresentName).Contains(part);

    public IEnumerable<(string Key, string Reason)> Unused() =>
        Without is [Part.Scepticism] ? [("without", "scout has no part scepticism to leave out")] : [];

    private static Part PresentName(Part part) => part switch
    {
        Part.Luck => Part.UnseenOutcomes,
        Part.Reach => Part.ProgressBound,
        Part.Dosing => Part.ProbeBudget,
        Part.Alarm => Part.ChangePoints,
        Part.Audits => Part.Drift,
        _ => part,
    };
}
