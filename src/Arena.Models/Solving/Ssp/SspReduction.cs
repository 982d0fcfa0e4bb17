using System.Runtime.CompilerServices;

namespace Arena.Models.Solving;

/// <summary>
/// Brings an SSP into a form in which every policy that does not arrive has an infinite cost. States of infinite value
/// are left out, those of value 0 join the goal, and each free loop becomes one unknown. Unknowns are numbered from the
/// goal outwards.
/// </summary>
internal sealed class SspReduction
{
    /// <summary>Stands for the unknown of a state that cannot surely reach the goal.</summary>
    public const int Trapped = -1;

    /// <summary>
    /// From this size on, the search's memory is collected so that the equation can reuse it. That spares a sixth of
    /// the peak memory and of the time.
    /// </summary>
    private const int MinOutcomesToCollect = 4_000_000;

    private readonly SspModel model;

    /// <summary>The pair of the model that each choice of the equation is.</summary>
    private readonly List<int> pairs;

    /// <summary>Null for a model with no free pair.</summary>
    private readonly FreeSteps? free;

    public SspReduction(SspModel model)
    {
        this.model = model;
        var problem = model.Problem;
        (var proper, free) = Search(model);
        if (model.Successors.Length >= MinOutcomesToCollect)
        {
            GC.Collect();
        }

        var members = proper.Order.FindAll(state => free is null || free.ArrivingPairs[state] < 0);
        Unknowns = new int[problem.StateCount + 1];
        var count = Number(members, free?.Loops);
        for (var state = 0; state <= problem.StateCount; state++)
        {
            if (state == problem.Goal || free?.ArrivingPairs[state] >= 0)
            {
                Unknowns[state] = count;
            }
            else if (proper.Pairs[state] < 0)
            {
                Unknowns[state] = Trapped;
            }
        }

        pairs = new(problem.PairCount);
        Equation = Build(free is null ? members : members.OrderBy(state => Unknowns[state]), count, proper);
    }

    public SspEquation Equation { get; }

    /// <summary>The unknown of each state and of the goal. That of the goal is one past the equation's last.</summary>
    public int[] Unknowns { get; }

    /// <summary>An action for each state. Within a free loop, it leads to the state whose pair was chosen.</summary>
    public int[] ActionsOf(int[] policy)
    {
        var problem = model.Problem;
        var chosen = Array.ConvertAll(policy, choice => pairs[choice]);
        int PairOf(int state) => (uint)Unknowns[state] < chosen.Length ? chosen[Unknowns[state]] : -1;
        int[] found = [.. Enumerable.Range(0, problem.StateCount).Select(PairOf)];
        if (free is not null)
        {
            var owners = free.Entering.Owner;
            bool IsAllowed(int pair)
            {
                var state = owners[pair];
                var exit = PairOf(state);
                if (exit < 0)
                {
                    return pair == free.ArrivingPairs[state];
                }

                return owners[exit] == state ? pair == exit : free.IsInner[pair];
            }

            found = new ProperPolicy(model, free.Entering, IsAllowed).Pairs;
        }

        return [.. found.Select((pair, state) => pair < 0 ? 0 : pair - problem.FirstPair[state])];
    }

    /// <summary>Finds the states that can surely arrive, and what can be done for free.</summary>
    private static (ProperPolicy Proper, FreeSteps? Free) Search(SspModel model)
    {
        var problem = model.Problem;
        var entering = new EnteringPairs(model);
        var proper = new ProperPolicy(model, entering);
        if (!problem.Costs.Contains(0))
        {
            return (proper, null);
        }

        var arrivingPairs = new ProperPolicy(model, entering, pair => problem.Costs[pair] == 0).Pairs;
        var isInner = new bool[problem.PairCount];
        for (var pair = 0; pair < isInner.Length; pair++)
        {
            isInner[pair] =
                problem.Costs[pair] == 0 && proper.IsUsable[pair] && arrivingPairs[entering.Owner[pair]] < 0;
        }

        var loops = FreeLoops.Find(model, isInner, entering);
        return (proper, new(entering, arrivingPairs, isInner, loops));
    }

    /// <summary>Gives each loop a number where its first state comes, and returns how many there are.</summary>
    private int Number(List<int> members, int[]? loops)
    {
        var numbers = new int[loops?.Length ?? 0];
        Array.Fill(numbers, -1);
        var count = 0;
        foreach (var state in members)
        {
            var isNew = loops is null || numbers[loops[state]] < 0;
            Unknowns[state] = isNew ? count : numbers[loops![state]];
            count += isNew ? 1 : 0;
            if (loops is not null)
            {
                numbers[loops[state]] = Unknowns[state];
            }
        }

        return count;
    }

    /// <summary>Each pair is repeated until it leaves its unknown, so its outcomes that stay are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SspEquation Build(IEnumerable<int> members, int count, ProperPolicy proper)
    {
        var problem = model.Problem;
        var successors = model.Successors;
        var firstOutcome = model.FirstOutcome;
        var probabilities = model.Probabilities;
        var equation = new SspEquation(count, problem.PairCount, successors.Length);
        var last = -1;
        foreach (var state in members)
        {
            var unknown = Unknowns[state];
            for (var pair = problem.FirstPair[state]; pair < problem.FirstPair[state + 1]; pair++)
            {
                if (!proper.IsUsable[pair])
                {
                    continue;
                }

                for (var k = firstOutcome[pair]; k < firstOutcome[pair + 1]; k++)
                {
                    if (Unknowns[successors[k]] != unknown)
                    {
                        equation.AddOutcome(Unknowns[successors[k]], probabilities[k]);
                    }
                }

                var isProper = unknown > last && pair == proper.Pairs[state];
                if (equation.EndChoice(unknown, problem.Costs[pair], isProper))
                {
                    pairs.Add(pair);
                }
            }

            last = unknown;
        }

        return equation;
    }

    /// <summary>What can be done at no cost.</summary>
    /// <param name="Entering">The model's pairs by the states that they may lead to.</param>
    /// <param name="ArrivingPairs">By state, a pair with which it surely arrives for nothing, or -1.</param>
    /// <param name="IsInner">Whether each pair stays within a free loop.</param>
    /// <param name="Loops">The number of each state's free loop.</param>
    private sealed record FreeSteps(EnteringPairs Entering, int[] ArrivingPairs, bool[] IsInner, int[] Loops);
}
