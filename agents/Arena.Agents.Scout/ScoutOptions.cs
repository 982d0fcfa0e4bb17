namespace Arena.Agents.Scout;

/// <summary>The parts that an ablation can leave out. Those before the probes are tabular.</summary>
internal enum Part
{
    StandardError,
    Luck,
    Reach,
    LearnedPrior,

    /// <summary>A part of release 1.0, which is still accepted.</summary>
    Scepticism,

    Probes,
    Dosing,
    Intercept,
    Alarm,
    Audits,
    Sparsity,
    Weights,
}

internal sealed class ScoutOptions : IPluginOptions
{
    public const string Description = "Explores only where a doubt is worth its price. Plays both kinds.";

    private const double DefaultWidth = 0.648;

    [Option("The multiplier on every standard error.", Min = 0)]
    [Tune(0.05, 2, Logarithmic = true)]
    public double Width { get; init; } = DefaultWidth;

    [Option("Parts to leave out, for an ablation.")]
    public IReadOnlyList<Part> Without { get; init; } = [];

    /// <summary>The rules are stated for the default width, which is that of release 1.0.</summary>
    internal double RelativeWidth => Width / DefaultWidth;

    public bool Has(Part part) => !Without.Contains(part);

    public IEnumerable<(string Key, string Reason)> Unused() =>
        Without is [Part.Scepticism] ? [("without", "scout has no part scepticism to leave out")] : [];
}
