using System.Runtime.CompilerServices;

namespace Arena.Models.Solving;

/// <summary>
/// Finds by graph search the states that can surely reach the goal, and a policy that does. That is the proof that the
/// other states' values are infinite.
/// </summary>
internal sealed class ProperPolicy
{
    /// <summary>Searches among the pairs that <paramref name="allowed"/> admits.</summary>
    public ProperPolicy(SspModel model, EnteringPairs entering, Predicate<int>? allowed = null)
    {
        var problem = model.Problem;
        IsUsable = new bool[problem.PairCount];
        for (var pair = 0; pair < IsUsable.Length; pair++)
        {
            IsUsable[pair] = allowed is null || allowed(pair);
        }

        Pairs = new int[problem.StateCount];
        var pruning = new Pruning(model, entering, IsUsable);
        do
        {
            SearchFromGoal(entering);
        }
        while (BarRiskyPairs(entering, pruning));
    }

    /// <summary>A pair for each state, or -1 where no policy surely reaches the goal.</summary>
    public int[] Pairs { get; }

    /// <summary>Whether a pair is allowed, and leads only to the goal and to states that have a pair.</summary>
    public bool[] IsUsable { get; }

    /// <summary>The states that have a pair, nearest to the goal first.</summary>
    public List<int> Order { get; } = [];

    /// <summary>Likely steps are preferred, or the policy could take astronomically long to arrive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SearchFromGoal(EnteringPairs entering)
    {
        var goal = Pairs.Length;
        var distances = new double[goal + 1];
        distances.AsSpan(0, goal).Fill(double.PositiveInfinity);
        Array.Fill(Pairs, -1);
        Order.Clear();
        var queue = new PriorityQueue<int, double>([(goal, 0)]);
        while (queue.TryDequeue(out var reached, out var distance))
        {
            if (distance > distances[reached])
            {
                continue;
            }

            Order.Add(reached);
            foreach (var (pair, tries) in entering.Of(reached))
            {
                var state = entering.Owner[pair];
                if (distance + tries < distances[state] && IsUsable[pair])
                {
                    distances[state] = distance + tries;
                    Pairs[state] = pair;
                    queue.Enqueue(state, distances[state]);
                }
            }
        }

        Order.RemoveAt(0);
    }

    /// <summary>
    /// Bars each pair that may lead to a state with no way to the goal, and says whether a state with a way lost one.
    /// </summary>
    private bool BarRiskyPairs(EnteringPairs entering, Pruning pruning)
    {
        var isChanged = false;
        var isDoomed = new bool[Pairs.Length];
        void Doom(int state)
        {
            foreach (var (pair, _) in isDoomed[state] ? [] : entering.Of(state))
            {
                isChanged |= pruning.Remove(pair) && Pairs[entering.Owner[pair]] >= 0;
            }

            isDoomed[state] = true;
        }

        for (var state = 0; state < Pairs.Length; state++)
        {
            if (Pairs[state] < 0)
            {
                Doom(state);
            }
        }

        pruning.ForEachClosedSet(closed => closed.ForEach(Doom));
        return isChanged;
    }
}
