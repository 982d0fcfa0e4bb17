namespace Arena.Environments.Positive;

/// <summary>
/// The example of Bencherki and Rantzer, https://arxiv.org/abs/2412.17012, section 4, as a positive system.
/// </summary>
internal static class PaperExample
{
    /// <summary>The sum of x below which the paper's experiment ends an episode.</summary>
    public const double Stop = 0.04;

    /// <summary>The paper's disturbance is uniform from 0 to this.</summary>
    public const double Noise = 0.01;

    public const double MeanDisturbance = Noise / 2;

    /// <summary>Many times the steps that the example's optimal gain takes to end an episode.</summary>
    public const int StepLimit = 100;

    public static PositiveModel Model { get; } = new(
        new(SparseMatrix.Identity(3), blocks: [1, 2, 1], stateCosts: [1.5, 1.5, 1.5], inputCosts: [0.5, 0.5, 0.5, 0.5]),
        a: SparseMatrix.FromRows([0.4, 0, 0], [0, 0.6, 0], [0.4, 0.4, 0.4]),
        b: SparseMatrix.FromRows([-0.4, 0.3, 0, 0.2], [0.4, -0.6, -0.5, 0.2], [0, 0.3, 0, -0.4]),
        start: [1, 0, 0]);
}
