using System.Runtime.CompilerServices;

namespace Arena.Models.Solving;

/// <summary>
/// Removes pairs from a set, and finds the sets of states that the remaining pairs then cannot leave. A search of the
/// whole model finds those too, but on a walk it finds one at a time, which takes quadratic time. A set can only have
/// closed if one of its states has lost a pair, so this searches from those, with a budget that grows until it serves.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="entering">The model's pairs by the states that they may lead to.</param>
/// <param name="isKept">Says which pairs are in the set.</param>
internal sealed class Pruning(SspModel model, EnteringPairs entering, bool[] isKept)
{
    /// <summary>The outcomes that a search may look at, at first: enough for a state with a short loop.</summary>
    private const int FirstBudget = 32;

    /// <summary>Searches that are repeated with budgets that grow by this factor waste a third of the last.</summary>
    private const int BudgetGrowth = 4;

    /// <summary>After looking at so many times the model's outcomes, a search of the whole model is cheaper.</summary>
    private const int MaxWorkInModels = 4;

    /// <summary>The states that have lost a pair since they were last searched from.</summary>
    private readonly Queue<int> losers = new();
    private readonly bool[] isLoser = new bool[model.Problem.StateCount];

    /// <summary>The states whose search ran out of its budget.</summary>
    private readonly List<int> undecided = [];

    private readonly List<int> reached = [];
    private readonly bool[] isReached = new bool[model.Problem.StateCount];
    private long work;

    /// <summary>Whether a state is in the closed set that is being handled.</summary>
    public bool IsInClosedSet(int state) => isReached[state];

    /// <summary>Returns whether the pair was still in the set.</summary>
    public bool Remove(int pair)
    {
        var wasKept = isKept[pair];
        isKept[pair] = false;
        if (wasKept)
        {
            AddLoser(entering.Owner[pair]);
        }

        return wasKept;
    }

    /// <summary>
    /// Finds closed sets until it seems to be no use, and hands each to an action. That may remove pairs, and so close
    /// more sets. Some closed sets may be left.
    /// </summary>
    public void ForEachClosedSet(Action<List<int>> handle)
    {
        work = 0;
        var maxWork = (long)MaxWorkInModels * model.Successors.Length;
        for (long budget = FirstBudget; losers.Count > 0; budget *= BudgetGrowth)
        {
            while (losers.TryDequeue(out var state))
            {
                var isDue = isLoser[state] && work < maxWork;
                isLoser[state] = false;
                if (isDue && IsClosedAround(state, work + budget))
                {
                    reached.ForEach(member => isLoser[member] = false);
                    handle(reached);
                }
            }

            undecided.ForEach(AddLoser);
            undecided.Clear();
        }
    }

    private void AddLoser(int state)
    {
        if (!isLoser[state])
        {
            isLoser[state] = true;
            losers.Enqueue(state);
        }
    }

    /// <summary>Whether a search from a state ends without the goal, before the work has reached a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsClosedAround(int start, long maxWork)
    {
        var problem = model.Problem;
        foreach (var state in reached)
        {
            isReached[state] = false;
        }

        reached.Clear();
        Reach(start);
        for (var searched = 0; searched < reached.Count; searched++)
        {
            var state = reached[searched];
            for (var pair = problem.FirstPair[state]; pair < problem.FirstPair[state + 1]; pair++)
            {
                var successors = isKept[pair]
                    ? model.Successors[model.FirstOutcome[pair]..model.FirstOutcome[pair + 1]]
                    : [];
                work += Math.Max(1, successors.Length);
                if (work > maxWork)
                {
                    undecided.Add(start);
                    return false;
                }

                foreach (var next in successors)
                {
                    if (next == problem.Goal)
                    {
                        return false;
                    }

                    Reach(next);
                }
            }
        }

        return true;
    }

    private void Reach(int state)
    {
        if (!isReached[state])
        {
            isReached[state] = true;
            reached.Add(state);
        }
    }
}
