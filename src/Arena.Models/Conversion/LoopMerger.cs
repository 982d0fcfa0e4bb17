using Arena.Models.Solving;

namespace Arena.Models.Conversion;

/// <summary>
/// Merges the <see cref="FreeLoops"/> of an SSP. Each state of a loop surely reaches every other for nothing, so all
/// have one optimal value, and merging them keeps it. Afterwards staying for ever costs infinitely much, so a positive
/// system, which need not reach the goal, has the SSP's value in every state.
/// </summary>
internal sealed class LoopMerger
{
    /// <summary>A loop with no way out has an infinite value. Any positive cost of a step keeps that.</summary>
    private const double TrapCost = 1;

    private readonly SspModel ssp;
    private readonly TabularProblem problem;

    /// <summary>By pair: whether it is free, and stays within its state's loop.</summary>
    private readonly bool[] staysInLoop;

    /// <summary>The states of each merged state, in the order of their first members.</summary>
    private readonly int[][] groups;

    public LoopMerger(SspModel ssp)
    {
        this.ssp = ssp;
        problem = ssp.Problem;
        staysInLoop = [.. problem.Costs.Select(cost => cost == 0)];
        var components = FreeLoops.Find(ssp, staysInLoop, new(ssp));
        groups = [.. States.GroupBy(state => components[state]).Select(group => group.ToArray())];
        Loops = [.. groups.Where(group => LoopPairs(group[0]).Any())];
    }

    /// <summary>The states of each loop.</summary>
    public IReadOnlyList<int[]> Loops { get; }

    private IEnumerable<int> States => Enumerable.Range(0, problem.StateCount);

    /// <summary>The SSP in which each loop is one state, with all its members' actions but the loop's own.</summary>
    public SspModel Merge()
    {
        var merged = new int[problem.StateCount + 1];
        merged[problem.Goal] = SspModelBuilder.Goal;
        foreach (var (index, group) in groups.Index())
        {
            Array.ForEach(group, state => merged[state] = index);
        }

        var builder = new SspModelBuilder();
        foreach (var (index, group) in groups.Index())
        {
            builder.AddState();
            var kept = group.SelectMany(Pairs).Where(pair => !staysInLoop[pair]).ToList();
            if (kept.Count == 0)
            {
                builder.AddAction().AddOutcome(index, 1, TrapCost);
            }

            foreach (var pair in kept)
            {
                builder.AddAction();
                foreach (var outcome in Outcomes(pair))
                {
                    builder.AddOutcome(
                        merged[ssp.Successors[outcome]], ssp.Probabilities[outcome], ssp.Cost(pair, outcome));
                }
            }
        }

        var labels = new SspLabels { State = index => ssp.Labels.State(groups[index][0]), Action = NameOfKeptAction };
        return builder.Build(ssp.Start.Select(start => (merged[start.State], start.Probability)), labels);
    }

    /// <summary>An action of a loop also names the member that takes it.</summary>
    private string NameOfKeptAction(int index, int action)
    {
        var names =
            from state in groups[index]
            from pair in Pairs(state)
            where !staysInLoop[pair]
            let name = ssp.Labels.Action(state, pair - problem.FirstPair[state])
            select groups[index].Length == 1 ? name : $"{name} from {ssp.Labels.State(state)}";
        return names.ElementAtOrDefault(action) ?? "stay";
    }

    private IEnumerable<int> Pairs(int state) => Enumerable.Range(problem.FirstPair[state], problem.ActionCount(state));

    private IEnumerable<int> LoopPairs(int state) => Pairs(state).Where(pair => staysInLoop[pair]);

    private IEnumerable<int> Outcomes(int pair) =>
        Enumerable.Range(ssp.FirstOutcome[pair], ssp.FirstOutcome[pair + 1] - ssp.FirstOutcome[pair]);
}
