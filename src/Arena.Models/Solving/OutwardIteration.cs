namespace Arena.Models.Solving;

/// <summary>
/// Value iteration for a large SSP with no free step. States are ranked by their distance from the goal, and a window
/// slides outwards as its first states settle. Where steps mostly lead towards the goal, one pass does the work of
/// hundreds of sweeps.
/// </summary>
internal sealed class OutwardIteration
{
    /// <summary>Below this many states, exact elimination is quick whatever the model.</summary>
    private const int LeastStates = 300;

    /// <summary>The states swept together: few enough for their copy to stay in the processor's cache.</summary>
    private const int Window = 1 << 15;

    /// <summary>This many windows are copied at once, so that sliding seldom needs a new copy.</summary>
    private const int LoadedWindows = 4;

    /// <summary>A window that is slow to settle moves on once its states have been swept about this often.</summary>
    private const int MostSweeps = 128;

    /// <summary>Iteration gives up after this many updates for each state.</summary>
    private const long MostUpdatesPerState = 10_000;

    private readonly List<int> order;
    private readonly int[] ranks;
    private readonly RankedStates loaded;

    /// <summary>
    /// By rank. The last two entries are for the goal, and for all states that cannot surely reach it.
    /// </summary>
    private readonly double[] values;

    private readonly int[] pairs;
    private long updates;

    public OutwardIteration(SspModel model)
    {
        var proper = new ProperPolicy(model);
        order = proper.Order;
        ranks = [.. proper.Pairs.Select(_ => order.Count + 1), order.Count];
        values = [.. order.Select(_ => double.PositiveInfinity), 0, double.PositiveInfinity];
        pairs = [.. order.Select(state => proper.Pairs[state]), -1, -1];
        loaded = new(model, order, ranks);
        for (var rank = 0; rank < order.Count; rank++)
        {
            // A guess on the high side, or the states beyond the window would lure its policy away from the goal.
            ranks[order[rank]] = rank;
            for (var k = model.FirstOutcome[pairs[rank]]; k < model.FirstOutcome[pairs[rank] + 1]; k++)
            {
                var retried = model.Problem.Costs[pairs[rank]] / model.Probabilities[k];
                values[rank] = Math.Min(values[rank], (2 * retried) + values[ranks[model.Successors[k]]]);
            }
        }
    }

    public static bool Suits(SspModel model) =>
        model.Problem.StateCount >= LeastStates && !model.Problem.Costs.Contains(0);

    /// <summary>
    /// The values and greedy pairs, by state, after each pass. The caller stops when it can certify them.
    /// </summary>
    public IEnumerable<(double[] Values, int[] Pairs)> Passes()
    {
        var moved = true;
        while (moved && updates <= MostUpdatesPerState * order.Count)
        {
            moved = Pass();
            var states = ranks.SkipLast(1);
            yield return ([.. states.Select(rank => values[rank])], [.. states.Select(rank => pairs[rank])]);
        }
    }

    private bool Pass()
    {
        var moved = false;
        var before = updates + (MostSweeps * Math.Min(Window, order.Count));
        for (var start = 0; start < order.Count;)
        {
            var end = Math.Min(start + Window, order.Count);
            if (!loaded.Holds(start, end))
            {
                loaded.Load(start, Math.Min(start + (LoadedWindows * Window), order.Count));
            }

            var unsettled = loaded.Sweep(start, end, values, pairs);
            moved |= unsettled < end;
            updates += end - start;
            start = Math.Max(unsettled, (int)Math.Ceiling((double)(updates - before) / MostSweeps));
        }

        return moved;
    }
}
