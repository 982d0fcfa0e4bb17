using System.Runtime.CompilerServices;

namespace Arena;

/// <summary>The greedy choice in one block of inputs: 0 for no input, whose q is 0, or j for the j-th input.</summary>
internal static class BlockChoice
{
    /// <summary>The choice of least q, with ties going to the lowest, and by how much it beats the next best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Choice, double Q, double Lead) Greedy(ReadOnlySpan<double> inputValues) =>
        Search(inputValues, choice: 0, least: 0, tolerance: 0);

    /// <summary>Keeps the present choice unless another beats it by more than a share of its q.</summary>
    public static (int Choice, double Q) Improve(ReadOnlySpan<double> inputValues, int choice, double tolerance)
    {
        var least = ValueOf(inputValues, choice);
        if (Beats(0, least, tolerance))
        {
            choice = 0;
            least = 0;
        }

        var best = Search(inputValues, choice, least, tolerance);
        return (best.Choice, best.Q);
    }

    public static double ValueOf(ReadOnlySpan<double> inputValues, int choice) =>
        choice == 0 ? 0 : inputValues[choice - 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Choice, double Q, double Lead) Search(
        ReadOnlySpan<double> inputValues, int choice, double least, double tolerance)
    {
        var runnerUp = double.PositiveInfinity;
        for (var j = 0; j < inputValues.Length; j++)
        {
            var q = inputValues[j];
            runnerUp = double.MinNative(runnerUp, double.MaxNative(least, q));
            if (Beats(q, least, tolerance))
            {
                choice = j + 1;
                least = q;
            }
        }

        return (choice, least, runnerUp - least);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Beats(double q, double least, double tolerance) =>
        tolerance == 0 ? q < least : q < least - (tolerance * Math.Abs(least));
}
