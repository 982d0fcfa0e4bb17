using System.Runtime.InteropServices;
using Arena.Toolkit;

namespace Arena.Agents.Published;

/// <summary>The pairs whose terms a plan must find anew: those that have been visited since the last plan.</summary>
internal sealed class ChangedPairs(TabularProblem problem, StepCosts costs)
{
    private readonly bool[] isListed = new bool[problem.PairCount];
    private List<int> listed = [];
    private List<int> taken = [];
    private (double Bound, double Unit, double Least) scale = (double.NaN, double.NaN, double.NaN);

    public void Add(int pair)
    {
        if (!isListed[pair])
        {
            isListed[pair] = true;
            listed.Add(pair);
        }
    }

    /// <summary>Empties the list. If the scale of the costs or a bound has changed, so have all pairs.</summary>
    public ReadOnlySpan<int> Take(double bound = 0)
    {
        var present = (bound, costs.Unit, costs.Least);
        for (var pair = 0; present != scale && pair < isListed.Length; pair++)
        {
            Add(pair);
        }

        scale = present;
        (listed, taken) = (taken, listed);
        listed.Clear();
        var pairs = CollectionsMarshal.AsSpan(taken);
        foreach (var pair in pairs)
        {
            isListed[pair] = false;
        }

        return pairs;
    }
}
