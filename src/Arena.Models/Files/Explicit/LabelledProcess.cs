using System.Runtime.InteropServices;
using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>A model checker's MDP or Markov chain: numbered states with labels. A goal label makes it an SSP.</summary>
internal sealed class LabelledProcess(string path, IWarnings warnings)
{
    public const string IntervalFault = "this is an interval model, whose probabilities are ranges. "
        + "An SSP needs one probability for each transition.";

    private readonly List<Transition> transitions = [];
    private readonly Dictionary<int, double> stateCosts = [];
    private readonly Dictionary<(int State, int Choice), string> actionNames = [];
    private readonly Renormaliser renormaliser = new(warnings);
    private bool sorted = true;

    public Dictionary<string, List<int>> Labels { get; } = [];

    /// <summary>Whether the file gives costs. If not, each step costs 1.</summary>
    public bool HasCosts { get; set; }

    public int StateCount { get; private set; }

    public void Add(SourceLine line, (int State, int Choice, int Next) key, double probability, double cost)
    {
        sorted &= transitions.Count == 0 || transitions[^1].Key.CompareTo(key) <= 0;
        transitions.Add(new(key, line.Number, probability, cost));
        StateCount = Math.Max(StateCount, Math.Max(key.State, key.Next) + 1);
    }

    /// <summary>Reads a transition's probability.</summary>
    public double Probability(SourceLine line, string word) =>
        renormaliser.ReadProbability(word, path, line.Number) ?? line.Probability(word, "the probability");

    public void NameAction(int state, int choice, string name) => actionNames[(state, choice)] = name;

    /// <summary>Counts states that no transition names.</summary>
    public void DeclareStates(int count) => StateCount = Math.Max(StateCount, count);

    public void DeclareLabel(string label) => Labels.TryAdd(Names.Canonical(label), []);

    public void Label(string label, int state)
    {
        DeclareLabel(label);
        Labels[Names.Canonical(label)].Add(state);
    }

    public void AddStateCost(int state, double cost) => stateCosts[state] = stateCosts.GetValueOrDefault(state) + cost;

    /// <summary>Adds to the cost of a transition, or returns false if there is no such transition.</summary>
    public bool TryAddCost((int State, int Choice, int Next) key, double cost)
    {
        var all = Sorted();
        var found = all.BinarySearch(new Transition(key, 0, 0, 0));
        while (found > 0 && all[found - 1].Key == key)
        {
            found--;
        }

        for (var k = found; k >= 0 && k < all.Length && all[k].Key == key; k++)
        {
            all[k] = all[k] with { Cost = all[k].Cost + cost };
        }

        return found >= 0;
    }

    public SspModel ToSsp(ModelRequest request)
    {
        if (transitions.Count == 0)
        {
            throw new InputException($"{path}: the file has no transitions.");
        }

        request = Names.Canonical(request);
        Names.WarnOfCase(path, "labels", Labels.Keys, warnings);
        var goals = (request.Goals.Count > 0 ? request.Goals : [DefaultGoal()]).SelectMany(States).ToHashSet();
        var starts = Starts(request);
        if (!HasCosts)
        {
            warnings.Warn($"{path}: no rewards were found, so each step costs 1.");
        }

        CloseDeadlocks(starts.Select(start => start.State), goals);

        // A start that is also a goal stays as a state, whose one action ends the episode for free.
        var started = starts.Select(start => start.State).ToHashSet();
        var kept = transitions.Select(transition => transition.Key.State).Where(state => !goals.Contains(state))
            .Concat(started).Distinct().Order().ToArray();
        var builder = new SspModelBuilder(kept.Length, transitions.Count);
        var choices = new List<int>();
        var rest = Sorted();
        foreach (var state in kept)
        {
            builder.AddState();
            rest = rest[Leading(rest, state, static (transition, state) => transition.Key.State < state)..];
            var own = rest[..Leading(rest, state, static (transition, state) => transition.Key.State == state)];
            if (goals.Contains(state))
            {
                builder.AddAction().AddOutcome(SspModelBuilder.Goal, 1, 0);
                choices.Add(0);
                continue;
            }

            while (!own.IsEmpty)
            {
                var length = Leading(own, own[0].Key.Choice, static (other, choice) => other.Key.Choice == choice);
                choices.Add(own[0].Key.Choice);
                AddAction(builder, own[..length], kept, goals);
                own = own[length..];
            }
        }

        // The labels outlive this reader, so they must not hold on to its transitions.
        var names = actionNames;
        var weight = starts.Sum(start => start.Weight);
        TabularProblem? problem = null;
        var model = builder.Build(
            starts.Select(start => (Array.BinarySearch(kept, start.State), start.Weight / weight)),
            new()
            {
                State = state => $"{kept[state]}",
                Action = (state, action) => problem is not null && choices[problem.Pair(state, action)] is var choice
                    ? names.TryGetValue((kept[state], choice), out var name) ? $"{choice}:{name}" : $"{choice}"
                    : $"{action}",
            });
        problem = model.Problem;
        transitions.Clear();
        transitions.TrimExcess();
        return model;
    }

    private static int Leading(ReadOnlySpan<Transition> all, int value, Func<Transition, int, bool> belongs)
    {
        var count = 0;
        while (count < all.Length && belongs(all[count], value))
        {
            count++;
        }

        return count;
    }

    /// <summary>As in PRISM, a state with no action stays where it is.</summary>
    private void CloseDeadlocks(IEnumerable<int> starts, HashSet<int> goals)
    {
        var acts = new bool[StateCount];
        transitions.ForEach(transition => acts[transition.Key.State] = true);
        var deadlocks = transitions.Select(transition => transition.Key.Next).Concat(starts)
            .Where(state => !goals.Contains(state) && !acts[state]).Distinct().ToList();
        foreach (var state in deadlocks)
        {
            Add(default, (state, 0, state), probability: 1, cost: 0);
        }

        if (deadlocks.Count > 0)
        {
            var others = deadlocks.Count > 1 ? $" So do {deadlocks.Count - 1} more." : "";
            warnings.Warn(
                $"{path}: the state {deadlocks.Min()} has no action and is no goal, so it stays put.{others}");
        }
    }

    private void AddAction(SspModelBuilder builder, ReadOnlySpan<Transition> outcomes, int[] kept, HashSet<int> goals)
    {
        var (state, choice, _) = outcomes[0].Key;
        var total = 0.0;
        foreach (var outcome in outcomes)
        {
            total += outcome.Probability;
        }

        if (!Renormaliser.IsOne(total))
        {
            var place = $"{path}, line {outcomes[0].Line}";
            var fault = renormaliser.Review(total, place, $"state {state}, choice {choice}");
            if (fault is not null)
            {
                throw new InputException(fault);
            }
        }

        builder.AddAction();
        foreach (var ((_, _, next), line, probability, cost) in outcomes)
        {
            var paid = HasCosts ? cost + stateCosts.GetValueOrDefault(state) : 1;
            var target = goals.Contains(next) ? SspModelBuilder.Goal : Array.BinarySearch(kept, next);
            builder.AddOutcome(target, probability / total, double.IsFinite(paid)
                ? paid
                : throw new InputException($"{path}, line {line}: the rewards of this transition overflow."));
        }
    }

    private List<(int State, double Weight)> Starts(ModelRequest request)
    {
        if (request.Starts.Count > 0)
        {
            return [.. request.Starts.SelectMany(start => States(start.Name) is var states
                ? states.Select(state => (state, start.Weight / states.Count))
                : [])];
        }

        var initial = Labels.GetValueOrDefault("init") ?? [];
        if (initial.Count != 1)
        {
            warnings.Warn($"{path}: {initial.Count} states are labelled init, so episodes start in "
                + (initial.Count == 0 ? "state 0." : "one of them, drawn uniformly."));
        }

        return [.. initial.DefaultIfEmpty(0).Select(state => (state, 1.0))];
    }

    private string DefaultGoal()
    {
        string[] candidates = Labels.ContainsKey("goal") ? ["goal"] : [.. Labels.Keys.Except(["init", "deadlock"])];
        if (candidates is not [var goal])
        {
            throw new InputException(
                $"{path}: name the goal, a label or a state, with --goal or the option goal.{Known()}");
        }

        warnings.Warn($"{path}: the goal is the label \"{goal}\".");
        return goal;
    }

    private List<int> States(string name) =>
        Labels.TryGetValue(name, out var states)
            ? states.Count > 0 ? states : throw new InputException($"{path}: no state has the label \"{name}\".")
            : int.TryParse(name, out var state) && (uint)state < StateCount ? [state]
            : throw new InputException(
                $"{path}: \"{name}\" is no label or state.{Spelling.Hint(name, Labels.Keys)}{Known()}");

    private string Known() =>
        Labels.Count == 0 ? " There are no labels." : $" The labels are {string.Join(", ", Labels.Keys.Take(30))}.";

    private Span<Transition> Sorted()
    {
        if (!sorted)
        {
            transitions.Sort();
            sorted = true;
        }

        return CollectionsMarshal.AsSpan(transitions);
    }

    private readonly record struct Transition(
        (int State, int Choice, int Next) Key, int Line, double Probability, double Cost) : IComparable<Transition>
    {
        public int CompareTo(Transition other) => Key.CompareTo(other.Key);
    }
}
