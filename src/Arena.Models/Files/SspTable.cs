using Arena.Models.Text;
using static System.FormattableString;

namespace Arena.Models.Files;

/// <summary>Reads an SSP from rows of state, action, next_state, probability, and cost or reward.</summary>
internal sealed class SspTable(string path, ModelRequest request, IWarnings warnings)
{
    /// <summary>Reading stops after a screenful of faults.</summary>
    private const int MaxFaults = 20;

    /// <summary>Stands for a name with no row of its own. It is neither a state nor the builder's goal.</summary>
    private const int NoState = -2;

    private static readonly string[] Columns =
        ["state", "action", "next_state", "probability", "cost or reward", "start_probability"];

    private readonly HashSet<string> goals = [.. request.Goals.DefaultIfEmpty("goal").Select(Names.Canonical)];
    private readonly NameTable names = new();
    private readonly NameTable actions = new();

    // By a name's number: its state, the goal or no state.
    private readonly List<int> stateOfName = [];
    private readonly List<string> states = [];
    private readonly HashSet<string> reachedGoals = [];
    private readonly Dictionary<string, double> startWeights = [];
    private readonly TableRows rows = new();
    private readonly List<string> faults = [];
    private readonly Renormaliser renormaliser = new(warnings);
    private readonly DecimalMarks marks = new(path);
    private readonly double? discount = ConversionOptions.Read("discount", path, request);

    /// <summary>The reward of each outcome, for a table of rewards or a discounted one; otherwise null.</summary>
    private List<double>? rewards;
    private bool hasCosts;

    public SspModel Read()
    {
        ReadRows();
        marks.RefuseAmbiguity();
        Names.WarnOfCase(path, "states", names.All, warnings);
        Names.WarnOfCase(path, "actions", actions.All, warnings);
        foreach (var goal in goals.Except(reachedGoals).Where(_ => !(discount < 1) || request.Goals.Count > 0))
        {
            var reached = Enumerable.Range(0, rows.Count).Select(index => names[rows[index].Next]).Distinct();
            Fault($"{path}: no row leads to the goal \"{goal}\".{Spelling.Hint(goal, reached)} "
                + $"The option goal names another{(hasCosts ? "" : ", and a discounted problem needs discount")}.");
        }

        var starts = Starts();
        ThrowFaults();
        var model = Build(starts);
        try
        {
            return rewards is null ? model : ModelConversion.WithRewards(model, rewards, discount ?? 1);
        }
        catch (InputException fault)
        {
            throw new InputException($"{path}: {fault.Message}");
        }
    }

    private static SspLabels Labels(List<string> states, NameTable actions, int[] actionOfPair, int[] firstPair) =>
        new()
        {
            State = state => states[state],
            Action = (state, action) => actions[actionOfPair[firstPair[state] + action]],
        };

    private void ReadRows()
    {
        using var text = TextFile.Open(path, warnings);
        using var table = new Table(text, path, Columns[..^1], optional: Columns[^1]);
        hasCosts = table.Has("cost");
        rewards = hasCosts && discount is null ? null : [];
        while (table.MoveNext())
        {
            AddRow(table);
        }
    }

    private void AddRow(Table table)
    {
        var name = AddName(table[0]);
        var next = AddName(table[2]);
        var probability = Probability(table, 3);
        var cost = (hasCosts ? 1 : -1) * Number(table, 4, isSigned: rewards is not null);
        var startWeight = table[5].IsEmpty ? 0 : Probability(table, 5);
        marks.SeeProbability(table[3], table.Line);
        marks.SeeCost(table[4], table.Line);
        marks.SeeProbability(table[5], table.Line);
        if (startWeight > 0)
        {
            startWeights.TryAdd(names[name], startWeight);
            if (startWeights[names[name]] != startWeight)
            {
                Fault($"{path}, line {table.Line}: the state \"{names[name]}\" already has another start_probability.");
            }
        }

        if (stateOfName[next] == SspModelBuilder.Goal)
        {
            reachedGoals.Add(names[next]);
        }

        if (stateOfName[name] == NoState)
        {
            stateOfName[name] = states.Count;
            states.Add(names[name]);
        }

        if (stateOfName[name] != SspModelBuilder.Goal)
        {
            rows.Add(new(stateOfName[name], actions.Add(table[1]), next, table.Line, probability, cost));
        }
    }

    private int AddName(ReadOnlySpan<char> written)
    {
        var name = names.Add(written);
        if (name == stateOfName.Count)
        {
            stateOfName.Add(goals.Contains(names[name]) ? SspModelBuilder.Goal : NoState);
        }

        return name;
    }

    private int StateOf(string name) => names.Find(name) is >= 0 and var number ? stateOfName[number] : NoState;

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
            request.Starts.Count > 0 ? [.. Names.Canonical(request).Starts]
            : startWeights.Count > 0 ? [.. startWeights.Select(start => (start.Key, start.Value))]
            : [.. states.Take(1).Select(name => (name, 1.0))];
        foreach (var (name, _) in starts.Where(start => StateOf(start.Name) < 0))
        {
            Fault($"{path}: the start \"{name}\" is no state with actions.{Spelling.Hint(name, states)}");
        }

        return starts;
    }

    /// <summary>States and actions keep the order in which the file first names them.</summary>
    private SspModel Build((string Name, double Weight)[] starts)
    {
        var (order, pairCount) = rows.Grouped(states.Count, actions.All.Count);
        var actionOfPair = new int[pairCount];
        var firstPair = new int[states.Count];
        var builder = new SspModelBuilder(pairCount, rows.Count);
        var state = -1;
        var end = 0;
        for (var pair = 0; pair < pairCount; pair++)
        {
            var first = end;
            var row = rows[order[first]];
            while (end < order.Length && rows[order[end]].State == row.State && rows[order[end]].Action == row.Action)
            {
                end++;
            }

            if (row.State != state)
            {
                state = row.State;
                firstPair[state] = pair;
                builder.AddState();
            }

            actionOfPair[pair] = row.Action;
            AddAction(builder, order.AsSpan(first..end));
        }

        ThrowFaults();
        var weight = starts.Sum(start => start.Weight);
        return builder.Build(
            starts.Select(start => (StateOf(start.Name), start.Weight / weight)),
            Labels(states, actions, actionOfPair, firstPair));
    }

    private void AddAction(SspModelBuilder builder, ReadOnlySpan<int> outcomes)
    {
        var total = 0.0;
        foreach (var index in outcomes)
        {
            total += rows[index].Probability;
        }

        if (!Renormaliser.IsOne(total))
        {
            var first = rows[outcomes[0]];
            var action = $"state \"{states[first.State]}\", action \"{actions[first.Action]}\"";
            var fault = renormaliser.Review(total, $"{path}, line {first.Line}", action);
            if (fault is not null)
            {
                Fault(fault);
                return;
            }
        }

        builder.AddAction();
        foreach (var index in outcomes)
        {
            var (_, _, next, line, probability, cost) = rows[index];
            if (stateOfName[next] != NoState)
            {
                builder.AddOutcome(stateOfName[next], probability / total, rewards is null ? cost : 0);
                if (probability > 0)
                {
                    rewards?.Add(-cost);
                }
            }
            else
            {
                Fault($"{path}, line {line}: the state \"{names[next]}\" has no action, and is no goal."
                    + Spelling.Hint(names[next], states.Concat(goals)));
            }
        }
    }

    private double Probability(Table table, int column) =>
        renormaliser.ReadProbability(table[column], path, table.Line) ?? Number(table, column);

    private double Number(Table table, int column, bool isSigned = false)
    {
        if (!Numbers.TryParse(table[column], out var value, out var problem) || (value < 0 && !isSigned))
        {
            var name = column != 4 ? Columns[column] : hasCosts ? "cost" : "reward";
            Fault($"{path}, line {table.Line}: {name} is \"{table[column]}\", but must be a number"
                + $"{(isSigned ? "" : " of at least 0")}{(problem.Length > 0 ? $"; {problem}." : ".")}");
        }

        return value;
    }

    private void Fault(string message)
    {
        faults.Add(message);
        if (faults.Count == MaxFaults)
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
}
