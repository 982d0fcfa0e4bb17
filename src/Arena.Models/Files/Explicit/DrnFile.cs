using System.Text.RegularExpressions;
using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>Reads an MDP or a Markov chain in Storm's direct encoding.</summary>
internal sealed partial class DrnFile(string path, IWarnings warnings)
{
    private readonly LabelledProcess process = new(path, warnings);
    private readonly Dictionary<string, SourceLine> header = [];
    private string[] rewardModels = [];
    private int[] chosen = [];

    public SspModel Read(ModelRequest request)
    {
        var text = TextFile.Read(path, warnings);
        using var lines = SourceLine.Split(text, path).Where(line => !line.StartsWith("//")).GetEnumerator();
        var states = ReadHeader(lines);
        RefuseIntervals(text);
        process.DeclareStates(states);
        ChooseRewards(request.Rewards);
        var state = -1;
        var choice = -1;
        var cost = 0.0;
        SourceLine? emptyAction = null;
        while (lines.MoveNext())
        {
            var line = lines.Current;
            if (choice >= 0 && !line.StartsWith("action") && line.Text.Split(':') is [var next, var probability]
                && !line.StartsWith("state"))
            {
                var key = (state, choice, line.Index(next, "the next state", states - 1));
                process.Add(line, key, process.Probability(line, probability), cost);
                emptyAction = null;
                continue;
            }

            if (emptyAction is not null)
            {
                break;
            }

            var parts = Entry().Match(line.Text).Groups;
            if (parts["kind"].Value == "state")
            {
                state++;
                if (line.Index(parts["name"].Value, "the state", states - 1) != state)
                {
                    throw line.Fault($"state {state} must come next.");
                }

                choice = -1;
                process.AddStateCost(state, Cost(line, parts["rewards"]));
                foreach (Capture label in parts["label"].Captures)
                {
                    process.Label(label.Value.Trim('"'), state);
                }
            }
            else if (parts["kind"].Value == "action" && state >= 0 && !parts["label"].Success)
            {
                choice++;
                cost = Cost(line, parts["rewards"]);
                emptyAction = line;
                if (parts["name"].Value is not "__NOLABEL__" and var name && !name.All(char.IsAsciiDigit))
                {
                    process.NameAction(state, choice, name);
                }
            }
            else
            {
                throw line.Fault("expected \"state N\", its \"action NAME\", or that action's \"NEXT : PROBABILITY\".");
            }
        }

        return emptyAction is { } action ? throw action.Fault("no \"NEXT : PROBABILITY\" follows this action.")
            : state + 1 == states ? process.ToSsp(request)
            : throw header["@nr_states"].Fault($"the header promises {states} states, but {state + 1} follow.");
    }

    [GeneratedRegex("""
        ^\s*(?<kind>state|action)\s+(?<name>(?>[^\s\[]+))(\s*\[(?<rewards>[^\]]*)\])?
        (?>\s+(?<label>"[^"]*"|[^\s\["]\S*))*\s*$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Entry();

    [GeneratedRegex(@":(?<=^[ \t]*\d+[ \t]*:)[ \t]*\[", RegexOptions.Multiline)]
    private static partial Regex IntervalTransition();

    /// <summary>Storm names intervals in the header. Without that, they show as "NEXT : [LOW, HIGH]".</summary>
    private void RefuseIntervals(string text)
    {
        if (header.TryGetValue("@value_type", out var type)
            && type.Text.Contains("interval", StringComparison.OrdinalIgnoreCase))
        {
            throw type.Fault(LabelledProcess.IntervalFault);
        }

        if (IntervalTransition().Match(text) is { Success: true, Index: var place })
        {
            var line = new SourceLine(path, text.AsSpan(0, place).Count('\n') + 1, "");
            throw line.Fault(LabelledProcess.IntervalFault);
        }
    }

    /// <summary>Reads up to @model, and returns the number of states.</summary>
    private int ReadHeader(IEnumerator<SourceLine> lines)
    {
        var section = "";
        while (lines.MoveNext() && !lines.Current.StartsWith("@model"))
        {
            var line = lines.Current;
            if (!line.StartsWith("@"))
            {
                header[section] = line;
                continue;
            }

            var parts = line.Text.Split(':', 2, StringSplitOptions.TrimEntries);
            section = parts[0];
            if (parts is [_, { Length: > 0 } value])
            {
                header[section] = line with { Text = value };
            }
        }

        if (!header.TryGetValue("@type", out var type) || !header.TryGetValue("@nr_states", out var count))
        {
            throw new InputException($"{path}: the header needs @type and @nr_states, before @model.");
        }

        return type.Text.Trim().ToUpperInvariant() is not ("MDP" or "DTMC")
                ? throw type.Fault($"the type is {type.Text}, but only an MDP or a DTMC can be read.")
            : header.TryGetValue("@parameters", out var parameters)
                ? throw parameters.Fault("the model has parameters. Export it with values for them.")
            : count.Index(count.Text, "the number of states", ModelLimits.MostStates);
    }

    private void ChooseRewards(IReadOnlyList<string> wanted)
    {
        // Storm writes a space after each name, so a space before the first shows an unnamed reward model.
        rewardModels = header.TryGetValue("@reward_models", out var line)
            ? [.. line.Text.StartsWith(' ') ? [""] : Array.Empty<string>(), .. line.Words()]
            : [""];
        var known = string.Join(", ", rewardModels.Select(name => $"\"{name}\""));
        chosen = wanted.Count == 0 && rewardModels.Length == 1 ? [0]
            : [.. wanted.Select(name => Array.IndexOf(rewardModels, name))];
        if (chosen.Length == 0 || chosen.Contains(-1))
        {
            throw new InputException(
                $"{path}: name one of the reward models {known}, with --reward or the option rewardModel.");
        }

        process.HasCosts = line.Text is not null;
    }

    private double Cost(SourceLine line, Group rewards)
    {
        if (!rewards.Success)
        {
            return 0;
        }

        process.HasCosts = true;
        var values = rewards.Value.Split(',');
        return values.Length == rewardModels.Length
            ? chosen.Sum(index => line.Nonnegative(values[index], "the reward"))
            : throw line.Fault($"there are {values.Length} rewards, but {rewardModels.Length} reward models.");
    }
}
