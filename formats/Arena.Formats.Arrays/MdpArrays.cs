using System.Globalization;
using Arena.Models;
using static System.FormattableString;

namespace Arena.Formats.Arrays;

/// <summary>
/// Reads an MDP from P[action, state, next], and R[state, action], R[state] or R[action, state, next]. States and
/// actions are named by their numbers from 0. A state lacks an action whose row of P is 0, or whose reward is minus
/// infinity.
/// </summary>
internal sealed class MdpArrays
{
    /// <summary>Allows for probabilities in single precision.</summary>
    private const double Rounding = 1e-6;

    /// <summary>As in a table, a sum this near to 1 is taken as rounded, with a warning.</summary>
    private const double NearOne = 0.0101;

    private readonly Variables variables;
    private readonly ModelRequest request;
    private readonly double discount;
    private readonly IWarnings warnings;
    private readonly int states;
    private readonly int actions;

    /// <summary>By state: each action that it has, with its outcomes.</summary>
    private readonly List<(int Action, Outcome[] Outcomes)>[] choices;
    private bool hasWarned;

    public MdpArrays(Variables variables, ModelRequest request, double discount, IWarnings warnings)
    {
        this.variables = variables;
        this.request = request;
        this.discount = discount;
        this.warnings = warnings;
        var p = variables.Get("P").AtLeast(0);
        var order = OrderOf(p);
        (actions, states, _) = order(p.Shape[0], p.Shape[1], p.Shape.ElementAtOrDefault(2));
        actions = Math.Max(1, actions);
        var reward = RewardsOf(variables.Get("R"), p.Shape, order);
        choices = [.. Enumerable.Range(0, states).Select(_ => new List<(int, Outcome[])>())];
        var pairs =
            from entry in p.Entries
            let at = order(entry.I, entry.J, entry.K)
            orderby at.Action, at.Next
            group new Outcome(at.Next, entry.Value, reward(at.Action, at.State, at.Next)) by (at.State, at.Action);
        foreach (var pair in pairs.Where(pair => !pair.Any(outcome => double.IsNegativeInfinity(outcome.Reward))))
        {
            choices[pair.Key.State].Add((pair.Key.Action, [.. pair]));
        }
    }

    private delegate (int Action, int State, int Next) AxisOrder(int i, int j, int k);

    public SspModel Read()
    {
        var goals = request.Goals.Count > 0
            ? request.Goals.Select(StateNamed).ToHashSet()
            : [.. Enumerable.Range(0, states).Where(state => discount == 1 && IsAtRest(state))];
        if (goals.Count == 0 && discount == 1)
        {
            throw new InputException("no state is a goal, which is one that stays as it is with no reward. "
                + "Give the discount, or name a goal.");
        }

        int[] kept = [.. Enumerable.Range(0, states).Where(state => !goals.Contains(state))];
        int IndexOf(int state) => goals.Contains(state) ? SspModelBuilder.Goal : Array.BinarySearch(kept, state);
        var builder = new SspModelBuilder();
        var rewards = new List<double>();
        foreach (var state in kept)
        {
            builder.AddState();
            if (choices[state].Count == 0)
            {
                throw new InputException($"state {state} has no action, as all its rows of P are 0.");
            }

            foreach (var (action, outcomes) in choices[state])
            {
                var total = TotalOf(outcomes, $"state {state}, action {action}");
                builder.AddAction();
                Array.ForEach(
                    outcomes, outcome => builder.AddOutcome(IndexOf(outcome.Next), outcome.Chance / total, 0));
                rewards.AddRange(outcomes.Select(outcome => outcome.Reward));
            }
        }

        var starts = Starts(kept).Select(start => IndexOf(start.State) >= 0
            ? (State: IndexOf(start.State), start.Weight)
            : throw new InputException($"the start {start.State} is a goal.")).ToList();
        var weight = starts.Sum(start => start.Weight);
        int[][] names = [.. kept.Select(state => choices[state].Select(choice => choice.Action).ToArray())];
        var labels = new SspLabels { State = k => $"{kept[k]}", Action = (k, action) => $"{names[k][action]}" };
        var dynamics = builder.Build(starts.Select(start => (start.State, start.Weight / weight)), labels);
        return ModelConversion.WithRewards(dynamics, rewards, discount);
    }

    /// <summary>Other orders of the axes are accepted where the shape allows no other reading.</summary>
    private static AxisOrder OrderOf(NumberArray p) => p.Shape switch
    {
        [> 0, > 0 and var b, var c] when b == c => (action, state, next) => (action, state, next),
        [> 0 and var a, > 0, var c] when a == c => (state, action, next) => (action, state, next),
        [> 0 and var a, var b, ..] when a == b => (state, next, action) => (action, state, next),
        _ => throw new InputException($"P is {p.ShapeText}, but must be actions by states by states."),
    };

    private Func<int, int, int, double> RewardsOf(NumberArray r, int[] shapeOfP, AxisOrder order)
    {
        var values = new Dictionary<(int, int, int), double>();
        if (r.Shape.Length == 3 && r.Shape.SequenceEqual(shapeOfP))
        {
            r.Entries.ForEach(entry => values[order(entry.I, entry.J, entry.K)] = entry.Value);
            return (action, state, next) => values.GetValueOrDefault((action, state, next));
        }

        if (r.Shape.SequenceEqual([states, actions]))
        {
            r.Entries.ForEach(entry => values[(entry.J, entry.I, 0)] = entry.Value);
            return (action, state, _) => values.GetValueOrDefault((action, state, 0));
        }

        var ofStates = r.Length == states ? r.ToVector(states) : throw new InputException(
            $"R is {r.ShapeText}, but must be {states} by {actions}, for the states and actions of P, which is "
            + $"{string.Join(" by ", shapeOfP)}.");
        return (_, state, _) => ofStates[state];
    }

    private bool IsAtRest(int state) =>
        choices[state].All(choice => choice.Outcomes is [var only] && only.Next == state && only.Reward == 0);

    private int StateNamed(string name) =>
        int.TryParse(name, CultureInfo.InvariantCulture, out var state) && (uint)state < states
            ? state
            : throw new InputException($"there is no state \"{name}\". The states are 0 to {states - 1}.");

    private IEnumerable<(int State, double Weight)> Starts(int[] kept)
    {
        if (request.Starts.Count > 0)
        {
            return request.Starts.Select(start => (StateNamed(start.Name), start.Weight));
        }

        return variables.Find("start")?.AtLeast(0).ToVector(states) is { } chances && chances.Sum() > 0
            ? chances.Select((chance, state) => (state, chance)).Where(start => start.chance > 0)
            : [(kept.Length > 0 ? kept[0] : throw new InputException("every state is a goal."), 1)];
    }

    private double TotalOf(Outcome[] outcomes, string pair)
    {
        var total = outcomes.Sum(outcome => outcome.Chance);
        var message = Invariant($"the probabilities of {pair} sum to {total:G10}, not 1.");
        if (outcomes.Any(outcome => !double.IsFinite(outcome.Reward)))
        {
            throw new InputException($"the reward of {pair} is no finite number.");
        }

        if (Math.Abs(total - 1) > NearOne)
        {
            throw new InputException($"{message} The axes of P are the action, the state and the next state.");
        }

        if (Math.Abs(total - 1) > Rounding && !hasWarned)
        {
            hasWarned = true;
            warnings.Warn($"In P, {message} Sums so near to 1 were taken as rounded, and renormalised.");
        }

        return total;
    }

    private readonly record struct Outcome(int Next, double Chance, double Reward);
}
