namespace Arena.Toolkit;

/// <summary>
/// The paper's schedule: in episode h, counted from 0, a step explores with probability epsilon * decay^h.
/// </summary>
internal class ExplorationOptions : IPluginOptions
{
    [Option("The probability of exploring at a step of the first episode.", Min = 0, Max = 1)]
    [Tune(1e-3, 1, Logarithmic = true)]
    public double Epsilon { get; init; } = 0.05;

    [Option("The factor on that probability after each episode.", Min = 0, Max = 1)]
    [Tune(0.95, 1)]
    public double Decay { get; init; } = 0.99;
}

internal sealed class Exploration(ExplorationOptions options, RandomSource random)
{
    private double probability;
    private double survival = 1;
    private double threshold = 1 - random.NextDouble();

    /// <summary>Draws uniformly from K(E): each block takes no input or one of its own.</summary>
    public static void DrawGain(PositiveProblem problem, RandomSource random, Span<int> gain)
    {
        for (var block = 0; block < gain.Length; block++)
        {
            gain[block] = random.Next(problem.FirstInput[block + 1] - problem.FirstInput[block] + 1);
        }
    }

    /// <summary>Stops at 0 before the denormal numbers, on which arithmetic is very slow.</summary>
    public void BeginEpisode(int episode) =>
        probability =
            episode == 0 ? options.Epsilon
            : probability > 1e-200 ? probability * options.Decay
            : 0;

    /// <summary>One draw serves until the chance of having come so far without exploring falls below it.</summary>
    public bool ExploresNow() => (survival *= 1 - probability) < threshold && Redraw();

    private bool Redraw()
    {
        (survival, threshold) = (1, 1 - random.NextDouble());
        return true;
    }
}
