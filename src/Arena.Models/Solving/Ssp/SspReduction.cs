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

    private readonly SspModel model;

    /// <summary>The pair of the model that each choice of the equation is.</summary>
    private readonly List<int> pairs;

    /// <summary>Set for a model with free pairs: those that stay within a free loop or arrive for nothing.</summary>
    private readonly (EnteringPairs Entering, bool[] IsInner, int[] FreePairs)? free;

    public SspReduction(SspModel model)
    {
        this.model = model;
        var problem = model.Problem;
        var entering = new EnteringPairs(model);
        var proper = new ProperPolicy(model, entering);
        int[]? loops = null;
        if (problem.Costs.Contains(0))
        {
            var freePairs = new ProperPolicy(model, entering, pair => problem.Costs[pair] == 0).Pairs;
            var isInner = new bool[problem.PairCount];
            for (var pair = 0; pair < isInner.Length; pair++)
            {
                isInner[pair] =
                    problem.Costs[pair] == 0 && proper.IsUsable[pair] && freePairs[entering.Owner[pair]] < 0;
            }

            loops = FreeLoops.Find(model, isInner, entering);
            free = (entering, isInner, freePairs);
        }

        var members = proper.Order.FindAll(state => free is null || free.Value.FreePairs[state] < 0);
        Unknowns = new int[problem.StateCount + 1];
        var count = Number(members, loops);
        for (var state = 0; state <= problem.StateCount; state++)
        {
            var hasValueZero = state == problem.Goal || free?.FreePairs[state] >= 0;
            Unknowns[state] = hasValueZero ? count : proper.Pairs[state] < 0 ? Trapped : Unknowns[state];
        }

        pairs = new(problem.PairCount);
        Equation = Build(loops is null ? members : members.OrderBy(state => Unknowns[state]), count, proper);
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
        if (free is var (entering, isInner, freePairs))
        {
            bool IsAllowed(int pair) => entering.Owner[pair] is var state && PairOf(state) is >= 0 and var exit
                ? entering.Owner[exit] == state ? pair == exit : isInner[pair]
                : pair == freePairs[state];
            found = new ProperPolicy(model, entering, IsAllowed).Pairs;
        }

        return [.. found.Select((pair, state) => pair < 0 ? 0 : pair - problem.FirstPair[state])];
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
}
