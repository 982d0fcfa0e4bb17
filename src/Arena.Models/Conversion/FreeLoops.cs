namespace Arena.Models.Conversion;

/// <summary>
/// The free loops of an SSP: the largest sets of states among which a policy can move for ever at no cost (the maximal
/// end components of the free pairs). Each state of a loop surely reaches every other for nothing, so all have one
/// optimal value, and merging them keeps it. Afterwards staying for ever costs infinitely much, so a positive system,
/// which need not reach the goal, has the SSP's value in every state.
/// </summary>
internal sealed class FreeLoops
{
    /// <summary>A loop with no way out has an infinite value. Any positive cost of a step keeps that.</summary>
    private const double TrapCost = 1;

    private const int Unassigned = -1;

    private readonly SspModel ssp;
    private readonly TabularProblem problem;

    /// <summary>By pair: whether it is free, and not yet known to lead out of its state's loop.</summary>
    private readonly bool[] staysInLoop;

    /// <summary>The free pairs that may lead to each state.</summary>
    private readonly ILookup<int, (int State, int Pair)> arriving;

    /// <summary>The states of each merged state, in the order of their first members.</summary>
    private readonly int[][] groups;

    public FreeLoops(SspModel ssp)
    {
        this.ssp = ssp;
        problem = ssp.Problem;
        staysInLoop = [.. problem.Costs.Select((cost, pair) => cost == 0 && !Successors(pair).Contains(problem.Goal))];
        var moves =
            from state in States
            from pair in LoopPairs(state)
            from next in Successors(pair)
            select (Next: next, Origin: (state, pair));
        arriving = moves.ToLookup(move => move.Next, move => move.Origin);
        int[] components;
        do
        {
            components = StrongComponents();
        }
        while (DropPairsThatLeave(components));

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

        return builder.Build(ssp.Start.Select(start => (merged[start.State], start.Probability)), new());
    }

    private IEnumerable<int> Pairs(int state) => Enumerable.Range(problem.FirstPair[state], problem.ActionCount(state));

    private IEnumerable<int> LoopPairs(int state) => Pairs(state).Where(pair => staysInLoop[pair]);

    private IEnumerable<int> Outcomes(int pair) =>
        Enumerable.Range(ssp.FirstOutcome[pair], ssp.FirstOutcome[pair + 1] - ssp.FirstOutcome[pair]);

    private IEnumerable<int> Successors(int pair) => Outcomes(pair).Select(outcome => ssp.Successors[outcome]);

    /// <summary>Drops the pairs that may leave their state's component, and says whether there were any.</summary>
    private bool DropPairsThatLeave(int[] components)
    {
        var leaving = new Stack<(int State, int Pair)>(
            from state in States
            from pair in LoopPairs(state)
            where Successors(pair).Any(next => components[next] != components[state])
            select (state, pair));
        var found = leaving.Count > 0;
        while (leaving.TryPop(out var move))
        {
            if (!staysInLoop[move.Pair])
            {
                continue;
            }

            // No loop passes through a state that has lost its last pair. Seeing that now saves a round for each state.
            staysInLoop[move.Pair] = false;
            foreach (var earlier in LoopPairs(move.State).Any() ? [] : arriving[move.State])
            {
                leaving.Push(earlier);
            }
        }

        return found;
    }

    /// <summary>Kosaraju's algorithm over the pairs that remain. A component is named by one of its states.</summary>
    private int[] StrongComponents()
    {
        var components = new int[problem.StateCount];
        Array.Fill(components, Unassigned);
        var waiting = new Stack<int>();
        foreach (var root in LastFinishedFirst().Where(state => components[state] == Unassigned))
        {
            components[root] = root;
            waiting.Push(root);
            while (waiting.TryPop(out var state))
            {
                foreach (var (earlier, pair) in arriving[state])
                {
                    if (staysInLoop[pair] && components[earlier] == Unassigned)
                    {
                        components[earlier] = root;
                        waiting.Push(earlier);
                    }
                }
            }
        }

        return components;
    }

    /// <summary>A depth-first search with a stack of its own, as a path may have a million states.</summary>
    private Stack<int> LastFinishedFirst()
    {
        var finished = new Stack<int>();
        var seen = new bool[problem.StateCount];
        var waiting = new Stack<(int State, bool IsFinished)>(States.Select(state => (state, false)));
        while (waiting.TryPop(out var visit))
        {
            if (visit.IsFinished)
            {
                finished.Push(visit.State);
            }
            else if (!seen[visit.State])
            {
                seen[visit.State] = true;
                waiting.Push((visit.State, true));
                foreach (var next in LoopPairs(visit.State).SelectMany(Successors))
                {
                    waiting.Push((next, false));
                }
            }
        }

        return finished;
    }
}
