namespace Arena.Agents.Scout;

/// <summary>
/// Counts the episodes in which each pair was its state's exit: the last action taken there. An action that keeps
/// leading back to its state may be tried a thousand times for one exit, and it is exits that a better action saves on.
/// </summary>
internal sealed class ExitCounts(TabularProblem problem)
{
    private const int None = -1;

    private readonly int[] byPair = new int[problem.PairCount];
    private readonly int[] byState = new int[problem.StateCount];
    private readonly int[] lastPairs = [.. Enumerable.Repeat(None, problem.StateCount)];
    private readonly List<int> visited = [];

    public int OfPair(int pair) => byPair[pair];

    public int OfState(int state) => byState[state];

    public void AddStep(int state, int pair)
    {
        if (lastPairs[state] == None)
        {
            visited.Add(state);
        }

        lastPairs[state] = pair;
    }

    public void EndEpisode()
    {
        foreach (var state in visited)
        {
            byPair[lastPairs[state]]++;
            byState[state]++;
            lastPairs[state] = None;
        }

        visited.Clear();
    }
}
