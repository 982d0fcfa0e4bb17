using Arena.Models.Text;
using static System.FormattableString;

namespace Arena.Models.Files;

/// <summary>Reads an SSP from rows of state, action, next_state, probability and cost.</summary>
internal sealed class SspTable(string path, ModelRequest request, IWarnings warnings)
{
    /// <summary>A sum this near to 1 is taken for rounded probabilities.</summary>
    public const double Rounding = 0.0101;

    private static readonly string[] Columns =
        ["state", "action", "next_state", "probability", "cost", "start_probability"];

    private readonly OrderedDictionary<string, OrderedDictionary<string, List<Outcome>>> states = [];
    private readonly HashSet<string> goals = request.Goals.Count > 0 ? [.. request.Goals] : ["goal"];
    private readonly List<string> faults = [];

    public SspModel Read(string text)
    {
        var (named, weights) = (new HashSet<string>(), new Dictionary<string, double>());
        foreach (var (line, cells) in Table.Rows(text, path, Columns[..^1], optional: Columns[^1]))
        {
            var outcome = new Outcome(line, cells[2], Number(cells, 3, line), Number(cells, 4, line));
            named.Add(outcome.Next);
            if (cells[5].Length > 0 && Number(cells, 5, line) is > 0 and var share
                && !weights.TryAdd(cells[0], share) && weights[cells[0]] != share)
            {
                faults.Add($"{path}, line {line}: the state \"{cells[0]}\" already has another start_probability.");
            }

            if (!goals.Contains(cells[0]))
            {
                states.TryAdd(cells[0], []);
                states[cells[0]].TryAdd(cells[1], []);
                states[cells[0]][cells[1]].Add(outcome);
            }
        }

        faults.AddRange(goals.Where(goal => !named.Contains(goal)).Select(goal =>
            $"{path}: no row leads to the goal \"{goal}\".{Spelling.Hint(goal, named)} The option goal names another."));
        if (weights.Count > 0 && Math.Abs(weights.Values.Sum() - 1) > Rounding)
        {
            faults.Add(Invariant($"{path}: the states' start_probability sums to {weights.Values.Sum():G10}, not 1."));
        }

        var starts = request.Starts.Count > 0 ? request.Starts
            : weights.Count > 0 ? [.. weights.Select(start => (start.Key, start.Value))]
            : [.. states.Keys.Take(1).Select(name => (name, 1.0))];
        faults.AddRange(starts.Where(start => !states.ContainsKey(start.Name)).Select(start =>
            $"{path}: the start \"{start.Name}\" is no state with actions.{Spelling.Hint(start.Name, states.Keys)}"));
        faults.AddRange(states.Count == 0 ? [$"{path}: the table has no state but the goal."] : []);
        ThrowFaults();

        var builder = new SspModelBuilder();
        foreach (var (state, actions) in states)
        {
            builder.AddState();
            foreach (var (action, outcomes) in actions)
            {
                AddAction(builder, $"state \"{state}\", action \"{action}\"", outcomes);
            }
        }

        ThrowFaults();
        var (names, weight) = (states.Keys.ToArray(), starts.Sum(start => start.Weight));
        var actionNames = states.Values.Select(actions => actions.Keys.ToArray()).ToArray();
        return builder.Build(
            starts.Select(start => (states.IndexOf(start.Name), start.Weight / weight)),
            new() { State = state => names[state], Action = (state, action) => actionNames[state][action] });
    }

    private void AddAction(SspModelBuilder builder, string pair, List<Outcome> outcomes)
    {
        var total = outcomes.Sum(outcome => outcome.Probability);
        if (Math.Abs(total - 1) > 1e-9)
        {
            var message = Invariant($"{path}, line {outcomes[0].Line}: the probabilities of {pair} sum to {total:G10}, not 1.");
            if (Math.Abs(total - 1) > Rounding)
            {
                faults.Add(message);
                return;
            }

            warnings.Warn(message + " They were taken as rounded, and renormalised.");
        }

        builder.AddAction();
        foreach (var (line, next, probability, cost) in outcomes)
        {
            if (goals.Contains(next) || states.ContainsKey(next))
            {
                builder.AddOutcome(goals.Contains(next) ? SspModelBuilder.Goal : states.IndexOf(next), probability / total, cost);
            }
            else if (faults.Count < 100)
            {
                faults.Add($"{path}, line {line}: the state \"{next}\" has no action, and is no goal.{Spelling.Hint(next, states.Keys.Concat(goals))}");
            }
        }
    }

    private double Number(string[] cells, int column, int line)
    {
        if (!Numbers.TryParse(cells[column], out var value, out var problem) || value < 0)
        {
            faults.Add($"{path}, line {line}: {Columns[column]} is \"{cells[column]}\", but must be a number of at least 0{(problem.Length > 0 ? "; " : "")}{problem}.");
        }

        return value;
    }

    private void ThrowFaults()
    {
        if (faults.Count > 0)
        {
            throw new InputException(string.Join('\n', faults.Take(20)));
        }
    }

    private readonly record struct Outcome(int Line, string Next, double Probability, double Cost);
}
