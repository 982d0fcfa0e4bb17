using Arena.Models.Text;
using static System.FormattableString;

namespace Arena.Models.Files;

/// <summary>Reads an SSP from rows of state, action, next_state, probability and cost.</summary>
internal sealed class SspTable(string path, ModelRequest request, IWarnings warnings)
{
    /// <summary>Reading stops after a screenful of faults.</summary>
    private const int MostFaults = 20;

    private static readonly string[] Columns =
        ["state", "action", "next_state", "probability", "cost", "start_probability"];

    private readonly HashSet<string> goals = [.. request.Goals.DefaultIfEmpty("goal").Select(name => name.Normalize())];
    private readonly Dictionary<string, int> states = [];

    // One copy of each name, however many rows repeat it.
    private readonly HashSet<string> names = [];
    private readonly HashSet<string> reachedGoals = [];
    private readonly Dictionary<(int State, string Action), int> pairs = [];
    private readonly Dictionary<string, double> startWeights = [];
    private readonly List<Row> rows = [];
    private readonly List<string> faults = [];
    private readonly Renormaliser renormaliser = new(warnings);

    public SspModel Read(string text)
    {
        foreach (var (line, cells) in Table.Rows(text, path, Columns[..^1], optional: Columns[^1]))
        {
            AddRow(line, cells);
        }

        foreach (var goal in goals.Except(reachedGoals))
        {
            var hint = Spelling.Hint(goal, rows.Select(row => row.Next).Distinct());
            Fault($"{path}: no row leads to the goal \"{goal}\".{hint} The option goal names another.");
        }

        var starts = Starts();
        ThrowFaults();

        // States and actions keep the order in which the file first names them.
        rows.Sort((a, b) => (a.State, a.Pair, a.Line).CompareTo((b.State, b.Pair, b.Line)));
        var stateNames = states.Keys.ToArray();
        var actionsAsRead = pairs.Keys.Select(pair => pair.Action).ToArray();
        var actionNames = new List<string>(pairs.Count);
        var firstPair = new List<int>(states.Count);
        var builder = new SspModelBuilder(pairs.Count, rows.Count);
        for (int first = 0, end; first < rows.Count; first = end)
        {
            var row = rows[first];
            end = rows.FindIndex(first, other => other.Pair != row.Pair) is >= 0 and var found ? found : rows.Count;
            if (row.State == firstPair.Count)
            {
                firstPair.Add(actionNames.Count);
                builder.AddState();
            }

            actionNames.Add(actionsAsRead[row.Pair]);
            AddAction(builder, stateNames[row.State], actionNames[^1], rows[first..end]);
        }

        ThrowFaults();
        var weight = starts.Sum(start => start.Weight);
        return builder.Build(
            starts.Select(start => (states[start.Name], start.Weight / weight)),
            Labels(stateNames, actionNames, firstPair));
    }

    private static SspLabels Labels(string[] states, List<string> actions, List<int> firstPair) =>
        new() { State = state => states[state], Action = (state, action) => actions[firstPair[state] + action] };

    private void AddRow(int line, string[] cells)
    {
        var state = Shared(cells[0]);
        var action = Shared(cells[1]);
        var next = Shared(cells[2]);
        var probability = Number(cells, 3, line);
        var cost = Number(cells, 4, line);
        var startWeight = cells[5].Length > 0 ? Number(cells, 5, line) : 0;
        if (startWeight > 0)
        {
            startWeights.TryAdd(state, startWeight);
            if (startWeights[state] != startWeight)
            {
                Fault($"{path}, line {line}: the state \"{state}\" already has another start_probability.");
            }
        }

        if (goals.Contains(next))
        {
            reachedGoals.Add(next);
        }

        if (!goals.Contains(state))
        {
            states.TryAdd(state, states.Count);
            var pair = (State: states[state], action);
            pairs.TryAdd(pair, pairs.Count);
            rows.Add(new(pair.State, pairs[pair], line, next, probability, cost));
        }
    }

    private (string Name, double Weight)[] Starts()
    {
        var total = startWeights.Values.Sum();
        if (startWeights.Count > 0 && !Renormaliser.IsNearOne(total))
        {
            Fault(Invariant($"{path}: the states' start_probability sums to {total:G10}, not 1."));
        }

        if (states.Count == 0)
        {
            Fault($"{path}: the table has no state but the goal.");
        }

        (string Name, double Weight)[] starts =
            request.Starts.Count > 0 ? [.. request.Starts.Select(start => (start.Name.Normalize(), start.Weight))]
            : startWeights.Count > 0 ? [.. startWeights.Select(start => (start.Key, start.Value))]
            : [.. states.Keys.Take(1).Select(name => (name, 1.0))];
        foreach (var (name, _) in starts.Where(start => !states.ContainsKey(start.Name)))
        {
            Fault($"{path}: the start \"{name}\" is no state with actions.{Spelling.Hint(name, states.Keys)}");
        }

        return starts;
    }

    private void AddAction(SspModelBuilder builder, string state, string action, List<Row> outcomes)
    {
        var total = outcomes.Sum(outcome => outcome.Probability);
        if (!Renormaliser.IsOne(total))
        {
            var place = $"{path}, line {outcomes[0].Line}";
            var fault = renormaliser.Review(total, place, $"state \"{state}\", action \"{action}\"");
            if (fault is not null)
            {
                Fault(fault);
                return;
            }
        }

        builder.AddAction();
        foreach (var (_, _, line, next, probability, cost) in outcomes)
        {
            if (states.TryGetValue(next, out var target) || goals.Contains(next))
            {
                builder.AddOutcome(goals.Contains(next) ? SspModelBuilder.Goal : target, probability / total, cost);
            }
            else
            {
                Fault($"{path}, line {line}: the state \"{next}\" has no action, and is no goal."
                    + Spelling.Hint(next, states.Keys.Concat(goals)));
            }
        }
    }

    private string Shared(string name)
    {
        if (names.TryGetValue(name, out var first))
        {
            return first;
        }

        names.Add(name);
        return name;
    }

    private double Number(string[] cells, int column, int line)
    {
        if (!Numbers.TryParse(cells[column], out var value, out var problem) || value < 0)
        {
            Fault($"{path}, line {line}: {Columns[column]} is \"{cells[column]}\", but must be a number of at least 0"
                + (problem.Length > 0 ? $"; {problem}." : "."));
        }

        return value;
    }

    private void Fault(string message)
    {
        faults.Add(message);
        if (faults.Count == MostFaults)
        {
            ThrowFaults();
        }
    }

    private void ThrowFaults()
    {
        if (faults.Count > 0)
        {
            throw new InputException(string.Join('\n', faults));
        }
    }

    private readonly record struct Row(int State, int Pair, int Line, string Next, double Probability, double Cost);
}
