using System.Runtime.CompilerServices;

namespace Arena;

/// <summary>The greedy choice in one block of inputs: 0 for no input, whose q is 0, or j for the j-th input.</summary>
internal static class BlockChoice
{
    /// <summary>The choice of least q, with ties going to the lowest, and by how much it beats the next best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Choice, double Q, double Lead) Greedy(ReadOnlySpan<double> inputValues)
    {
        var choice = 0;
        var least = 0.0;
        var runnerUp = double.PositiveInfinity;
        for (var j = 0; j < inputValues.Length; j++)
        {
            var q = inputValues[j];
            runnerUp = double.MinNative(runnerUp, double.MaxNative(least, q));
            if (q < least)
            {
                choice = j + 1;
                least = q;
            }
        }

        return (choice, least, runnerUp - least);
    }

    public static double ValueOf(ReadOnlySpan<double> inputValues, int choice) =>
        choice == 0 ? 0 : inputValues[choice - 1];
}
