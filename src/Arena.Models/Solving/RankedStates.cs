using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Arena.Models.Solving;

/// <summary>
/// A compact copy of the states of some consecutive ranks, so that sweeping them reads memory in order. Each action is
/// repeated until it leaves its state, which takes the slowness out of a rare exit.
/// </summary>
/// <param name="model">The whole model.</param>
/// <param name="order">The state of each rank.</param>
/// <param name="ranks">The rank of each state, the goal included.</param>
internal sealed class RankedStates(SspModel model, List<int> order, int[] ranks)
{
    /// <summary>A value has settled when it moves by less than this share of its step's cost, or by rounding.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>The relative error of a sum of a few terms: about twenty units in the last place.</summary>
    private const double Rounding = 4e-15;

    private readonly List<int> firstAction = [];
    private readonly List<(double Cost, int Pair, int End)> actions = [];
    private readonly List<int> successors = [];
    private readonly List<double> probabilities = [];
    private int first;

    public bool Holds(int start, int end) => start >= first && end < first + firstAction.Count;

    public void Load(int start, int end)
    {
        first = start;
        firstAction.Clear();
        actions.Clear();
        successors.Clear();
        probabilities.Clear();

        // A first entry that is no action lets each one find where its outcomes start.
        actions.Add(default);
        for (var rank = start; rank < end; rank++)
        {
            firstAction.Add(actions.Count);
            for (var action = 0; action < model.Problem.ActionCount(order[rank]); action++)
            {
                Add(order[rank], model.Problem.Pair(order[rank], action));
            }
        }

        firstAction.Add(actions.Count);
    }

    /// <summary>Updates values and pairs, both by rank, and returns the first rank that has not settled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Sweep(int start, int end, double[] values, int[] pairs)
    {
        var rows = CollectionsMarshal.AsSpan(actions);
        var next = CollectionsMarshal.AsSpan(successors);
        var chances = CollectionsMarshal.AsSpan(probabilities);
        var unsettled = end;
        var k = rows[firstAction[start - first] - 1].End;
        for (var rank = start; rank < end; rank++)
        {
            var best = 0;
            var least = double.PositiveInfinity;
            for (int action = firstAction[rank - first], last = firstAction[rank - first + 1]; action < last; action++)
            {
                var total = rows[action].Cost;
                for (var stop = rows[action].End; k < stop; k++)
                {
                    total += chances[k] * values[next[k]];
                }

                if (total < least)
                {
                    best = action;
                    least = total;
                }
            }

            if (rank < unsettled && Math.Abs(least - values[rank]) > (Tolerance * rows[best].Cost) + (Rounding * least))
            {
                unsettled = rank;
            }

            values[rank] = least;
            pairs[rank] = best > 0 ? rows[best].Pair : pairs[rank];
        }

        return unsettled;
    }

    private void Add(int state, int pair)
    {
        var from = successors.Count;
        var leaving = 0.0;
        for (var k = model.FirstOutcome[pair]; k < model.FirstOutcome[pair + 1]; k++)
        {
            if (model.Successors[k] != state)
            {
                leaving += model.Probabilities[k];
                successors.Add(ranks[model.Successors[k]]);
                probabilities.Add(model.Probabilities[k]);
            }
        }

        foreach (ref var probability in CollectionsMarshal.AsSpan(probabilities)[from..])
        {
            probability /= leaving;
        }

        actions.Add((model.Problem.Costs[pair] / leaving, pair, successors.Count));
    }
}
