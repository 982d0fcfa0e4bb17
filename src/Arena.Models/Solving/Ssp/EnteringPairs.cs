using System.Runtime.CompilerServices;

namespace Arena.Models.Solving;

/// <summary>An SSP's pairs by the states that they may lead to, the goal included.</summary>
internal sealed class EnteringPairs
{
    private readonly int[] first;
    private readonly (int Pair, float Tries)[] entries;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EnteringPairs(SspModel model)
    {
        var problem = model.Problem;
        Owner = LargeArray.Of<int>(problem.PairCount);
        for (var state = 0; state < problem.StateCount; state++)
        {
            Owner.AsSpan(problem.FirstPair[state], problem.ActionCount(state)).Fill(state);
        }

        // A counting sort.
        first = new int[problem.StateCount + 2];
        var successors = model.Successors;
        foreach (var next in successors)
        {
            first[next]++;
        }

        for (var state = 1; state < first.Length; state++)
        {
            first[state] += first[state - 1];
        }

        entries = LargeArray.Of<(int, float)>(successors.Length);
        var firstOutcome = model.FirstOutcome;
        var probabilities = model.Probabilities;
        for (var pair = Owner.Length - 1; pair >= 0; pair--)
        {
            for (var k = firstOutcome[pair]; k < firstOutcome[pair + 1]; k++)
            {
                first[successors[k]]--;
                entries[first[successors[k]]] = (pair, (float)Math.Min(1 / probabilities[k], float.MaxValue));
            }
        }
    }

    /// <summary>The state of each pair.</summary>
    public int[] Owner { get; }

    /// <summary>The pairs that may lead to a state, each with the mean number of tries that this takes.</summary>
    public ReadOnlySpan<(int Pair, float Tries)> Of(int state) => entries.AsSpan(first[state]..first[state + 1]);
}
