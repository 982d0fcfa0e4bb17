using System.Text;
using Arena.Hosting;
using Arena.Models;
using static System.FormattableString;

namespace Arena.Tools.Searching;

/// <summary>An action's cost, and its chance of leading to each state and, last, to the goal.</summary>
internal sealed record SmallAction(decimal Cost, decimal[] Chances)
{
    /// <summary>The outcomes that it can have.</summary>
    public IEnumerable<int> Outcomes => Enumerable.Range(0, Chances.Length).Where(next => Chances[next] > 0);

    /// <summary>Its likeliest outcome, whose chance is what the others leave.</summary>
    public int Likeliest => Outcomes.MaxBy(next => Chances[next]);

    /// <summary>The action with a new chance for one outcome. Another outcome makes up the difference.</summary>
    public SmallAction WithChance(int next, decimal chance, int other)
    {
        decimal[] chances = [.. Chances];
        chances[other] += chances[next] - chance;
        chances[next] = chance;
        return this with { Chances = chances };
    }
}

/// <summary>An SSP of a few states, which starts in the first. Its numbers are decimal, so they stay round.</summary>
internal sealed class SmallModel(SmallAction[][] states)
{
    /// <summary>Values that differ by less than this factor are a tie, up to the solver's rounding.</summary>
    public const double Tie = 1 + 1e-6;

    private const int IdLetters = 8;

    public SmallAction[][] States => states;

    public int Goal => states.Length;

    public IEnumerable<(int State, int Action)> Pairs =>
        states.Index().SelectMany(state => Enumerable.Range(0, state.Item.Length), (state, k) => (state.Index, k));

    /// <summary>The text of its model file.</summary>
    public string Csv => field ??= WriteCsv();

    /// <summary>Equal models have equal ones.</summary>
    public string Id => field ??= Fingerprint.Of(Csv)[..IdLetters];

    public SspSolution Solution => field ??= Solver.Solve(Build());

    /// <summary>The most steps that the optimal policy is expected to take from a state.</summary>
    public double OptimalSteps => new SmallModel(
        [.. states.Select((actions, state) => new[] { actions[Solution.Policy[state]] with { Cost = 1 } })])
        .Solution.Values.Max();

    public SmallAction this[(int State, int Action) pair] => states[pair.State][pair.Action];

    public static string ActionName(int action) => $"{(char)('a' + action)}";

    public string StateName(int state) => state == Goal ? "goal" : $"s{state + 1}";

    public SmallModel With((int State, int Action) pair, SmallAction action) =>
        WithActions(pair.State, states[pair.State].Select((old, k) => k == pair.Action ? action : old));

    public SmallModel WithActions(int state, IEnumerable<SmallAction> actions) =>
        new([.. states.Select((old, k) => k == state ? [.. actions] : old)]);

    public SmallModel WithEach(Func<SmallAction, SmallAction> change) =>
        new([.. states.Select(actions => actions.Select(change).ToArray())]);

    public SmallModel Without((int State, int Action) pair) =>
        WithActions(pair.State, states[pair.State].Where((_, action) => action != pair.Action));

    /// <summary>The model without a state. What led there leads to another.</summary>
    public SmallModel Without(int state, int instead)
    {
        var redirected = WithEach(action => action.WithChance(state, 0, instead));
        return redirected.Only([.. Enumerable.Range(0, Goal).Where(other => other != state)]);
    }

    /// <summary>The model without the states that the start cannot lead to.</summary>
    public SmallModel Reachable()
    {
        List<int> found = [0];
        for (var k = 0; k < found.Count; k++)
        {
            found.AddRange([.. states[found[k]].SelectMany(action => action.Outcomes).Except([.. found, Goal])]);
        }

        return found.Count == Goal ? this : Only([.. found.Order()]);
    }

    /// <summary>The least cost to go from a pair's state, if that state has only the pair's action.</summary>
    public double ValueOfInsisting((int State, int Action) pair) =>
        WithActions(pair.State, [this[pair]]).Solution.Values[pair.State];

    public bool IsOptimal((int State, int Action) pair) => ValueOfInsisting(pair) <= Tie * Solution.Values[pair.State];

    private SmallModel Only(int[] kept) => new SmallModel([.. kept.Select(state => states[state])]).WithEach(action =>
        action with { Chances = [.. kept.Append(Goal).Select(next => action.Chances[next])] });

    private SspModel Build()
    {
        var builder = new SspModelBuilder();
        foreach (var actions in states)
        {
            builder.AddState();
            foreach (var action in actions)
            {
                builder.AddAction();
                foreach (var next in action.Outcomes)
                {
                    builder.AddOutcome(
                        next == Goal ? SspModelBuilder.Goal : next, (double)action.Chances[next], (double)action.Cost);
                }
            }
        }

        return builder.Build();
    }

    private string WriteCsv()
    {
        var text = new StringBuilder("state,action,next_state,probability,cost\n");
        foreach (var pair in Pairs)
        {
            foreach (var next in this[pair].Outcomes)
            {
                text.Append(Invariant($"{StateName(pair.State)},{ActionName(pair.Action)},{StateName(next)},"));
                text.Append(Invariant($"{Ladder.Text(this[pair].Chances[next])},{Ladder.Text(this[pair].Cost)}\n"));
            }
        }

        return text.ToString();
    }
}
