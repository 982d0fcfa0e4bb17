namespace Arena.Models.Solving;

/// <summary>
/// Removes pairs from a set, and finds the small sets of states that the remaining pairs then cannot leave. A search of
/// the whole model finds those too, but on a walk it finds one at a time, which takes quadratic time.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="entering">The model's pairs by the states that they may lead to.</param>
/// <param name="isKept">Says which pairs are in the set.</param>
internal sealed class Pruning(SspModel model, EnteringPairs entering, bool[] isKept)
{
    /// <summary>A search from one state gives up after so many outcomes.</summary>
    private const int MaxOutcomes = 32;

    /// <summary>The states that have lost a pair since they were last searched from.</summary>
    private readonly Queue<int> losers = new();
    private readonly bool[] isLoser = new bool[model.Problem.StateCount];
    private readonly List<int> reached = [];

    /// <summary>Returns whether the pair was still in the set.</summary>
    public bool Remove(int pair)
    {
        var wasKept = isKept[pair];
        isKept[pair] = false;
        var state = entering.Owner[pair];
        if (wasKept && !isLoser[state])
        {
            isLoser[state] = true;
            losers.Enqueue(state);
        }

        return wasKept;
    }

    /// <summary>
    /// Each list is valid until the next. Pairs may be removed in between, and that may close more sets.
    /// </summary>
    public IEnumerable<List<int>> ClosedSets()
    {
        while (losers.TryDequeue(out var state))
        {
            isLoser[state] = false;
            if (ReachesFewStatesAndNoGoal(state))
            {
                yield return reached;
            }
        }
    }

    private bool ReachesFewStatesAndNoGoal(int start)
    {
        var problem = model.Problem;
        reached.Clear();
        reached.Add(start);
        var outcomes = 0;
        for (var searched = 0; searched < reached.Count; searched++)
        {
            var state = reached[searched];
            for (var pair = problem.FirstPair[state]; pair < problem.FirstPair[state + 1]; pair++)
            {
                for (var k = model.FirstOutcome[pair]; isKept[pair] && k < model.FirstOutcome[pair + 1]; k++)
                {
                    var next = model.Successors[k];
                    outcomes++;
                    if (next == problem.Goal || outcomes > MaxOutcomes)
                    {
                        return false;
                    }

                    if (!reached.Contains(next))
                    {
                        reached.Add(next);
                    }
                }
            }
        }

        return true;
    }
}
