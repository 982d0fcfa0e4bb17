using System.Collections.Immutable;
using static System.FormattableString;

namespace Arena.Engine;

/// <summary>
/// Takes what an agent states of the problem that it sees, checks it, and puts it in the model's terms.
/// </summary>
/// <param name="firstChoice">
/// The index of each state's first pair or input as the agent sees them, and their number.
/// </param>
/// <param name="isOfFlow">Whether the problem is a positive system.</param>
/// <param name="permutation">How the run shows its problem, or null.</param>
internal sealed class StatementForm(ImmutableArray<int> firstChoice, bool isOfFlow, ScaledPermutation? permutation)
{
    /// <summary>Allows for weights that were normalised in single precision.</summary>
    private const double Rounding = 1e-5;

    private int StateCount => firstChoice.Length - 1;

    /// <summary>The weight of each of the model's pairs or inputs; null if the agent states no policy.</summary>
    public double[]? PolicyOf(IAgent agent)
    {
        var weights = new double[firstChoice[^1]];
        if (!agent.TryCopyPolicy(weights))
        {
            return null;
        }

        for (var state = 0; state < StateCount; state++)
        {
            Normalise(state, weights.AsSpan(firstChoice[state]..firstChoice[state + 1]));
        }

        return permutation is null ? weights : Array.ConvertAll(permutation.ShownChoice, shown => weights[shown]);
    }

    /// <summary>In the model's order and unit of cost; null if the agent states none.</summary>
    public double[]? QValuesOf(IAgent agent)
    {
        var ofStates = isOfFlow ? StateCount : 0;
        var q = new double[ofStates + firstChoice[^1]];
        q.AsSpan().Fill(double.NaN);
        if (!agent.TryCopyQValues(q))
        {
            return null;
        }

        var places = permutation?.ShownState.Take(ofStates)
            .Concat(permutation.ShownChoice.Select(shown => ofStates + shown));
        return places is null ? q : [.. places.Select(place => q[place] / permutation!.Unit)];
    }

    private void Normalise(int state, Span<double> weights)
    {
        var sum = 0.0;
        foreach (var weight in weights)
        {
            sum += weight >= 0 ? weight : throw Illegal(state, Invariant($"has the weight {weight}"));
        }

        var isWhole = Math.Abs(sum - 1) <= Rounding;
        if (!isWhole && !(isOfFlow && sum < 1))
        {
            throw Illegal(state, Invariant($"has weights that sum to {sum}"));
        }

        foreach (ref var weight in weights)
        {
            weight /= isWhole ? sum : 1;
        }
    }

    private RuleException Illegal(int state, string fault) => new(isOfFlow
        ? $"the stated policy is illegal: block {state} {fault}. Shares are at least 0, and sum to at most 1"
        : $"the stated policy is illegal: state {state} {fault}. Chances are at least 0, and sum to 1");
}
