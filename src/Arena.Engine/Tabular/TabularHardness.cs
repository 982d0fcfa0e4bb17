namespace Arena.Engine;

/// <summary>
/// Measures how hard an SSP is to learn, over the states that its optimal policy can reach. docs/reference/report.md
/// defines the measures.
/// </summary>
internal static class TabularHardness
{
    /// <summary>The states nearest the start stand for a larger model, which is then quick to measure.</summary>
    private const int MaxStates = 10_000;

    public static IEnumerable<(string Name, double Value)> Of(SspOracle oracle, bool hidesCosts)
    {
        var problem = oracle.Model.Problem;
        var gaps = new List<double>();
        var visits = new List<double>();
        var cheapestIsOptimal = new List<double>();
        var negligible = HardnessMeasures.Tie * oracle.StartValue;
        foreach (var state in OptimalPath(oracle))
        {
            var pairs = Enumerable.Range(problem.FirstPair[state], problem.ActionCount(state))
                .Where(pair => double.IsFinite(oracle.Gaps[pair]))
                .ToList();
            var wrong = pairs.FindAll(pair => oracle.Gaps[pair] > negligible);
            if (wrong.Count == 0)
            {
                continue;
            }

            var best = problem.Pair(state, oracle.Policy[state]);
            var second = wrong.MinBy(pair => oracle.Gaps[pair]);
            var gap = oracle.Gaps[second];
            gaps.Add(gap / oracle.StartValue);
            visits.Add((Variance(oracle, best, hidesCosts) + Variance(oracle, second, hidesCosts)) / (gap * gap));

            var least = pairs.Min(pair => problem.Costs[pair]);
            var cheapest = pairs.FindAll(pair => problem.Costs[pair] <= least + negligible);
            if (cheapest.Count < pairs.Count)
            {
                cheapestIsOptimal.Add(cheapest.TrueForAll(wrong.Contains) ? 0 : 1);
            }
        }

        return
        [
            (HardnessMeasures.Gap, HardnessMeasures.Median(gaps)),
            ("Samples to separate the best two actions", HardnessMeasures.Median(visits)),
            ("B* / V*(start)", oracle.Values.Where(double.IsFinite).Max() / oracle.StartValue),
            (HardnessMeasures.Cheapest, cheapestIsOptimal.Sum() / cheapestIsOptimal.Count),
        ];
    }

    private static List<int> OptimalPath(SspOracle oracle)
    {
        var model = oracle.Model;
        var reached = model.Start.Take(MaxStates).Select(start => start.State).Distinct().ToList();
        HashSet<int> seen = [.. reached, model.Problem.Goal];
        for (var k = 0; k < reached.Count && reached.Count < MaxStates; k++)
        {
            var pair = model.Problem.Pair(reached[k], oracle.Policy[reached[k]]);
            foreach (var next in model.Successors[model.FirstOutcome[pair]..model.FirstOutcome[pair + 1]])
            {
                if (seen.Add(next))
                {
                    reached.Add(next);
                }
            }
        }

        return reached;
    }

    /// <summary>The variance of what a visit tells of a pair: V* of the next state, and the cost if hidden.</summary>
    private static double Variance(SspOracle oracle, int pair, bool hidesCosts)
    {
        var model = oracle.Model;
        double Target(int outcome) => (hidesCosts ? model.Cost(pair, outcome) : 0)
            + (model.Successors[outcome] == model.Problem.Goal ? 0 : oracle.Values[model.Successors[outcome]]);
        var first = model.FirstOutcome[pair];
        var outcomes = Enumerable.Range(first, model.FirstOutcome[pair + 1] - first).ToList();
        var mean = outcomes.Sum(outcome => model.Probabilities[outcome] * Target(outcome));
        return outcomes.Sum(outcome => model.Probabilities[outcome] * Math.Pow(Target(outcome) - mean, 2));
    }
}
