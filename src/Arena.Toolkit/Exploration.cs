using System.Runtime.CompilerServices;

namespace Arena.Toolkit;

/// <summary>The options of <see cref="Exploration"/>. Derive from this class to add a learner's own.</summary>
public class ExplorationOptions : IPluginOptions
{
    /// <summary>The probability of exploring at a step of the first episode.</summary>
    [Option("The probability of exploring at a step of the first episode.", Min = 0, Max = 1)]
    [Tune(1e-3, 1, Logarithmic = true)]
    public double Epsilon { get; init; } = 0.05;

    /// <summary>The factor on that probability after each episode, or each step of a continuing run.</summary>
    [Option("The factor on that probability after each episode, or each step of a continuing run.", Min = 0, Max = 1)]
    [Tune(0.95, 1)]
    public double Decay { get; init; } = 0.99;

    /// <inheritdoc/>
    public virtual IEnumerable<FileInfo> OtherFiles => [];

    /// <inheritdoc/>
    public virtual IEnumerable<(string Key, string Message)> Validate() => [];

    /// <inheritdoc/>
    public virtual IEnumerable<(string Key, string Reason)> Unused() => [];
}

/// <summary>
/// Decides when to explore, on the schedule of Bencherki and Rantzer, https://arxiv.org/abs/2412.17012: in episode h,
/// counted from 0, each step explores with probability epsilon * decay^h.
/// </summary>
/// <remarks>
/// It draws one random number for each step that explores, and none for the others. The draw is a threshold, and a step
/// explores when the chance of having come so far without exploring falls below it.
/// </remarks>
public sealed class Exploration
{
    /// <summary>Below this the probability becomes 0, as arithmetic on denormal numbers is very slow.</summary>
    private const double MinProbability = 1e-200;

    private readonly double epsilon;
    private readonly double decay;
    private readonly RandomSource random;
    private double probability;
    private double survival;
    private double threshold;

    /// <summary>Starts the schedule at its first episode.</summary>
    public Exploration(ExplorationOptions options, RandomSource random)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(random);
        Require.Probability(options.Epsilon);
        Require.Probability(options.Decay);
        epsilon = options.Epsilon;
        decay = options.Decay;
        this.random = random;
        probability = epsilon;
        DrawThreshold();
    }

    /// <summary>
    /// Writes a gain drawn uniformly from K(E), as <see cref="PositiveProblem.ApplyGain"/> takes it: each block gets no
    /// input or one of its own.
    /// </summary>
    public static void DrawGain(PositiveProblem problem, RandomSource random, Span<int> gain)
    {
        for (var block = 0; block < problem.StateCount; block++)
        {
            var inputs = problem.FirstInput[block + 1] - problem.FirstInput[block];
            gain[block] = random.Next(inputs + 1);
        }
    }

    /// <summary>
    /// Moves the schedule on. Call it for each episode in order, or for each step of a continuing run.
    /// </summary>
    public void BeginEpisode(int episode) =>
        probability =
            episode == 0 ? epsilon
            : probability > MinProbability ? probability * decay
            : 0;

    /// <summary>Draws whether this step explores. Call it once for each step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ExploresNow()
    {
        survival *= 1 - probability;
        if (survival < threshold)
        {
            DrawThreshold();
            return true;
        }

        return false;
    }

    private void DrawThreshold()
    {
        survival = 1;
        threshold = 1 - random.NextDouble();
    }
}
