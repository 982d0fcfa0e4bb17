namespace Arena.Models.Solving;

/// <summary>Finds by graph search the states that can surely reach the goal, and a policy that does.</summary>
internal static class ProperPolicy
{
    /// <summary>A pair for each state, or -1 where no policy surely reaches the goal.</summary>
    public static int[] Find(SspModel model) => Find(model, (_, _) => true);

    /// <summary>The same among the pairs that <paramref name="allowed"/> admits, given a state and a pair.</summary>
    public static int[] Find(SspModel model, Func<int, int, bool> allowed)
    {
        var problem = model.Problem;
        var entering = new List<(int State, int Pair, double Probability)>?[problem.StateCount + 1];
        for (var state = 0; state < problem.StateCount; state++)
        {
            for (var pair = problem.FirstPair[state]; pair < problem.FirstPair[state + 1]; pair++)
            {
                for (var k = model.FirstOutcome[pair]; k < model.FirstOutcome[pair + 1]; k++)
                {
                    (entering[model.Successors[k]] ??= []).Add((state, pair, model.Probabilities[k]));
                }
            }
        }

        var risky = new bool[problem.PairCount];
        while (true)
        {
            // Likely steps are preferred, or the first policy could take astronomically long to arrive.
            var pairs = Enumerable.Repeat(-1, problem.StateCount).ToArray();
            var queue = new PriorityQueue<(int State, int Pair), double>([((problem.Goal, -1), 0)]);
            while (queue.TryDequeue(out var reached, out var distance))
            {
                if (reached.State != problem.Goal)
                {
                    if (pairs[reached.State] >= 0)
                    {
                        continue;
                    }

                    pairs[reached.State] = reached.Pair;
                }

                foreach (var (state, pair, probability) in entering[reached.State] ?? [])
                {
                    if (!risky[pair] && pairs[state] < 0 && allowed(state, pair))
                    {
                        queue.Enqueue((state, pair), distance + (1 / probability));
                    }
                }
            }

            var newlyRisky = Enumerable.Range(0, pairs.Length).Where(state => pairs[state] < 0)
                .SelectMany(state => entering[state] ?? []).Where(edge => !risky[edge.Pair]).ToList();
            if (newlyRisky.Count == 0)
            {
                return pairs;
            }

            newlyRisky.ForEach(edge => risky[edge.Pair] = true);
        }
    }
}
